# The controller server, for every robot. FollowPath itself is set up by a file in controllers/.
controller_server:
  ros__parameters:
    failure_tolerance: 0.3
    progress_checker:
      plugin: nav2_controller::PoseProgressChecker
    goal_checker:
      xy_goal_tolerance: 0.05
      yaw_goal_tolerance: 0.05
