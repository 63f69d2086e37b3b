# Four controllers on the demo warehouse.
scenarios: [demo]
matrix:
  controller: [dwb, rpp, mppi, stanley]
  seed: [1, 2, 3]
