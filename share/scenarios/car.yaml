# A small car in the demo warehouse: it turns round in narrow aisles, parks between two crates and backs into a bay.
robot: tianracer
map: demo_warehouse
tree: shuttle
start: {x: 7.3, y: 11.4, yaw: 1.57}
waypoints:
- {name: out of the aisle, x: 7.3, y: 7.6, yaw: -1.57}
- {name: between the crates, x: 14.95, y: 0.4, yaw: 0}
- {name: wide aisle, x: 10.4, y: 12.0, yaw: 1.57}
- {name: back into the bay, x: 0.5, y: 2.8, yaw: 0}
obstacles:
- polygon: [[14.0, 0.0], [14.55, 0.0], [14.55, 0.55], [14.0, 0.55]]
- polygon: [[15.85, 0.0], [16.4, 0.0], [16.4, 0.55], [15.85, 0.55]]
- polygon: [[0.0, 2.0], [1.1, 2.0], [1.1, 2.42], [0.0, 2.42]]
- polygon: [[0.0, 3.18], [1.1, 3.18], [1.1, 3.6], [0.0, 3.6]]
