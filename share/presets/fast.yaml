# Everything that the robot has. Every controller keeps within the robot's own limits, so these values only lift the
# controllers' own; what then bounds the speed is the bends of the path and the distance that the robot can stop in.
controller_server:
  ros__parameters:
    FollowPath:
      # Regulated Pure Pursuit and the rotation shim
      desired_linear_vel: 10.0
      max_angular_vel: 10.0
      max_linear_decel: -10.0
      rotate_to_heading_angular_vel: 10.0
      max_angular_accel: 20.0
      use_velocity_scaled_lookahead_dist: true
      lookahead_time: 0.6
      min_lookahead_dist: 0.4
      max_lookahead_dist: 1.5
      use_regulated_linear_velocity_scaling: false
      use_cost_regulated_linear_velocity_scaling: false
      approach_velocity_scaling_dist: 0.0
      # Stanley
      max_linear_speed: 10.0
      max_angular_speed: 10.0
      slow_down_gain: 0.2
      # Graceful
      v_linear_max: 10.0
      v_angular_max: 10.0
      deceleration_max: 10.0
      # DWB
      max_vel_x: 10.0
      max_speed_xy: 10.0
      max_vel_theta: 10.0
      acc_lim_x: 10.0
      decel_lim_x: -10.0
      acc_lim_theta: 20.0
      decel_lim_theta: -20.0
      # MPPI
      vx_max: 10.0
      wz_max: 10.0
      ax_max: 10.0
      ax_min: -10.0
      az_max: 20.0
