wend_module(tracking USES geometry)
