wend_module(localization USES base geometry grid params)
