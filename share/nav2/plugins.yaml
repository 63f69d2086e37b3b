# Nav2's plugin classes, in the form of servers.yaml. A group with a `kind` is a class. A part with a `class_key` finds
# its class there and not in "plugin"; one with a `class_form` is by default of the class that it is named after; and one
# with no `list` shares its parent's section.
navigator_plugin:
  flags: enable_groot_monitoring
  numbers: groot_server_port search_window
  others: goal_blackboard_id goals_blackboard_id path_blackboard_id tracking_feedback_blackboard_id
    waypoint_statuses_blackboard_id
nav2_bt_navigator::NavigateToPoseNavigator: {kind: navigator, like: navigator_plugin}
nav2_bt_navigator::NavigateThroughPosesNavigator: {kind: navigator, like: navigator_plugin}

nav2_controller::SimpleProgressChecker: {kind: progress checker, numbers: required_movement_radius movement_time_allowance}
nav2_controller::PoseProgressChecker:
  {kind: progress checker, like: "nav2_controller::SimpleProgressChecker", numbers: required_movement_angle}
nav2_controller::PositionGoalChecker:
  {kind: goal checker, flags: stateful, numbers: xy_goal_tolerance xy_goal_tolerance_buffer path_length_tolerance}
nav2_controller::SimpleGoalChecker:
  {kind: goal checker, like: "nav2_controller::PositionGoalChecker", flags: symmetric_yaw_tolerance, numbers: yaw_goal_tolerance}
nav2_controller::StoppedGoalChecker:
  {kind: goal checker, like: "nav2_controller::SimpleGoalChecker", numbers: rot_stopped_velocity trans_stopped_velocity}
dwb_plugins::SimpleGoalChecker: {kind: goal checker, like: "nav2_controller::SimpleGoalChecker"}
dwb_plugins::StoppedGoalChecker: {kind: goal checker, like: "nav2_controller::StoppedGoalChecker"}
nav2_controller::AdaptiveToleranceGoalChecker:
  kind: goal checker
  like: nav2_controller::StoppedGoalChecker
  numbers: fine_xy_goal_tolerance coarse_xy_goal_tolerance required_stagnation_cycles
nav2_controller::AxisGoalChecker:
  kind: goal checker
  flags: is_overshoot_valid
  numbers: along_path_tolerance cross_track_tolerance path_length_tolerance direction_estimation_distance
path_pruning:
  flags: enforce_path_inversion
  numbers: max_robot_pose_search_dist prune_distance inversion_xy_tolerance inversion_yaw_tolerance
nav2_controller::FeasiblePathHandler:
  {kind: path handler, like: path_pruning, flags: reject_unit_path enforce_path_rotation, numbers: minimum_rotation_angle}

dwb_core::DWBLocalPlanner:
  kind: controller
  flags: prune_plan debug_trajectory_details shorten_transformed_plan short_circuit_trajectory_evaluation
    discretize_by_time include_last_point limit_vel_cmd_in_traj publish_evaluation publish_global_plan
    publish_transformed_plan publish_local_plan publish_trajectories publish_cost_grid_pc stateful
  numbers: prune_distance forward_prune_distance transform_tolerance path_distance_bias goal_distance_bias occdist_scale
    max_scaling_factor scaling_speed min_vel_x min_vel_y max_vel_x max_vel_y max_vel_theta min_speed_xy max_speed_xy
    min_speed_theta acc_lim_x acc_lim_y acc_lim_theta decel_lim_x decel_lim_y decel_lim_theta sim_period sim_time
    time_granularity linear_granularity angular_granularity vx_samples vy_samples vtheta_samples marker_lifetime
    xy_goal_tolerance trans_stopped_velocity path_length_tolerance forward_point_distance
  others: default_critic_namespaces trajectory_generator_name
  parts: [{list: critics, kind: DWB critic, class_key: class, class_form: "dwb_critics::"}]
dwb_critic: {numbers: scale}
dwb_grid_critic: {like: dwb_critic, others: aggregation_type}
dwb_critics::BaseObstacleCritic: {kind: DWB critic, like: dwb_critic, flags: sum_scores}
dwb_critics::ObstacleFootprintCritic:
  {kind: DWB critic, like: dwb_critic, flags: sum_scores, numbers: max_scaling_factor scaling_speed}
