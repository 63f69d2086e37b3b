wend_module(navigator USES control costmap localization maneuver planning tree)
