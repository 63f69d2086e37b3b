controller_server:
  ros__parameters:
    FollowPath:
      min_vel_x: -0.35
      max_vel_theta: 1.5
      sim_time: 0.8
