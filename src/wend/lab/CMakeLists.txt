find_package(nlohmann_json REQUIRED)
wend_module(lab USES navigator recordings sim LIBRARIES nlohmann_json::nlohmann_json)
