target_compile_definitions(test_mapping PRIVATE WEND_MAPPING_TESTS="${CMAKE_CURRENT_LIST_DIR}")
