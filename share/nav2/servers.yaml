# Every parameter that Nav2's servers or sample files have had from Foxy on, with or without effect in Wend. A group lists
# names by type; `like` takes in other groups; `blocks` holds groups at fixed names; and `parts` holds those at the names
# that a `list` gives, each of one `group` or of the class of that `kind` which it names. `usual` is Nav2's default list.
node:
  flags: use_sim_time autostart_node allow_parameter_qos_overrides warn_on_missing_params strict_param_loading
    enable_stamped_cmd_vel use_realtime_priority start_type_description_service bond_disable_heartbeat_timeout
  numbers: bond_heartbeat_period action_server_result_timeout
  others: introspection_mode service_introspection_mode
  blocks: {qos_overrides: anything}
anything: {open: true}

amcl:
  server: true
  flags: do_beamskip set_initial_pose tf_broadcast always_reset_initial_pose first_map_only first_map_only_
    freespace_downsampling initialize_at_saved_pose
  numbers: alpha1 alpha2 alpha3 alpha4 alpha5 beam_skip_distance beam_skip_error_threshold beam_skip_threshold
    lambda_short laser_likelihood_max_dist laser_max_range laser_min_range initial_pose.x initial_pose.y initial_pose.z
    initial_pose.yaw max_beams max_particles min_particles pf_err pf_z recovery_alpha_fast recovery_alpha_slow
    resample_interval save_pose_rate sigma_hit transform_tolerance update_min_a update_min_d z_hit z_max z_rand z_short
    random_seed
  others: base_frame_id global_frame_id odom_frame_id laser_model_type robot_model_type scan_topic map_topic
    saved_pose_filepath

bt_navigator:
  server: true
  like: navigator_plugin
  flags: always_reload_bt_xml bt_log_idle_transitions allow_navigator_preemption
  numbers: bt_loop_duration default_server_timeout default_cancel_timeout wait_for_service_timeout transform_tolerance
    groot_zmq_publisher_port groot_zmq_server_port goal_reached_tol filter_duration navigator_preemption_timeout
  others: global_frame robot_base_frame odom_topic plugin_lib_names error_code_names error_code_name_prefixes
    default_bt_xml_filename bt_xml_filename default_nav_to_pose_bt_xml default_nav_through_poses_bt_xml
    bt_search_directories goal_updater_topic goals_updater_topic
  parts:
  - list: navigators
    kind: navigator
    usual:
      navigate_to_pose: nav2_bt_navigator::NavigateToPoseNavigator
      navigate_through_poses: nav2_bt_navigator::NavigateThroughPosesNavigator

controller_server:
  server: true
  flags: publish_zero_velocity
  numbers: controller_frequency min_x_velocity_threshold min_y_velocity_threshold min_theta_velocity_threshold
    failure_tolerance costmap_update_timeout odom_duration search_window
  others: speed_limit_topic odom_topic
  parts:
  - {list: controller_plugins, kind: controller, usual: {FollowPath: dwb_core::DWBLocalPlanner}}
  - {list: goal_checker_plugins|goal_checker_plugin, kind: goal checker, usual: {goal_checker: nav2_controller::SimpleGoalChecker}}
  - list: progress_checker_plugins|progress_checker_plugin
    kind: progress checker
    usual: {progress_checker: nav2_controller::SimpleProgressChecker}
  - {list: path_handler_plugins, kind: path handler, usual: {PathHandler: nav2_controller::FeasiblePathHandler}}

costmap:
  flags: always_send_full_costmap rolling_window track_unknown_space trinary_costmap use_maximum
    subscribe_to_stamped_footprint
  numbers: footprint_padding width height lethal_cost_threshold origin_x origin_y publish_frequency resolution
    robot_radius transform_tolerance unknown_cost_value update_frequency initial_transform_timeout map_vis_z
    inscribed_obstacle_cost_value
  others: footprint global_frame robot_base_frame map_topic observation_sources clearable_layers
  parts:
  - list: plugins
    kind: costmap layer
    usual:
      static_layer: nav2_costmap_2d::StaticLayer
      obstacle_layer: nav2_costmap_2d::ObstacleLayer
      inflation_layer: nav2_costmap_2d::InflationLayer
  - {list: filters, kind: costmap layer}
global_costmap: {server: true, like: costmap}
local_costmap: {server: true, like: costmap}

