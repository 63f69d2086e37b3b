wend_module(grid USES base geometry)
