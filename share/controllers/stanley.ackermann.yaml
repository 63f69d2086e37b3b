# Paths for a car use all of its lock, so steering hard is no reason to crawl.
controller_server:
  ros__parameters:
    FollowPath:
      max_steer_rad: 1.5
      slow_down_gain: 0.8
      goal_tolerance_lin: 0.1
      goal_tolerance_yaw: 0.15