dwb_critics::GoalAlignCritic: {kind: DWB critic, like: dwb_grid_critic, numbers: forward_point_distance}
dwb_critics::PathAlignCritic: {kind: DWB critic, like: dwb_grid_critic, numbers: forward_point_distance}
dwb_critics::GoalDistCritic: {kind: DWB critic, like: dwb_grid_critic}
dwb_critics::PathDistCritic: {kind: DWB critic, like: dwb_grid_critic}
dwb_critics::OscillationCritic:
  kind: DWB critic
  like: dwb_critic
  numbers: oscillation_reset_dist oscillation_reset_angle oscillation_reset_time x_only_threshold
dwb_critics::PreferForwardCritic: {kind: DWB critic, like: dwb_critic, numbers: penalty strafe_x strafe_theta theta_scale}
dwb_critics::RotateToGoalCritic: {kind: DWB critic, like: dwb_critic, numbers: slowing_factor lookahead_time}
dwb_critics::TwirlingCritic: {kind: DWB critic, like: dwb_critic}

nav2_mppi_controller::MPPIController:
  kind: controller
  like: path_pruning
  flags: visualize publish_optimal_trajectory publish_critics_stats regenerate_noises open_loop clamp_raw_controls verbose
  numbers: reset_period critic_index_to_visualize model_dt time_steps batch_size iteration_count temperature gamma vx_max
    vx_min vy_max wz_max vx_std vy_std wz_std retry_attempt_limit ax_max ax_min ay_max ay_min az_max model_delay_vx
    model_delay_vy model_delay_wz sgf_order transform_tolerance TrajectoryVisualizer.trajectory_step
    TrajectoryVisualizer.time_step AckermannConstraints.min_turning_r TrajectoryValidator.collision_lookahead_time
  others: TrajectoryValidator.plugin TrajectoryValidator.consider_footprint
  parts:
  - {list: critics, kind: MPPI critic, class_form: "mppi::critics::"}
  - list: motion_model
    kind: motion model
    usual:
      DiffDrive: mppi::DiffDriveMotionModel
      Omni: mppi::OmniMotionModel
      Ackermann: mppi::AckermannMotionModel
      diff_drive: mppi::DiffDriveMotionModel
      omni: mppi::OmniMotionModel
      ackermann: mppi::AckermannMotionModel
mppi::DiffDriveMotionModel: {kind: motion model}
mppi::OmniMotionModel: {kind: motion model}
mppi::AckermannMotionModel: {kind: motion model, numbers: min_turning_r}
mppi_critic: {flags: enabled, numbers: cost_power cost_weight}
mppi_near_critic: {like: mppi_critic, numbers: threshold_to_consider}
mppi_obstacle_critic:
  {like: mppi_critic, flags: consider_footprint, numbers: collision_cost near_goal_distance, others: inflation_layer_name}
mppi::critics::ConstraintCritic: {kind: MPPI critic, like: mppi_critic}
mppi::critics::CostCritic:
  {kind: MPPI critic, like: mppi_obstacle_critic, numbers: critical_cost near_collision_cost trajectory_point_step}
mppi::critics::ObstaclesCritic:
  kind: MPPI critic
  like: mppi_obstacle_critic
  numbers: repulsion_weight critical_weight collision_margin_distance cost_scaling_factor inflation_radius
mppi::critics::GoalCritic: {kind: MPPI critic, like: mppi_near_critic}
mppi::critics::GoalAngleCritic: {kind: MPPI critic, like: mppi_near_critic, flags: symmetric_yaw_tolerance}
mppi::critics::PathAlignCritic:
  kind: MPPI critic
  like: mppi_near_critic
  flags: use_path_orientations
  numbers: max_path_occupancy_ratio offset_from_furthest trajectory_point_step occupancy_check_min_distance
mppi::critics::PathAlignLegacyCritic: {kind: MPPI critic, like: "mppi::critics::PathAlignCritic"}
mppi::critics::PathAngleCritic:
  {kind: MPPI critic, like: mppi_near_critic, flags: forward_preference, numbers: offset_from_furthest max_angle_to_furthest mode}
