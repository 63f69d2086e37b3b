find_package(nlohmann_json REQUIRED)
# Linked statically where it can be, so that only `wend tune` pays for loading it.
find_library(PAGMO NAMES libpagmo.a pagmo REQUIRED)
find_library(BOOST_SERIALIZATION NAMES libboost_serialization.a boost_serialization REQUIRED)
find_library(TBB tbb REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
wend_module(study USES check lab SEPARATE optimizer.cpp
            LIBRARIES nlohmann_json::nlohmann_json Eigen3::Eigen ${PAGMO} ${BOOST_SERIALIZATION} ${TBB})
# The time goes into the runs, and the rest is not worth the time that it takes to optimise.
target_compile_options(wend_study PRIVATE -O0)
if(WEND_SANITIZE)
  # Under AddressSanitizer Eigen changes its allocator, and would then free wrongly what the prebuilt pagmo allocated.
  set_source_files_properties(optimizer.cpp PROPERTIES COMPILE_DEFINITIONS EIGEN_MALLOC_ALREADY_ALIGNED=1)
endif()
