# Most of the compiler's time goes into library headers, so a quick build takes several sources as one unit.
set(ASSORTSIM_UNITS ${PROJECT_BINARY_DIR}/units CACHE PATH "Builds that share this folder share a compiler's cache too")
mark_as_advanced(ASSORTSIM_UNITS)

# In a quick build, replaces the sources in that list by one of that name, which includes them all.
function(assortsim_join_sources list name)
  if(ASSORTSIM_QUICK_BUILD)
    list(JOIN ${list} "\"\n#include \"" includes)
    set(unit ${ASSORTSIM_UNITS}/${name})
    file(CONFIGURE OUTPUT ${unit} CONTENT "#include \"@includes@\"\n" @ONLY)
    # GCC takes an included file for a header, and warns of the types in its unnamed namespace.
    set_property(SOURCE ${unit} APPEND PROPERTY COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
    set(${list} ${unit} PARENT_SCOPE)
  endif()
endfunction()

# assortsim_sources(RESULT [ALONE folder...] [WARM folder...] [COLD folder...]) lists the sources of folders of src/.
#
# Each WARM or COLD folder, or several with + between, is one unit. COLD code is off the hot paths, and gains nothing
# from -O3 but a longer build. The hottest loops stay ALONE: their speed is measured that way.
function(assortsim_sources result)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "ALONE;WARM;COLD")
  set(all)
  foreach(folder IN LISTS arg_ALONE arg_WARM arg_COLD)
    string(REPLACE "+" ";" patterns ${folder})
    list(GET patterns 0 name)
    list(TRANSFORM patterns REPLACE ".+" "${PROJECT_SOURCE_DIR}/src/\\0/*.cpp")
    file(GLOB sources CONFIGURE_DEPENDS ${patterns})
    if(NOT folder IN_LIST arg_ALONE)
      assortsim_join_sources(sources ${name}.cpp)
    endif()
    if(folder IN_LIST arg_COLD)
      set_property(SOURCE ${sources} APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
    endif()
    list(APPEND all ${sources})
  endforeach()
  set(${result} ${all} PARENT_SCOPE)
endfunction()
