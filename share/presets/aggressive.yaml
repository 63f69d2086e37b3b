# Starts and stops hard, and passes close. It asks for more turn and acceleration than the tiago has.
controller_server:
  ros__parameters:
    goal_checker: {xy_goal_tolerance: 0.25, yaw_goal_tolerance: 0.25}
    progress_checker: {movement_time_allowance: 8.0}
    FollowPath:
      plugin: dwb_core::DWBLocalPlanner
      max_vel_x: 0.7
      max_vel_theta: 1.4
      acc_lim_x: 3.0
      decel_lim_x: -3.0
      acc_lim_theta: 4.5
      decel_lim_theta: -4.5
      sim_time: 0.8
      vx_samples: 20
      vtheta_samples: 25
      linear_granularity: 0.05
      critics: [RotateToGoal, Oscillation, BaseObstacle, GoalAlign, PathAlign, PathDist, GoalDist]
      BaseObstacle.scale: 0.015
      PathAlign.scale: 28.0
      PathAlign.forward_point_distance: 0.1
      PathDist.scale: 28.0
      GoalAlign.scale: 32.0
      GoalAlign.forward_point_distance: 0.1
      GoalDist.scale: 32.0
      RotateToGoal.scale: 52.0
      RotateToGoal.slowing_factor: 2.0
global_costmap:
  global_costmap:
    ros__parameters:
      inflation_layer: {inflation_radius: 0.45, cost_scaling_factor: 3.0}
local_costmap:
  local_costmap:
    ros__parameters:
      inflation_layer: {inflation_radius: 0.4, cost_scaling_factor: 3.0}
