# Makes what is installed self-contained: the shared libraries that it needs go along, with their notices.

set(ASSORTSIM_MORE_NOTICES "" CACHE STRING "NAME=FILE for each runtime library that the compiler links in")

# Copies the shared libraries that the targets need into a folder, to which each target needs an INSTALL_RPATH.
function(assortsim_bundle_libraries folder)
  if(ASSORTSIM_OWN_LIBRARIES OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
    return()
  endif()
  foreach(target IN LISTS ARGN)
    # Unlike a RUNPATH, an RPATH also serves what the bundled libraries need of each other.
    target_link_options(${target} PRIVATE LINKER:--disable-new-dtags)
  endforeach()
  # Every Linux has these, or its GPU driver or toolkit does.
  set(system "^(ld-linux|lib(c|m|dl|rt|pthread|stdc\\\\+\\\\+|gcc_s|cuda|cudart|[a-z]+san)[.])")
  install(CODE "
    file(GET_RUNTIME_DEPENDENCIES EXECUTABLES \"$<TARGET_FILE:assortsim_cli>\" RESOLVED_DEPENDENCIES_VAR libraries
         PRE_EXCLUDE_REGEXES \"${system}\")
    foreach(library IN LISTS libraries)
      get_filename_component(name \"\${library}\" NAME)
      file(REAL_PATH \"\${library}\" file)
      file(INSTALL \"\${file}\" DESTINATION \"\${CMAKE_INSTALL_PREFIX}/${folder}\" RENAME \"\${name}\" TYPE FILE)
    endforeach()")
endfunction()

function(assortsim_bundle_notices folder)
  foreach(entry IN LISTS ASSORTSIM_MORE_NOTICES)
    string(REGEX MATCH "^([^=]+)=(.+)$" _ ${entry})
    assortsim_install_notices(${CMAKE_MATCH_1} ${folder} ${CMAKE_MATCH_2})
  endforeach()
  # Boost's licence asks for no notice in a binary.
  set(libraries cxxopts=libcxxopts-dev eigen3=libeigen3-dev fmt=libfmt-dev highway=libhwy-dev json=nlohmann-json3-dev
      minizip=libminizip-dev pugixml=libpugixml-dev random123=librandom123-dev utf8proc=libutf8proc-dev
      xxhash=libxxhash-dev zlib=zlib1g-dev)
  foreach(entry IN LISTS libraries)
    string(REPLACE "=" ";" names ${entry})
    list(GET names 0 name)
    list(GET names 1 package)
    FetchContent_GetProperties(${name} SOURCE_DIR fetched)
    if(fetched)
      file(GLOB notices ${fetched}/LICENSE* ${fetched}/COPYING* ${fetched}/debian/copyright)
    else()
      file(GLOB notices /usr/share/doc/${package}/copyright /usr/share/licenses/${name}*/*)
    endif()
    assortsim_install_notices(${name} ${folder} ${notices})
  endforeach()
  if(CMAKE_CUDA_COMPILER AND ASSORTSIM_CUDA)
    file(GLOB notices ${CMAKE_CUDA_COMPILER_TOOLKIT_ROOT}/EULA.txt ${CMAKE_CUDA_COMPILER_TOOLKIT_ROOT}/LICENSE
         /usr/share/doc/cuda-cudart-${CMAKE_CUDA_COMPILER_VERSION_MAJOR}*/copyright)
    # conda keeps a package's licence in its cache.
    file(GLOB records ${CMAKE_CUDA_COMPILER_TOOLKIT_ROOT}/../../conda-meta/cuda-cudart-static-*.json
         ${CMAKE_CUDA_COMPILER_TOOLKIT_ROOT}/conda-meta/cuda-cudart-static-*.json)
    foreach(record IN LISTS records)
      file(READ ${record} text)
      string(JSON package GET "${text}" extracted_package_dir)
      file(GLOB notices ${package}/info/licenses/*)
    endforeach()
    assortsim_install_notices(cuda-runtime ${folder} ${notices})
  endif()
endfunction()

function(assortsim_install_notices name folder)
  if(NOT ARGN)
    install(CODE "message(WARNING \"The licence of ${name} was not found. Add it to ${folder} before you pass this on.\")")
  endif()
  foreach(notice IN LISTS ARGN)
    file(REAL_PATH ${notice} file)
    # Debian's notices point to the long licences, and do not hold them.
    file(READ ${file} text)
    string(REGEX MATCHALL "/usr/share/common-licenses/(Apache-2[.]0|MPL-2[.]0)" long_licences "${text}")
    list(REMOVE_DUPLICATES long_licences)
    install(FILES ${file} ${long_licences} DESTINATION ${folder}/${name})
  endforeach()
endfunction()
