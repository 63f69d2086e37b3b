wend_module(planning USES base geometry grid params costmap)
