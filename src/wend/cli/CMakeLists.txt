find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# commands/NAME.cpp defines add_NAME(), which puts its command on the command line.
file(GLOB commands CONFIGURE_DEPENDS commands/*.cpp)
foreach(command IN LISTS commands)
  cmake_path(GET command STEM name)
  string(APPEND declarations "void add_${name}(Command& wend);\n")
  string(APPEND calls "  add_${name}(wend);\n")
endforeach()
file(CONFIGURE OUTPUT commands.cpp CONTENT "#include \"wend/cli/command.hpp\"\nnamespace wend::cli {
${declarations}void add_commands([[maybe_unused]] Command& wend) {\n${calls}}\n}\n" @ONLY)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(wend ${sources} ${commands} ${CMAKE_CURRENT_BINARY_DIR}/commands.cpp)
set_source_files_properties(command.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O0
                                                   COMPILE_DEFINITIONS WEND_VERSION="${PROJECT_VERSION}")
foreach(list IN LISTS module_lists)
  cmake_path(GET list PARENT_PATH folder)
  cmake_path(GET folder FILENAME module)
  if(NOT module STREQUAL "cli")
    target_link_libraries(wend PRIVATE $<TARGET_NAME_IF_EXISTS:wend_${module}>)
  endif()
endforeach()
target_link_libraries(wend PRIVATE CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)
