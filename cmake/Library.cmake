# The shared library holds the whole engine, CUDA runtime included,
# so a program that uses it needs neither the toolkit nor our other dependencies to build.
include(CMakePackageConfigHelpers)

add_library(assortsim SHARED $<TARGET_OBJECTS:assortsim_core>)
add_library(assortsim::assortsim ALIAS assortsim)
target_link_libraries(assortsim PRIVATE assortsim_core)
target_include_directories(assortsim INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_options(assortsim PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
target_compile_features(assortsim INTERFACE cxx_std_20)
set_target_properties(assortsim PROPERTIES LINKER_LANGUAGE CXX VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/assortsim)
file(RELATIVE_PATH libraries /${CMAKE_INSTALL_BINDIR} /${CMAKE_INSTALL_LIBDIR}/assortsim)
set_target_properties(assortsim_cli PROPERTIES INSTALL_RPATH $ORIGIN/${libraries})
set_target_properties(assortsim PROPERTIES INSTALL_RPATH $ORIGIN/assortsim)
assortsim_bundle_libraries(${CMAKE_INSTALL_LIBDIR}/assortsim assortsim assortsim_cli)
install(TARGETS assortsim EXPORT assortsim)
install(DIRECTORY include/assortsim TYPE INCLUDE)
install(EXPORT assortsim FILE assortsimConfig.cmake NAMESPACE assortsim:: DESTINATION ${package_dir})
write_basic_package_version_file(assortsimConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/assortsimConfigVersion.cmake DESTINATION ${package_dir})
