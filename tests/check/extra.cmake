target_compile_definitions(test_check PRIVATE WEND_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
