wend_module(sim USES base geometry grid)
