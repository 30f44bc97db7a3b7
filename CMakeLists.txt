cmake_minimum_required(VERSION 3.22)
# The version stands in the R package's DESCRIPTION alone, since R can take it from nowhere else.
file(STRINGS r/DESCRIPTION version_line REGEX "^Version: ")
string(REPLACE "Version: " "" assortsim_version "${version_line}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS r/DESCRIPTION)
project(assortsim VERSION ${assortsim_version} LANGUAGES CXX
        DESCRIPTION "Exact ensemble simulator of assortative mating on encounter networks")

set(ASSORTSIM_CUDA AUTO CACHE STRING "Build the CUDA engine: ON, OFF, or AUTO (where a toolkit is found)")
option(ASSORTSIM_QUICK_BUILD "Build only for the GPUs of this machine, and a folder of sources at a time" OFF)
option(ASSORTSIM_TESTS "Build the tests" OFF)
option(ASSORTSIM_BENCH "Build the benchmarks" OFF)
option(ASSORTSIM_PYTHON "Build the Python module; pip does this by itself" OFF)
option(ASSORTSIM_WERROR "Treat compiler warnings as errors" OFF)
option(ASSORTSIM_ASSERTIONS "Check assertions and invariants, on host and device; slow" OFF)
set(ASSORTSIM_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize=")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Cuda.cmake)
include(cmake/Dependencies.cmake)
include(cmake/CompileOptions.cmake)
include(cmake/Sources.cmake)
include(cmake/Bundle.cmake)

assortsim_sources(core_sources ALONE engine stages cpu cpu/loops reference inference/learning
                  WARM text system io readers/files readers/tables readers/guesses readers/networks readers/rules
                       readers/couples analysis/regression inference/common inference/ideal inference/field
                       inference/description studies/fit
                  COLD options plan store ensemble ensemble/dispatch analysis inference/verdict studies/benchmark
                       studies/describe studies/paper studies/power studies/validate commands)
add_library(assortsim_core STATIC ${core_sources} src/gpu/runtime/block_memory.cpp)
target_include_directories(assortsim_core PUBLIC include src kernels)
target_link_libraries(assortsim_core PUBLIC assortsim_options assortsim_dependencies)
set_target_properties(assortsim_core PROPERTIES CXX_VISIBILITY_PRESET hidden CUDA_VISIBILITY_PRESET hidden
                      VISIBILITY_INLINES_HIDDEN ON)
# Written anew at each build, and compiled only if it has changed.
add_custom_target(assortsim_version BYPRODUCTS version.cpp COMMAND ${CMAKE_COMMAND} -DVERSION=${PROJECT_VERSION}
                  -DSOURCE=${PROJECT_SOURCE_DIR} -DOUT=${PROJECT_BINARY_DIR}/version.cpp -P ${PROJECT_SOURCE_DIR}/cmake/Version.cmake)
target_sources(assortsim_core PRIVATE ${PROJECT_BINARY_DIR}/version.cpp)
add_dependencies(assortsim_core assortsim_version)
if(CMAKE_CUDA_COMPILER AND ASSORTSIM_CUDA)
  file(GLOB_RECURSE gpu_sources CONFIGURE_DEPENDS kernels/*.cu src/gpu/*.cpp)
  list(FILTER gpu_sources EXCLUDE REGEX without_cuda.cpp)
  target_sources(assortsim_core PRIVATE ${gpu_sources})
  target_include_directories(assortsim_core SYSTEM PRIVATE ${CMAKE_CUDA_TOOLKIT_INCLUDE_DIRECTORIES})
else()
  target_sources(assortsim_core PRIVATE src/gpu/without_cuda.cpp)
  set_property(SOURCE src/gpu/without_cuda.cpp PROPERTY COMPILE_DEFINITIONS ASSORTSIM_CUDA_PROBLEM="${cuda_problem}")
endif()

assortsim_sources(cli_sources COLD cli)
add_executable(assortsim_cli ${cli_sources})
target_link_libraries(assortsim_cli PRIVATE assortsim_core)
set_target_properties(assortsim_cli PROPERTIES OUTPUT_NAME assortsim)

if(SKBUILD OR ASSORTSIM_PYTHON)
  include(cmake/Python.cmake)
endif()
if(NOT SKBUILD)
  include(cmake/Install.cmake)
endif()
if(ASSORTSIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(ASSORTSIM_BENCH)
  add_subdirectory(bench)
endif()
