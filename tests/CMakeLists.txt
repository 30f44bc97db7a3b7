if(NOT ASSORTSIM_OWN_LIBRARIES)
  find_package(GTest QUIET)
endif()
if(NOT GTest_FOUND)
  assortsim_fetch(googletest google/googletest v1.14.0)
endif()

# The folders mirror src/. python/ has the tests of the package, and project/ those of building and installing.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp)
if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  list(FILTER test_sources EXCLUDE REGEX "/system/(machine|encodings)_test")  # of control groups, and against glibc
endif()
add_executable(assortsim_tests ${test_sources})
if(ASSORTSIM_QUICK_BUILD)
  set_target_properties(assortsim_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  target_compile_options(assortsim_tests PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
  foreach(source IN LISTS test_sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endif()
target_link_libraries(assortsim_tests PRIVATE assortsim_core GTest::gmock_main)
target_compile_definitions(assortsim_tests PRIVATE TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
target_compile_options(assortsim_tests PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-O1>)
target_include_directories(assortsim_tests PRIVATE support)
if(CMAKE_CUDA_COMPILER AND ASSORTSIM_CUDA)
  target_sources(assortsim_tests PRIVATE kernels/hot_loops.cu)
  target_compile_definitions(assortsim_tests PRIVATE TEST_KERNELS)
endif()

# Compiled in every preset, so that it cannot rot.
add_library(assortsim_fuzz OBJECT readers/readers_fuzz.cpp)
target_link_libraries(assortsim_fuzz PRIVATE assortsim_core)
if(ASSORTSIM_SANITIZE MATCHES "fuzzer")
  add_executable(fuzz_readers)
  target_link_libraries(fuzz_readers PRIVATE assortsim_fuzz assortsim_core)
  target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer)
endif()

# These stand between the program and glibc.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  foreach(source cluster_file_system.cpp pausing.cpp bucket_mounts.c shared_mount.c)
    get_filename_component(name ${source} NAME_WE)
    add_library(${name} MODULE support/${source})
    target_link_libraries(${name} PRIVATE ${CMAKE_DL_LIBS})
  endforeach()
endif()

include(GoogleTest)
set(device_tests "*Gpu*:*gpu*")
set(left_out ${device_tests})
if(ASSORTSIM_SANITIZE STREQUAL "thread")
  # These are very slow here, and their threads do what those of the others do.
  string(APPEND left_out ":*KnownEnsembles*:*Fit.IsCalibratedOn*Unless*")
  set(python_selection -k "not (test_fit or test_field_fit) or penguins or recorded_command")
endif()
gtest_discover_tests(assortsim_tests TEST_FILTER "-${left_out}" DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)

set(ASSORTSIM_PTXRUN "" CACHE FILEPATH "The ptxrun emulator, to run the device tests without a GPU")
if(ASSORTSIM_PTXRUN)
  set(run_tests -- $<TARGET_FILE:assortsim_tests>)
  add_test(NAME device.t4.checked
           COMMAND ${ASSORTSIM_PTXRUN} --device t4 --check --shuffle 1 ${run_tests} --gtest_filter=${device_tests})
  add_test(NAME device.h100.late
           COMMAND ${ASSORTSIM_PTXRUN} --device h100 --check --shuffle 2 --late ${run_tests} --gtest_filter=${device_tests})
  # The command once more, with kernels that have assertions. The linker takes these in place of the library's.
  add_executable(assortsim_asserting $<TARGET_OBJECTS:assortsim_cli> ${step_kernels})
  target_compile_definitions(assortsim_asserting PRIVATE ASSORTSIM_ASSERTIONS)
  target_link_libraries(assortsim_asserting PRIVATE assortsim_core)
  set_tests_properties(device.t4.checked device.h100.late PROPERTIES ENVIRONMENT ASSORTSIM_REQUIRE_GPU=1 COST 100)
else()
  gtest_discover_tests(assortsim_tests TEST_FILTER ${device_tests} DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)
endif()

# The tests written in Python use the program as a user would.
set(ASSORTSIM_TEST_PYTHON "" CACHE FILEPATH "A Python with the packages of both requirements.txt; scripts/test makes one")
if(ASSORTSIM_TEST_PYTHON)
  file(GLOB_RECURSE python_tests CONFIGURE_DEPENDS test_*.py)
  if(ASSORTSIM_SANITIZE)
    list(FILTER python_tests EXCLUDE REGEX "test_(installing|package|r_package|manual)")  # these build or load a copy of their own
  endif()
  if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
    # The others need those libraries, or Linux's own tools.
    list(FILTER python_tests INCLUDE REGEX "test_(other_systems|describe|verdicts|stored_fits|package_fits|layout)[.]py")
    add_test(NAME stored_digests COMMAND ${ASSORTSIM_TEST_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/support/digests.py --
             $<TARGET_FILE:assortsim_cli>)
  endif()
  foreach(file ${python_tests})
    get_filename_component(name ${file} NAME_WE)
    add_test(NAME ${name} COMMAND ${ASSORTSIM_TEST_PYTHON} -m pytest -q -rs ${python_selection} ${file}
             WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set(cost 50)
    if(name MATCHES "installing|r_package|devices")
      set(cost 200)  # the longest start first
    endif()
    set_tests_properties(${name} PROPERTIES COST ${cost} SKIP_REGULAR_EXPRESSION "(^|\n)[0-9]+ skipped in"
      ENVIRONMENT "ASSORTSIM_BUILD=${PROJECT_BINARY_DIR};ASSORTSIM_PTXRUN=${ASSORTSIM_PTXRUN};ASSORTSIM_SANITIZE=${ASSORTSIM_SANITIZE}")
  endforeach()
endif()
