# The path's headings are ones that the car can drive, so it keeps to them up to the goal.
controller_server:
  ros__parameters:
    FollowPath:
      motion_model: Ackermann
      # It cannot turn away from something that it has come too near.
      CostCritic.critical_cost: 900.0
      PathAlignCritic.use_path_orientations: true
      PathAlignCritic.threshold_to_consider: 0.0
