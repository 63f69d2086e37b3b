find_package(nlohmann_json REQUIRED)
wend_module(planning USES base geometry grid params costmap
            LIBRARIES $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
