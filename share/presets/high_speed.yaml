# For open floor. It asks for more turn and acceleration than the tiago has.
controller_server:
  ros__parameters:
    goal_checker: {xy_goal_tolerance: 0.25, yaw_goal_tolerance: 0.25}
    FollowPath:
      plugin: dwb_core::DWBLocalPlanner
      max_vel_x: 0.8
      max_vel_theta: 1.5
      acc_lim_x: 2.5
      decel_lim_x: -2.5
      acc_lim_theta: 4.0
      decel_lim_theta: -4.0
      sim_time: 0.8
      vx_samples: 20
      vtheta_samples: 25
      linear_granularity: 0.05
      critics: [RotateToGoal, Oscillation, BaseObstacle, GoalAlign, PathAlign, PathDist, GoalDist]
      BaseObstacle.scale: 0.02
      PathAlign.scale: 32.0
      PathAlign.forward_point_distance: 0.1
      PathDist.scale: 32.0
      GoalAlign.scale: 28.0
      GoalAlign.forward_point_distance: 0.1
      GoalDist.scale: 28.0
      RotateToGoal.scale: 48.0
      RotateToGoal.slowing_factor: 2.5
global_costmap:
  global_costmap:
    ros__parameters:
      inflation_layer: {inflation_radius: 0.5, cost_scaling_factor: 3.0}
local_costmap:
  local_costmap:
    ros__parameters:
      width: 4
      height: 4
      inflation_layer: {inflation_radius: 0.45, cost_scaling_factor: 3.0}
