# Six sets of DWB parameters on the demo warehouse.
scenarios: [demo]
matrix:
  preset: [baseline, better_rotation, smooth_path, safe_narrow, aggressive, high_speed]
  seed: [1, 2, 3]
