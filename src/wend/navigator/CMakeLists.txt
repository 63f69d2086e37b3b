wend_module(navigator USES control costmap localization maneuver mapping planning tracking tree)
