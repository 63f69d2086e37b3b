# The footprint test visits millions of poses.
target_sources(test_planning PRIVATE planning/rig.cpp)
set_source_files_properties(planning/rig.cpp PROPERTIES COMPILE_OPTIONS -O2 SKIP_UNITY_BUILD_INCLUSION ON)
