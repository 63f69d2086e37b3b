find_package(LibLZMA REQUIRED)
find_package(ZLIB REQUIRED)
find_package(SQLite3 REQUIRED)
find_library(WEND_ZSTD zstd REQUIRED)
find_library(WEND_LZ4 lz4 REQUIRED)
wend_module(recordings USES base geometry
            LIBRARIES LibLZMA::LibLZMA ZLIB::ZLIB SQLite::SQLite3 ${WEND_ZSTD} ${WEND_LZ4})
