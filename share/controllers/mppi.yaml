# Nav2's stock batch and critics.
controller_server:
  ros__parameters:
    FollowPath:
      plugin: nav2_mppi_controller::MPPIController
      batch_size: 2000
      regenerate_noises: true
      # Written out, so that laid over settings for DWB this file replaces their list.
      critics: [ConstraintCritic, CostCritic, GoalCritic, GoalAngleCritic, PathAlignCritic, PathFollowCritic,
                PathAngleCritic, PreferForwardCritic]
      CostCritic.near_goal_distance: 1.0
      PathAlignCritic.cost_weight: 14.0
