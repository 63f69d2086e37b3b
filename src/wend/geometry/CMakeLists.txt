wend_module(geometry USES base)
