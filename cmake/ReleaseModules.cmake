# The extension module for each Python of a release, from one build of the engine. It needs only their headers, so
# it also works where those Pythons cannot run. scripts/release packs them into wheels.
#
# ASSORTSIM_RELEASE_PYTHONS lists folders that are named after their versions, as in .../3.12, and hold that Python.
foreach(home IN LISTS ASSORTSIM_RELEASE_PYTHONS)
  get_filename_component(version ${home} NAME)
  string(REPLACE "." "" digits ${version})
  set(module engine_cp${digits})
  add_library(${module} MODULE python/bindings.cpp)
  target_link_libraries(${module} PRIVATE assortsim_core)
  target_compile_options(${module} PRIVATE -O1)
  target_include_directories(${module} SYSTEM PRIVATE ${ASSORTSIM_RELEASE_PYBIND11})
  target_link_options(${module} PRIVATE -s)
  if(WIN32)
    target_include_directories(${module} SYSTEM PRIVATE ${home}/include)
    target_compile_definitions(${module} PRIVATE MS_WIN64)
    target_link_libraries(${module} PRIVATE ${home}/python${digits}.dll)
    set(suffix .cp${digits}-win_amd64.pyd)
  else()
    target_include_directories(${module} SYSTEM PRIVATE ${home}/include/python${version})
    # So that our copy of the C++ library is not mixed up with the one that NumPy loads.
    target_link_options(${module} PRIVATE LINKER:--exclude-libs,ALL)
    set(suffix .cpython-${digits}-${CMAKE_SYSTEM_PROCESSOR}-linux-gnu.so)
  endif()
  set_target_properties(${module} PROPERTIES OUTPUT_NAME _engine PREFIX "" SUFFIX ${suffix} CXX_VISIBILITY_PRESET hidden
                        LIBRARY_OUTPUT_DIRECTORY modules/cp${digits} SKIP_BUILD_RPATH ON)
endforeach()