mppi::critics::PathFollowCritic: {kind: MPPI critic, like: mppi_near_critic, numbers: offset_from_furthest}
mppi::critics::PreferForwardCritic: {kind: MPPI critic, like: mppi_near_critic}
mppi::critics::TwirlingCritic: {kind: MPPI critic, like: mppi_critic, numbers: twirling_cost_power twirling_cost_weight}
mppi::critics::VelocityDeadbandCritic: {kind: MPPI critic, like: mppi_critic, others: deadband_velocities}

nav2_regulated_pure_pursuit_controller::RegulatedPurePursuitController:
  kind: controller
  flags: use_velocity_scaled_lookahead_dist use_regulated_linear_velocity_scaling
    use_cost_regulated_linear_velocity_scaling use_fixed_curvature_lookahead use_rotate_to_heading allow_reversing
    use_interpolation use_collision_detection use_cancel_deceleration interpolate_curvature_after_goal stateful
    use_dynamic_window allow_obstacle_checking_beyond_goal use_approach_linear_velocity_scaling
  numbers: desired_linear_vel max_linear_vel lookahead_dist min_lookahead_dist max_lookahead_dist lookahead_time
    rotate_to_heading_angular_vel transform_tolerance min_approach_linear_velocity approach_velocity_scaling_dist
    max_allowed_time_to_collision_up_to_carrot max_allowed_time_to_collision cost_scaling_dist cost_scaling_gain
    inflation_cost_scaling_factor regulated_linear_scaling_min_radius regulated_linear_scaling_min_speed
    curvature_lookahead_dist rotate_to_heading_min_angle max_angular_accel max_robot_pose_search_dist cancel_deceleration
    min_distance_to_obstacle min_linear_vel max_angular_vel min_angular_vel max_linear_accel max_linear_decel
    max_angular_decel goal_dist_tol
nav2_graceful_controller::GracefulController:
  kind: controller
  flags: initial_rotation final_rotation allow_backward prefer_final_rotation use_collision_detection
  numbers: transform_tolerance motion_target_dist max_robot_pose_search_dist k_phi k_delta beta lambda v_linear_min
    v_linear_max v_angular_max slowdown_radius initial_rotation_min_angle rotation_scaling_factor min_lookahead
    max_lookahead v_angular_min_in_place initial_rotation_tolerance in_place_collision_resolution deceleration_max
    footprint_scaling_linear_vel footprint_scaling_factor footprint_scaling_step obstacle_cost_margin
    final_rotation_search_step
nav2_rotation_shim_controller::RotationShimController:
  kind: controller
  flags: rotate_to_goal_heading closed_loop rotate_to_heading_once use_path_orientations
  numbers: angular_dist_threshold angular_disengage_threshold forward_sampling_distance rotate_to_heading_angular_vel
    max_angular_accel simulate_ahead_time max_cost_threshold
  parts:
  - {kind: controller, class_key: primary_controller}
  - {kind: controller, at: primary_controller}
custom_controller::StanleyController: {kind: controller}

nav2_navfn_planner::NavfnPlanner:
  {kind: planner, flags: use_astar allow_unknown use_final_approach_orientation, numbers: tolerance max_cycles_factor}
nav2_theta_star_planner::ThetaStarPlanner:
  kind: planner
  flags: allow_unknown use_final_approach_orientation
  numbers: how_many_corners w_euc_cost w_traversal_cost w_heuristic_cost terminal_checking_interval
smac:
  flags: allow_unknown smooth_path smoother.do_refinement
  numbers: tolerance max_iterations max_on_approach_iterations terminal_checking_interval max_planning_time
    max_planning_time_ms smoother.tolerance smoother.max_iterations smoother.w_data smoother.w_smooth
    smoother.refinement_num
  blocks: {smoother.smoother: anything, smoother.optimizer: anything}
smac_kinematic:
  like: smac
  flags: cache_obstacle_heuristic debug_visualizations analytic_expansion_max_cost_override use_quadratic_cost_penalty
    downsample_obstacle_heuristic
  numbers: reverse_penalty change_penalty non_straight_penalty cost_penalty retrospective_penalty
    analytic_expansion_ratio analytic_expansion_max_length analytic_expansion_max_cost lookup_table_size
    coarse_search_resolution
  others: goal_heading_mode
