controller_server:
  ros__parameters:
    FollowPath:
      min_vel_y: -0.3
      max_vel_y: 0.3
      max_speed_xy: 0.5
