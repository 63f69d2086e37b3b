# The rig casts millions of beams, so unlike the tests it is worth optimising.
target_sources(test_localization PRIVATE localization/rig.cpp)
set_source_files_properties(localization/rig.cpp PROPERTIES COMPILE_OPTIONS -O2 SKIP_UNITY_BUILD_INCLUSION ON)