planner_server:
  server: true
  flags: allow_partial_planning
  numbers: expected_planner_frequency costmap_update_timeout
  parts: [{list: planner_plugins, kind: planner, usual: {GridBased: nav2_navfn_planner::NavfnPlanner}}]

smoother_server:
  server: true
  numbers: transform_tolerance
  others: costmap_topic footprint_topic robot_base_frame
  parts: [{list: smoother_plugins, kind: smoother, usual: {simple_smoother: nav2_smoother::SimpleSmoother}}]

behavior_server:
  server: true
  numbers: cycle_frequency transform_tolerance simulate_ahead_time max_rotational_vel min_rotational_vel
    rotational_acc_lim projection_time simulation_time_step transform_timeout
  others: costmap_topic footprint_topic local_costmap_topic global_costmap_topic local_footprint_topic
    global_footprint_topic global_frame local_frame robot_base_frame cmd_vel_teleop
  parts:
  - list: behavior_plugins|recovery_plugins
    kind: behaviour
    usual:
      spin: nav2_behaviors::Spin
      backup: nav2_behaviors::BackUp
      drive_on_heading: nav2_behaviors::DriveOnHeading
      wait: nav2_behaviors::Wait
recoveries_server: {server: true, like: behavior_server}

waypoint_follower:
  server: true
  flags: stop_on_failure
  numbers: loop_rate
  others: global_frame_id
  parts:
  - list: waypoint_task_executor_plugin
    kind: waypoint task
    usual: {wait_at_waypoint: nav2_waypoint_follower::WaitAtWaypoint}

velocity_smoother:
  server: true
  flags: scale_velocities stamp_smoothed_velocity_with_smoothing_time
  numbers: smoothing_frequency odom_duration velocity_timeout
  others: feedback max_velocity min_velocity max_accel max_decel deadband_velocity odom_topic

collision_monitor:
  server: true
  flags: base_shift_correction enabled collision_points_marker_3d
  numbers: transform_tolerance source_timeout stop_pub_timeout
  others: cmd_vel_in_topic cmd_vel_out_topic base_frame_id odom_frame_id state_topic
  parts: [{list: polygons, group: monitor_polygon}, {list: observation_sources, group: monitor_source}]
collision_detector: {server: true, like: collision_monitor, numbers: frequency}
monitor_polygon:
  flags: enabled visualize polygon_subscribe_transient_local holonomic
  numbers: radius max_points min_points slowdown_ratio time_before_collision simulation_time_step linear_limit
    angular_limit trigger_consecutive_points release_consecutive_points
  others: type action_type points polygon_pub_topic polygon_sub_topic footprint_topic sources_names
  parts: [{list: velocity_polygons, group: velocity_polygon}]
velocity_polygon:
  numbers: linear_min linear_max theta_min theta_max direction_start_angle direction_end_angle
  others: points
monitor_source:
  flags: enabled use_global_height treat_unknown_as_obstacle
  numbers: source_timeout min_height max_height min_range sampling_distance obstacles_angle cost_threshold
  others: type topic transport_type
  parts: [{list: exclusion_zones, group: exclusion_zone}]
exclusion_zone:
  flags: enabled visualize
  numbers: frame_hold_timeout min_height max_height radius
  others: frame_id type points

map_server: {server: true, numbers: save_map_timeout, others: yaml_filename topic_name frame_id}
map_saver:
  server: true
  flags: map_subscribe_transient_local
  numbers: save_map_timeout free_thresh_default occupied_thresh_default
costmap_filter_info_server: {server: true, numbers: type base multiplier, others: filter_info_topic mask_topic}
mask_server: {server: true, like: map_server}
lifecycle_manager:
  server: true
  flags: autostart attempt_respawn_reconnection
  numbers: bond_timeout bond_respawn_max_duration service_timeout
  others: node_names

docking_server:
  server: true
  flags: dock_backwards
  numbers: controller_frequency initial_perception_timeout wait_charge_timeout dock_approach_timeout
    undock_linear_tolerance undock_angular_tolerance max_retries dock_prestaging_tolerance rotate_to_dock_timeout
    rotation_angular_tolerance odom_duration
  others: base_frame fixed_frame odom_topic dock_database navigator_bt_xml
  blocks: {controller: approach_controller}
  parts: [{list: dock_plugins, kind: dock}, {list: docks, group: dock_place}]
