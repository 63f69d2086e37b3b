# A mecanum base that can drive sideways.
drive: omni
footprint: [[0.3, 0.25], [-0.3, 0.25], [-0.3, -0.25], [0.3, -0.25]]
max_speed: 1.0
max_accel: 2.0
max_turn_rate: 1.5
max_turn_accel: 3.2
lidar: {x: 0.0, fov: 6.283185, beams: 720, range: 20}
