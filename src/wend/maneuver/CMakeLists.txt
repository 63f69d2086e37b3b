wend_module(maneuver USES base geometry)
