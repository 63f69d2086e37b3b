wend_module(check USES lab)