nav2_smac_planner::SmacPlanner2D:
  kind: planner
  like: smac
  flags: downsample_costmap use_final_approach_orientation
  numbers: downsampling_factor cost_travel_multiplier minimum_turning_radius
  others: motion_model_for_search
nav2_smac_planner::SmacPlannerHybrid:
  kind: planner
  like: smac_kinematic
  flags: downsample_costmap allow_primitive_interpolation
  numbers: downsampling_factor angle_quantization_bins minimum_turning_radius
  others: motion_model_for_search
nav2_smac_planner::SmacPlannerLattice:
  {kind: planner, like: smac_kinematic, flags: allow_reverse_expansion, numbers: rotation_penalty, others: lattice_filepath}
smac_planner::SmacPlanner: {kind: planner, like: "nav2_smac_planner::SmacPlannerHybrid"}
smac_planner::SmacPlanner2D: {kind: planner, like: "nav2_smac_planner::SmacPlanner2D"}

refining_smoother: {flags: do_refinement enforce_path_inversion, numbers: refinement_num}
nav2_smoother::SimpleSmoother: {kind: smoother, like: refining_smoother, numbers: tolerance max_its w_data w_smooth}
nav2_smoother::SavitzkyGolaySmoother: {kind: smoother, like: refining_smoother, numbers: window_size poly_order}
nav2_constrained_smoother::ConstrainedSmoother:
  kind: smoother
  flags: reversing_enabled keep_goal_orientation keep_start_orientation optimizer.debug_optimizer
  numbers: minimum_turning_radius w_curve w_cost w_cost_cusp_multiplier cusp_zone_length w_dist w_smooth
    path_downsampling_factor path_upsampling_factor optimizer.param_tol optimizer.fn_tol optimizer.gradient_tol
    optimizer.max_iterations
  others: cost_check_points optimizer.linear_solver_type

nav2_costmap_2d::StaticLayer:
  kind: costmap layer
  flags: enabled subscribe_to_updates map_subscribe_transient_local footprint_clearing_enabled restore_cleared_footprint
  numbers: transform_tolerance
  others: map_topic
nav2_costmap_2d::ObstacleLayer:
  kind: costmap layer
  flags: enabled footprint_clearing_enabled
  numbers: min_obstacle_height max_obstacle_height combination_method tf_filter_tolerance
  parts: [{list: observation_sources, group: layer_source}]
layer_source:
  flags: inf_is_valid marking clearing
  numbers: observation_persistence expected_update_rate min_obstacle_height max_obstacle_height obstacle_range
    raytrace_range obstacle_max_range obstacle_min_range raytrace_max_range raytrace_min_range
  others: topic sensor_frame data_type transport_type
nav2_costmap_2d::VoxelLayer:
  kind: costmap layer
  like: nav2_costmap_2d::ObstacleLayer
  flags: publish_voxel_map
  numbers: z_voxels origin_z z_resolution unknown_threshold mark_threshold
inflating_layer: {flags: enabled inflate_unknown inflate_around_unknown, numbers: inflation_radius num_threads}
nav2_costmap_2d::InflationLayer: {kind: costmap layer, like: inflating_layer, numbers: cost_scaling_factor custom_inscribed_radius}
nav2_costmap_2d::LegacyInflationLayer: {kind: costmap layer, like: "nav2_costmap_2d::InflationLayer"}
nav2_costmap_2d::AsymmetricInflationLayer:
  kind: costmap layer
  like: inflating_layer
  numbers: cost_scaling_factor_left cost_scaling_factor_right goal_distance_threshold
  others: plan_topic
nav2_costmap_2d::DenoiseLayer: {kind: costmap layer, flags: enabled, numbers: minimal_group_size group_connectivity_type}
nav2_costmap_2d::RangeSensorLayer:
  kind: costmap layer
  flags: enabled clear_on_max_reading
  numbers: phi inflate_cone no_readings_timeout clear_threshold mark_threshold
  others: topics input_sensor_type
nav2_costmap_2d::PluginContainerLayer:
  {kind: costmap layer, flags: enabled, numbers: combination_method, parts: [{list: plugins, kind: layer}]}
