#pragma once

#include <string_view>

#include "wend/params/section.hpp"

namespace wend::mapping {

/// The name of the mapper's section in parameter files.
inline constexpr std::string_view kSection = "slam_toolbox";

struct MapperParams {
  params::Section in;

  double resolution_m = in.number("resolution", 0.05, {0.005, 1}, "m", "The size of the map's cells.");
  double min_range_m = in.number("min_laser_range", 0, {0, 1000}, "m", "Nearer returns are ignored.");
  double drawn_range_m =
      in.number("max_laser_range", 20, kPositive, "m", "Farther returns place the robot, but are not drawn.");
  double occupied_share = in.number("occupancy_threshold", 0.2, kFraction, "",
                                    "A cell is occupied if more than this share of the beams that reach it end there.");
  double map_interval_s =
      in.number("map_update_interval", 2, kNonNegative, "s", "How often navigation is given the newest map.");

  int throttle = in.integer("throttle_scans", 1, {1}, "", "Only one scan in this many is matched.");
  double node_interval_s = in.number("minimum_time_interval", 0, kNonNegative, "s",
                                     "The least time between scans that are added to the map.");
  double node_distance_m =
      in.number("minimum_travel_distance", 0.5, kNonNegative, "m", "Driving this far adds a scan to the map.");
  double node_turn_rad =
      in.number("minimum_travel_heading", 0.5, kNonNegative, "rad", "Turning this far adds a scan to the map too.");

  bool match_scans = in.flag("use_scan_matching", true, "Off, the map is drawn from odometry alone.");
  int submap_nodes = in.integer("scan_buffer_size", 20, {1, 1000}, "",
                                "How many of the map's latest scans a new one is matched to, at least.");
  double slip_window_m = in.number("correlation_search_space_dimension", 0.8, {0, 10}, "m",
                                   "The width of the search for a scan that does not fit where odometry puts it.");
  double slip_window_rad =
      in.number("coarse_search_angle_offset", 0.6, kNonNegative, "rad", "How far that search turns each way.");

  bool close_loops = in.flag("do_loop_closing", true, "Whether to match scans to earlier passes.");
  double loop_distance_m = in.number("loop_search_maximum_distance", 3, {0, 100}, "m",
                                     "How near an earlier pass must be, after allowing for drift, to be matched.");
  double loop_window_m = in.number("loop_search_space_dimension", 60, {0, 200}, "m",
                                   "The greatest width of the search for a loop, which grows with the likely drift.");
  double loop_min_score = in.number("loop_match_minimum_response_coarse", 0.5, kFraction, "",
                                    "The share of the latest scans that must lie on an earlier pass in that search.");
  double loop_min_fit = in.number("loop_match_minimum_response_fine", 0.45, kFraction, "",
                                  "The share of a scan that must lie on an earlier pass after matching.");
};

}  // namespace wend::mapping
