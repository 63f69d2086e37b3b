# Turns sooner and more firmly.
controller_server:
  ros__parameters:
    goal_checker: {xy_goal_tolerance: 0.25, yaw_goal_tolerance: 0.25}
    FollowPath:
      plugin: dwb_core::DWBLocalPlanner
      max_vel_x: 0.6
      max_vel_theta: 1.2
      acc_lim_x: 2.0
      decel_lim_x: -2.0
      acc_lim_theta: 3.5
      decel_lim_theta: -3.5
      sim_time: 1.0
      vx_samples: 20
      vtheta_samples: 25
      linear_granularity: 0.05
      critics: [RotateToGoal, Oscillation, BaseObstacle, GoalAlign, PathAlign, PathDist, GoalDist]
      BaseObstacle.scale: 0.02
      PathAlign.scale: 32.0
      PathAlign.forward_point_distance: 0.1
      PathDist.scale: 32.0
      GoalAlign.scale: 24.0
      GoalAlign.forward_point_distance: 0.1
      GoalDist.scale: 24.0
      RotateToGoal.scale: 48.0
      RotateToGoal.slowing_factor: 3.0
      min_speed_theta: 0.3
      RotateToGoal.lookahead_time: 1.0
global_costmap:
  global_costmap:
    ros__parameters:
      inflation_layer: {inflation_radius: 0.55, cost_scaling_factor: 3.0}
local_costmap:
  local_costmap:
    ros__parameters:
      inflation_layer: {inflation_radius: 0.55, cost_scaling_factor: 3.0}
