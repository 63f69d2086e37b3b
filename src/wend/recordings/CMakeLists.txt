find_package(LibLZMA REQUIRED)
find_package(ZLIB REQUIRED)
wend_module(recordings USES base geometry LIBRARIES LibLZMA::LibLZMA ZLIB::ZLIB)
