# PAL Robotics' TIAGo base.
drive: differential
radius: 0.275
max_speed: 1.0
max_accel: 2.0
max_turn_rate: 1.0
max_turn_accel: 3.2
lidar: {x: 0.202, fov: 4.712389, beams: 541, range: 20}
