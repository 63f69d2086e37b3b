robot: tiago
set: {a.b: 1}
start: &s {x: 0, y: 0, yaw: 0}
waypoints: [{<<: *s, through: [[4, 2]]}, "1,2"]
obstacles: [{x: 5, y: -3, radius: 0.25, via: [[5, 3]], speed: 0.8, from: 1}, {polygon: [[6, 1], [7, 1], [7, 2]]}]
events: [{at: 8, kidnap: [2, 1, 0]}, {at: 12, scan: off}]
noise: {range: 0.1}
seed: 1
