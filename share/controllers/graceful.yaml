controller_server:
  ros__parameters:
    FollowPath:
      plugin: nav2_graceful_controller::GracefulController
      slowdown_radius: 0.5
      rotation_scaling_factor: 2.0
