find_package(tl-expected REQUIRED)
find_package(yaml-cpp REQUIRED)
wend_module(base LIBRARIES ${YAML_CPP_LIBRARIES})
target_link_libraries(wend_base PUBLIC tl::expected)

# Every file under share/, and the pages under web/, go into the binary, as "name, size, bytes" records that builtin.cpp walks.
file(GLOB_RECURSE shared_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/share/* ${PROJECT_SOURCE_DIR}/web/*)
# The reports' chart library comes from its Debian package.
find_file(WEND_D3 d3.min.js PATHS /usr/share/javascript/d3 REQUIRED)
list(APPEND shared_files ${WEND_D3})
set(records "")
foreach(file IN LISTS shared_files)
  file(RELATIVE_PATH name ${PROJECT_SOURCE_DIR} ${file})
  string(REGEX REPLACE "^share/" "" name ${name})
  if(file STREQUAL WEND_D3)
    set(name web/vendor/d3.min.js)
  endif()
  string(APPEND records ".asciz \"${name}\"\n.4byte 2f - 1f\n1: .incbin \"${file}\"\n2:\n")
endforeach()
file(CONFIGURE OUTPUT share.s CONTENT ".section .note.GNU-stack,\"\",%progbits\n.section .rodata
.global wend_builtin_records\n.hidden wend_builtin_records\nwend_builtin_records:\n${records}.byte 0\n" @ONLY)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/share.s PROPERTIES OBJECT_DEPENDS "${shared_files}")
target_sources(wend_base PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/share.s)
