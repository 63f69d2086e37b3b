# A car plans paths that it can steer, forwards and in reverse, and its trees never ask it to spin.
bt_navigator:
  ros__parameters:
    default_nav_to_pose_bt_xml: car_to_pose.xml
    default_nav_through_poses_bt_xml: car_through_poses.xml

planner_server:
  ros__parameters:
    GridBased:
      plugin: nav2_smac_planner::SmacPlannerHybrid
      motion_model_for_search: REEDS_SHEPP
      turning_reserve: 1.25
      spare_clearance: 0.05

controller_server:
  ros__parameters:
    # A car cannot mend its heading on the spot, so it is allowed more error than a robot that can.
    goal_checker:
      xy_goal_tolerance: 0.08
      yaw_goal_tolerance: 0.12

# A car cannot sidestep, so coarse cells must not make the gaps that its planner chose look shut.
local_costmap:
  local_costmap:
    ros__parameters:
      resolution: 0.025
      width: 4
      height: 4
      inflation_layer:
        inflation_radius: 0.5
