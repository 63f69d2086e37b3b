controller_server:
  ros__parameters:
    FollowPath:
      plugin: custom_controller::StanleyController
