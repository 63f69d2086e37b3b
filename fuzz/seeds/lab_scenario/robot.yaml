drive: ackermann
footprint: [[0.53, 0.135], [-0.07, 0.135], [-0.07, -0.135], [0.53, -0.135]]
wheelbase: 0.4
max_steering: 0.87266462
max_steering_rate: 5.23598775
max_speed: 1.0
max_accel: 1.5
lidar: {x: 0.2, fov: 6.283185, beams: 720, range: 12}
