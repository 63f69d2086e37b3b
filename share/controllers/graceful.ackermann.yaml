controller_server:
  ros__parameters:
    FollowPath:
      allow_backward: true
      max_lookahead: 0.5
