wend_module(costmap USES base geometry grid params)
