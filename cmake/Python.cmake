# What the wheel carries besides the Python source: the extension module and the program.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir OUTPUT_VARIABLE pybind11_hint
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(pybind11 CONFIG REQUIRED HINTS ${pybind11_hint})
pybind11_add_module(_engine NO_EXTRAS python/bindings.cpp)
target_link_libraries(_engine PRIVATE assortsim_core)
target_compile_options(_engine PRIVATE -O1)
if(SKBUILD)
  install(TARGETS _engine DESTINATION assortsim)
  install(TARGETS assortsim_cli DESTINATION ${SKBUILD_SCRIPTS_DIR})
endif()