dock_place: {others: type frame pose id}
approach_controller:
  flags: use_collision_detection
  numbers: k_phi k_delta beta lambda v_linear_min v_linear_max v_angular_max slowdown_radius transform_tolerance
    projection_time simulation_time_step dock_collision_threshold rotate_to_heading_angular_vel
    rotate_to_heading_max_angular_accel deceleration_max simulation_step
  others: costmap_topic footprint_topic

following_server:
  server: true
  flags: skip_orientation search_by_rotating
  numbers: controller_frequency detection_timeout rotate_to_object_timeout static_object_timeout linear_tolerance
    angular_tolerance max_retries desired_distance search_angle transform_tolerance odom_duration filter_coef
  others: base_frame fixed_frame odom_topic
  blocks: {controller: approach_controller}

route_server:
  server: true
  flags: prune_goal enable_nn_search smooth_corners aggregate_blocked_ids
  numbers: max_prune_dist_from_edge min_prune_dist_from_goal min_prune_dist_from_start max_nn_search_iterations
    num_nearest_nodes path_density smoothing_radius smoothing_angle_threshold max_iterations max_planning_time
    radius_to_achieve_node boundary_radius_to_achieve_node tracker_update_rate
  others: graph_filepath route_frame global_frame base_frame costmap_topic
  parts:
  - {list: edge_cost_functions, kind: route plugin, usual: {DistanceScorer: nav2_route::DistanceScorer}}
  - {list: operations, kind: route plugin, usual: {AdjustSpeedLimit: nav2_route::AdjustSpeedLimit}}
  - {list: graph_file_loader, kind: route plugin, usual: {GeoJsonGraphFileLoader: nav2_route::GeoJsonGraphFileLoader}}
  - {list: graph_file_saver, kind: route plugin, usual: {GeoJsonGraphFileSaver: nav2_route::GeoJsonGraphFileSaver}}

vector_object_server:
  server: true
  flags: enforce_global_frame_id
  numbers: resolution default_value overlay_type update_frequency transform_tolerance
  others: map_topic global_frame_id
  parts: [{list: shapes, group: vector_shape}]
vector_shape: {flags: closed fill, numbers: value radius, others: type uuid frame_id points center}

loopback_simulator:
  server: true
  flags: publish_map_odom_tf scan_use_inf publish_scan publish_clock
  numbers: update_duration odom_publish_dur scan_publish_dur scan_range_min scan_range_max scan_angle_min scan_angle_max
    scan_angle_increment scan_noise_std speed_factor
  others: base_frame_id map_frame_id odom_frame_id scan_frame_id

slam_toolbox:
  server: true
  flags: use_map_saver debug_logging enable_interactive_mode interactive_mode use_scan_matching use_scan_barycenter
    do_loop_closing use_response_expansion map_start_at_dock localization_on_configure paused_new_measurements
    paused_processing use_lifecycle_manager lifelong_search_use_tree restamp_tf check_min_dist_and_heading_precisely
  numbers: throttle_scans transform_publish_period map_update_interval resolution min_laser_range max_laser_range
    minimum_time_interval transform_timeout tf_buffer_duration stack_size_to_use minimum_travel_distance
    minimum_travel_heading scan_buffer_size scan_buffer_maximum_scan_distance link_match_minimum_response_fine
    link_scan_maximum_distance loop_search_maximum_distance loop_match_minimum_chain_size
    loop_match_maximum_variance_coarse loop_match_minimum_response_coarse loop_match_minimum_response_fine
    correlation_search_space_dimension correlation_search_space_resolution correlation_search_space_smear_deviation
    loop_search_space_dimension loop_search_space_resolution loop_search_space_smear_deviation distance_variance_penalty
    angle_variance_penalty fine_search_angle_offset coarse_search_angle_offset coarse_angle_resolution
    minimum_angle_penalty minimum_distance_penalty min_pass_through occupancy_threshold scan_queue_size
    position_covariance_scale yaw_covariance_scale lifelong_candidates_scale lifelong_constraint_multiplier
    lifelong_iou_match lifelong_minimum_score lifelong_nearby_penalty lifelong_node_removal_score
    lifelong_overlap_score_scale
  others: solver_plugin ceres_linear_solver ceres_preconditioner ceres_trust_strategy ceres_dogleg_type
    ceres_loss_function odom_frame map_frame base_frame scan_topic mode map_file_name map_name map_start_pose

# Wend's own parameters are known by being declared.
wend: {server: true}
