target_link_libraries(mapping_slam_bench PRIVATE wend::recordings)
