find_package(tinyxml2 REQUIRED)
wend_module(tree USES base LIBRARIES tinyxml2::tinyxml2)
