# What the wheel carries besides the Python source: the extension module and the program.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir OUTPUT_VARIABLE pybind11_hint
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(pybind11 CONFIG REQUIRED HINTS ${pybind11_hint})
pybind11_add_module(_engine NO_EXTRAS python/bindings.cpp)
target_link_libraries(_engine PRIVATE assortsim_core)
target_compile_options(_engine PRIVATE -O1)
if(SKBUILD)
  set_target_properties(_engine PROPERTIES INSTALL_RPATH $ORIGIN/lib)
  set_target_properties(assortsim_cli PROPERTIES INSTALL_RPATH $ORIGIN/../lib)
  install(TARGETS _engine DESTINATION assortsim)
  install(TARGETS assortsim_cli DESTINATION assortsim/bin)
  install(FILES python/assortsim_command.py DESTINATION .)
  assortsim_bundle(LIBRARIES assortsim/lib NOTICES assortsim/notices FOR _engine assortsim_cli)
  file(GLOB notices ${pybind11_INCLUDE_DIR}/../../pybind11-*.dist-info/LICENSE*
       ${pybind11_INCLUDE_DIR}/../../pybind11-*.dist-info/licenses/*)
  assortsim_install_notices(pybind11 assortsim/notices ${notices})
endif()
