target_compile_definitions(test_recordings PRIVATE WEND_BAG_WRITER="${CMAKE_CURRENT_LIST_DIR}/write_bags.js")
