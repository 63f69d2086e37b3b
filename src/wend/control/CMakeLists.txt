wend_module(control USES base geometry grid params costmap)
