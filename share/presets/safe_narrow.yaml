# Slow and wary, for tight places.
controller_server:
  ros__parameters:
    goal_checker: {xy_goal_tolerance: 0.3, yaw_goal_tolerance: 0.25}
    progress_checker: {movement_time_allowance: 15.0}
    FollowPath:
      plugin: dwb_core::DWBLocalPlanner
      max_vel_x: 0.35
      max_vel_theta: 0.8
      acc_lim_x: 1.5
      decel_lim_x: -1.5
      acc_lim_theta: 2.5
      decel_lim_theta: -2.5
      sim_time: 1.5
      vx_samples: 20
      vtheta_samples: 20
      linear_granularity: 0.05
      critics: [RotateToGoal, Oscillation, BaseObstacle, GoalAlign, PathAlign, PathDist, GoalDist]
      BaseObstacle.scale: 0.08
      PathAlign.scale: 32.0
      PathAlign.forward_point_distance: 0.1
      PathDist.scale: 32.0
      GoalAlign.scale: 20.0
      GoalAlign.forward_point_distance: 0.1
      GoalDist.scale: 20.0
      RotateToGoal.scale: 48.0
      RotateToGoal.slowing_factor: 4.0
global_costmap:
  global_costmap:
    ros__parameters:
      inflation_layer: {inflation_radius: 0.45, cost_scaling_factor: 2.5}
local_costmap:
  local_costmap:
    ros__parameters:
      inflation_layer: {inflation_radius: 0.4, cost_scaling_factor: 2.5}
