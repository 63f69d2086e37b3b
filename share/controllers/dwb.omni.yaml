# Sideways speed is for corrections: a body that crabs along the path does not fit the gaps that the path does.
controller_server:
  ros__parameters:
    FollowPath:
      min_vel_y: -0.15
      max_vel_y: 0.15
      max_speed_xy: 0.5
      PathAlign.forward_point_distance: 0.2
      GoalAlign.forward_point_distance: 0.2
