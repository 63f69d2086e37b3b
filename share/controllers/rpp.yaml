# Regulated Pure Pursuit. It brakes for stops, bends and narrow gaps by itself, so Nav2's rules of thumb are eased.
controller_server:
  ros__parameters:
    FollowPath:
      plugin: nav2_regulated_pure_pursuit_controller::RegulatedPurePursuitController
      approach_velocity_scaling_dist: 0.1
      regulated_linear_scaling_min_radius: 0.5
      cost_scaling_dist: 0.3
