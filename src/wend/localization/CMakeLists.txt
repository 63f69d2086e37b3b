find_package(Eigen3 REQUIRED NO_MODULE)
wend_module(localization USES base geometry grid params LIBRARIES $<BUILD_INTERFACE:Eigen3::Eigen>)
