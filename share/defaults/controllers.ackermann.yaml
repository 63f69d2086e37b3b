# A car cannot mend a near miss on the spot, and needs its reverse gear and all of its lock.
controller_server:
  ros__parameters:
    SlowFollowPath:
      allow_reversing: true
      lookahead_dist: 0.4
    StanleyFollowPath:
      max_steer_rad: 1.5
    dock_goal_checker:
      xy_goal_tolerance: 0.02
      yaw_goal_tolerance: 0.04
