wend_module(params USES base)
