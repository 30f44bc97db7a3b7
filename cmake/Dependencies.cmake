# Each library comes from the system where it is installed, and is otherwise fetched at a pinned release.
include(FetchContent)
find_package(Threads REQUIRED)

# Fetches github.com/<project> at <tag>. With HEADERS, its own build is left alone.
function(assortsim_fetch name project tag)
  cmake_parse_arguments(PARSE_ARGV 3 arg HEADERS "" "")
  message(STATUS "${name} is not installed: fetching ${project} ${tag}")
  FetchContent_Declare(${name} GIT_REPOSITORY https://github.com/${project}.git GIT_TAG ${tag} GIT_SHALLOW ON
                       SOURCE_SUBDIR not-built)
  FetchContent_MakeAvailable(${name})
  set(source ${${name}_SOURCE_DIR})
  set(${name}_SOURCE_DIR ${source} PARENT_SCOPE)
  if(NOT arg_HEADERS)
    add_subdirectory(${source} ${${name}_BINARY_DIR} EXCLUDE_FROM_ALL)
  endif()
endfunction()

add_library(assortsim_dependencies INTERFACE)

function(assortsim_use_headers name header project tag folder)
  find_path(${name}_INCLUDE_DIR ${header})
  set(include_dir ${${name}_INCLUDE_DIR})
  if(NOT include_dir)
    assortsim_fetch(${name} ${project} ${tag} HEADERS)
    set(include_dir ${${name}_SOURCE_DIR}/${folder})
  endif()
  target_include_directories(assortsim_dependencies SYSTEM INTERFACE ${include_dir})
endfunction()

assortsim_use_headers(random123 Random123/philox.h DEShawResearch/random123 v1.14.0 include)
assortsim_use_headers(cxxopts cxxopts.hpp jarro2783/cxxopts v3.1.1 include)
assortsim_use_headers(json nlohmann/json.hpp nlohmann/json v3.11.2 include)
assortsim_use_headers(xxhash xxhash.h Cyan4973/xxHash v0.8.1 .)
assortsim_use_headers(boost_math boost/math/distributions/normal.hpp boostorg/math boost-1.83.0 include)

find_package(fmt 8 QUIET)
if(NOT fmt_FOUND)
  assortsim_fetch(fmt fmtlib/fmt 9.1.0)
endif()

find_package(pugixml QUIET)
if(NOT pugixml_FOUND)
  assortsim_fetch(pugixml zeux/pugixml v1.13)
endif()

find_package(hwy 1.0.3 QUIET)
if(hwy_FOUND)
  set(highway hwy::hwy hwy::hwy_contrib)
else()
  set(HWY_ENABLE_TESTS OFF CACHE BOOL "")
  set(HWY_ENABLE_EXAMPLES OFF CACHE BOOL "")
  assortsim_fetch(highway google/highway 1.0.3)
  set(highway hwy hwy_contrib)
endif()

target_link_libraries(assortsim_dependencies INTERFACE fmt::fmt pugixml::pugixml ${highway} Threads::Threads)
