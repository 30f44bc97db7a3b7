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

assortsim_sources(core_sources ALONE engine stages cpu reference studies/learning
                  WARM io readers readers/couples readers/files readers/formats readers/guesses
                       analysis/regression studies/fit studies/field
                  COLD plan store ensemble ensemble/dispatch analysis studies/benchmark studies/paper studies/power
                       studies/validate studies/verdict)
add_library(assortsim_core STATIC ${core_sources} kernels/block_memory.cpp)
target_include_directories(assortsim_core PUBLIC include src kernels)
target_link_libraries(assortsim_core PUBLIC assortsim_options assortsim_dependencies)
# Written anew at each build, and compiled only if it has changed.
add_custom_target(assortsim_version BYPRODUCTS version.cpp COMMAND ${CMAKE_COMMAND} -DVERSION=${PROJECT_VERSION}
                  -DSOURCE=${PROJECT_SOURCE_DIR} -DOUT=${PROJECT_BINARY_DIR}/version.cpp -P ${PROJECT_SOURCE_DIR}/cmake/Version.cmake)
target_sources(assortsim_core PRIVATE ${PROJECT_BINARY_DIR}/version.cpp)
add_dependencies(assortsim_core assortsim_version)
if(CMAKE_CUDA_COMPILER AND ASSORTSIM_CUDA)
  target_sources(assortsim_core PRIVATE
    kernels/small_networks.cu kernels/large_networks.cu kernels/huge_networks.cu
    kernels/pack_tallies.cu kernels/nearest_rows.cu kernels/batch_group.cpp kernels/residency.cpp
    kernels/cuda_check.cpp kernels/device_tables.cpp kernels/devices.cpp kernels/footprint.cpp
    kernels/gpu_worker.cpp kernels/batch_stream.cpp kernels/memory.cpp kernels/shared_limit.cpp)
  target_include_directories(assortsim_core SYSTEM PRIVATE ${CMAKE_CUDA_TOOLKIT_INCLUDE_DIRECTORIES})
else()
  target_sources(assortsim_core PRIVATE kernels/without_cuda.cpp)
  set_property(SOURCE kernels/without_cuda.cpp PROPERTY COMPILE_DEFINITIONS ASSORTSIM_CUDA_PROBLEM="${cuda_problem}")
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
