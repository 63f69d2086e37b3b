# The controller server, for every robot. FollowPath itself is set up by a file in controllers/.
controller_server:
  ros__parameters:
    failure_tolerance: 0.3
    progress_checker:
      plugin: nav2_controller::PoseProgressChecker
    goal_checker:
      xy_goal_tolerance: 0.05
      yaw_goal_tolerance: 0.05

    # For trees that change controller on the way. They stay when a file lists plugins of its own.
    spare_controllers: [SlowFollowPath, StanleyFollowPath]
    SlowFollowPath:
      plugin: nav2_regulated_pure_pursuit_controller::RegulatedPurePursuitController
      desired_linear_vel: 0.3
      approach_velocity_scaling_dist: 0.2
    StanleyFollowPath:
      plugin: custom_controller::StanleyController
      max_linear_speed: 0.15

    # The ends of the three stages of the tree 'dock'.
    spare_goal_checkers: [approach_goal_checker, near_goal_checker, dock_goal_checker]
    approach_goal_checker:
      plugin: nav2_controller::PositionGoalChecker
      xy_goal_tolerance: 0.8
    near_goal_checker:
      plugin: nav2_controller::PositionGoalChecker
      xy_goal_tolerance: 0.3
    dock_goal_checker:
      plugin: nav2_controller::StoppedGoalChecker
      xy_goal_tolerance: 0.008
      xy_goal_tolerance_buffer: 0.006
      yaw_goal_tolerance: 0.01
      trans_stopped_velocity: 0.02
      rot_stopped_velocity: 0.05
