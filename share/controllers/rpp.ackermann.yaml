controller_server:
  ros__parameters:
    FollowPath:
      allow_reversing: true
      use_rotate_to_heading: false
      lookahead_dist: 0.4
