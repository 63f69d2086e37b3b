controller_server:
  ros__parameters:
    FollowPath:
      motion_model: Omni