costmap_filter: {flags: enabled, numbers: transform_tolerance, others: filter_info_topic}
nav2_costmap_2d::KeepoutFilter: {kind: costmap layer, like: costmap_filter, flags: override_lethal_cost, numbers: lethal_override_cost}
nav2_costmap_2d::SpeedFilter:
  kind: costmap layer
  like: costmap_filter
  flags: enable_path_lookahead
  numbers: max_decel min_lookahead max_lookahead
  others: speed_limit_topic path_topic odom_topic
nav2_costmap_2d::BinaryFilter:
  {kind: costmap layer, like: costmap_filter, flags: default_state, numbers: flip_threshold, others: binary_state_topic}
nav2_costmap_2d::ZoneParameterFilter: {kind: costmap layer, open: true}

nav2_behaviors::Spin: {kind: behaviour}
nav2_behaviors::Wait: {kind: behaviour}
nav2_behaviors::AssistedTeleop: {kind: behaviour, numbers: teleop_command_timeout}
nav2_behaviors::DriveOnHeading: {kind: behaviour, numbers: acceleration_limit deceleration_limit minimum_speed}
nav2_behaviors::BackUp: {kind: behaviour, like: "nav2_behaviors::DriveOnHeading"}
nav2_recoveries::Spin: {kind: behaviour}
nav2_recoveries::Wait: {kind: behaviour}
nav2_recoveries::BackUp: {kind: behaviour}

nav2_waypoint_follower::WaitAtWaypoint: {kind: waypoint task, flags: enabled, numbers: waypoint_pause_duration}
nav2_waypoint_follower::InputAtWaypoint: {kind: waypoint task, flags: enabled, numbers: timeout, others: input_topic}
nav2_waypoint_follower::PhotoAtWaypoint: {kind: waypoint task, flags: enabled, others: image_topic save_dir image_format}

opennav_docking::SimpleNonChargingDock:
  kind: dock
  flags: use_external_detection_pose use_stall_detection rotate_to_dock subscribe_toggle
  numbers: external_detection_timeout external_detection_translation_x external_detection_translation_y
    external_detection_rotation_yaw external_detection_rotation_pitch external_detection_rotation_roll filter_coef
    stall_velocity_threshold stall_effort_threshold docking_threshold staging_x_offset staging_yaw_offset
    detector_service_timeout
  others: stall_joint_names dock_direction detector_service_name
opennav_docking::SimpleChargingDock:
  {kind: dock, like: "opennav_docking::SimpleNonChargingDock", flags: use_battery_status, numbers: charging_threshold}

route_costmap_check: {numbers: max_cost check_resolution, others: costmap_topic}
route_orientation_scorer: {flags: use_orientation_threshold, numbers: orientation_tolerance orientation_weight}
nav2_route::AdjustSpeedLimit: {kind: route plugin, others: speed_tag speed_limit_topic}
nav2_route::CollisionMonitor:
  {kind: route plugin, like: route_costmap_check, flags: reroute_on_collision, numbers: rate max_collision_dist}
nav2_route::CostmapScorer:
  {kind: route plugin, like: route_costmap_check, flags: use_maximum invalid_on_collision invalid_off_map, numbers: weight}
nav2_route::DistanceScorer: {kind: route plugin, numbers: weight, others: speed_tag}
nav2_route::DynamicEdgesScorer: {kind: route plugin}
nav2_route::GeoJsonGraphFileLoader: {kind: route plugin}
nav2_route::GeoJsonGraphFileSaver: {kind: route plugin}
nav2_route::GoalOrientationScorer: {kind: route plugin, like: route_orientation_scorer}
nav2_route::StartPoseOrientationScorer: {kind: route plugin, like: route_orientation_scorer}
nav2_route::PenaltyScorer: {kind: route plugin, numbers: weight, others: penalty_tag}
nav2_route::ReroutingService: {kind: route plugin}
nav2_route::SemanticScorer: {kind: route plugin, open: true}
nav2_route::TimeMarker: {kind: route plugin, others: time_tag}
nav2_route::TimeScorer: {kind: route plugin, numbers: weight max_vel, others: speed_tag time_tag}
nav2_route::TriggerEvent: {kind: route plugin, others: service_name}
