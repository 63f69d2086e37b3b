find_package(ZLIB REQUIRED)
target_link_libraries(test_web PRIVATE ZLIB::ZLIB)
