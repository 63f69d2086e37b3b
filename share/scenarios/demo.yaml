# Twelve goals through the demo warehouse. `wend run` drives this when it is given no scenario.
robot: tiago
map: demo_warehouse
start: {x: 2.5, y: 2.8, yaw: 0}
waypoints:
- {name: loading dock, x: 15.4, y: 2.6, yaw: 0}
- {name: workshop, x: 33.6, y: 1.8, yaw: 1.57}
- {name: conveyor, x: 24.0, y: 13.2, yaw: 3.14}
- {name: east shelves, x: 34.6, y: 19.9, yaw: 1.57}
- {name: north wall, x: 13.4, y: 22.6, yaw: 3.14}
- {name: narrow aisle, x: 7.3, y: 11.4, yaw: -1.57}
- {name: far corner, x: 1.1, y: 22.6, yaw: 0}
- {name: wide aisle, x: 10.4, y: 12.0, yaw: -1.57}
- {name: packing, x: 31.0, y: 17.0, yaw: 0}
- {name: first aisle, x: 4.4, y: 12.6, yaw: 1.57}
- {name: staging, x: 24.6, y: 3.2, yaw: 3.14}
- {name: charger, x: 2.5, y: 2.8, yaw: 3.14}
timeout: 180
