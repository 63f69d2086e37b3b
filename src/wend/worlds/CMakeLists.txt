# libsdformat and Assimp are large and slow to load, so they stay out of `wend`, in a program that it starts for
# `wend map from-sdf`.
option(WEND_WORLDS "Build the companion for `wend map from-sdf`, if libsdformat 12 and Assimp are there" ON)
if(NOT WEND_WORLDS)
  return()
endif()
find_package(PkgConfig REQUIRED)
pkg_check_modules(WORLD_LIBRARIES QUIET IMPORTED_TARGET sdformat12 assimp tinyxml2)
if(NOT WORLD_LIBRARIES_FOUND)
  return()
endif()
# libsdformat's flags ask for C++17.
set_property(TARGET PkgConfig::WORLD_LIBRARIES PROPERTY INTERFACE_COMPILE_OPTIONS "")

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(wend-from-sdf ${sources})
target_link_libraries(wend-from-sdf PRIVATE wend::grid fmt::fmt PkgConfig::WORLD_LIBRARIES)
add_dependencies(shipped wend-from-sdf)
install(TARGETS wend-from-sdf RUNTIME DESTINATION libexec/wend OPTIONAL)
