# Each library comes from the system where it is installed, and is otherwise fetched at a pinned release.
# With ASSORTSIM_OWN_LIBRARIES none is looked for; FETCHCONTENT_SOURCE_DIR_<NAME> and <name>_INCLUDE_DIR still count.
include(FetchContent)
find_package(Threads REQUIRED)

# Fetches github.com/<project>, or the project at a whole address, at <tag>. With HEADERS, its own build is left alone.
function(assortsim_fetch name project tag)
  cmake_parse_arguments(PARSE_ARGV 3 arg HEADERS "" "")
  string(TOUPPER ${name} capitals)
  if(NOT FETCHCONTENT_SOURCE_DIR_${capitals})
    message(STATUS "${name}: fetching ${project} ${tag}")
  endif()
  if(NOT project MATCHES "^https:")
    set(project https://github.com/${project})
  endif()
  FetchContent_Declare(${name} GIT_REPOSITORY ${project}.git GIT_TAG ${tag} GIT_SHALLOW ON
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
  if(NOT ASSORTSIM_OWN_LIBRARIES)
    find_path(${name}_INCLUDE_DIR ${header} PATH_SUFFIXES ${name})
  endif()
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
assortsim_use_headers(eigen3 Eigen/Cholesky https://gitlab.com/libeigen/eigen 3.4.0 .)
assortsim_use_headers(boost_math boost/math/distributions/normal.hpp boostorg/math boost-1.83.0 include)

if(NOT ASSORTSIM_OWN_LIBRARIES)
  find_package(fmt 8 QUIET)
  find_package(pugixml QUIET)
  find_package(hwy 1.0.3 QUIET)
endif()

if(NOT fmt_FOUND)
  assortsim_fetch(fmt fmtlib/fmt 9.1.0)
endif()

if(NOT pugixml_FOUND)
  assortsim_fetch(pugixml zeux/pugixml v1.14)
endif()

if(hwy_FOUND)
  set(highway hwy::hwy hwy::hwy_contrib)
else()
  set(HWY_ENABLE_TESTS OFF CACHE BOOL "")
  set(HWY_ENABLE_EXAMPLES OFF CACHE BOOL "")
  assortsim_fetch(highway google/highway 1.0.3)
  # Of its extras we use one sort, and the others would take minutes to compile.
  get_target_property(extras hwy_contrib SOURCES)
  list(FILTER extras INCLUDE REGEX "/(vqsort|vqsort_u64a)[.]cc$")
  set_target_properties(hwy_contrib PROPERTIES SOURCES "${extras}")
  set(highway hwy hwy_contrib)
endif()

# The warnings of a fetched library's headers are not ours to mend.
foreach(target fmt pugixml-static hwy hwy_contrib)
  if(TARGET ${target})
    get_target_property(folders ${target} INTERFACE_INCLUDE_DIRECTORIES)
    set_target_properties(${target} PROPERTIES INTERFACE_SYSTEM_INCLUDE_DIRECTORIES "${folders}")
  endif()
endforeach()

# A C library of a few files. A fetched one is built from the sources named, since its own build wants more.
function(assortsim_use_c_library name header library project tag)
  cmake_parse_arguments(PARSE_ARGV 5 arg "" "" "SOURCES;FOLDERS;DEFINE;NEEDS")
  if(NOT ASSORTSIM_OWN_LIBRARIES)
    find_path(${name}_INCLUDE_DIR ${header})
    find_library(${name}_LIBRARY ${library})
  endif()
  if(${name}_INCLUDE_DIR AND ${name}_LIBRARY)
    add_library(assortsim_${name} INTERFACE)
    target_include_directories(assortsim_${name} SYSTEM INTERFACE ${${name}_INCLUDE_DIR})
    target_link_libraries(assortsim_${name} INTERFACE ${${name}_LIBRARY} ${arg_NEEDS})
    return()
  endif()
  assortsim_fetch(${name} ${project} ${tag} HEADERS)
  list(TRANSFORM arg_SOURCES PREPEND ${${name}_SOURCE_DIR}/)
  list(TRANSFORM arg_FOLDERS PREPEND ${${name}_SOURCE_DIR}/)
  add_library(assortsim_${name} STATIC ${arg_SOURCES})
  target_include_directories(assortsim_${name} SYSTEM PUBLIC ${arg_FOLDERS})
  target_compile_options(assortsim_${name} PRIVATE -w)
  target_compile_definitions(assortsim_${name} PUBLIC ${arg_DEFINE})
  target_link_libraries(assortsim_${name} PUBLIC ${arg_NEEDS})
endfunction()

enable_language(C)
# zlib takes any Apple system for the Mac OS of the last century, and hides fdopen unless that is a macro.
assortsim_use_c_library(zlib zlib.h z madler/zlib v1.3.1 FOLDERS . DEFINE $<$<PLATFORM_ID:Darwin>:fdopen=fdopen>
                        SOURCES adler32.c crc32.c inffast.c inflate.c inftrees.c zutil.c)
# We give minizip its bytes, so it needs none of the calls for large files, whose names differ between systems.
assortsim_use_c_library(minizip minizip/unzip.h minizip madler/zlib v1.3.1 FOLDERS contrib NEEDS assortsim_zlib
                        DEFINE IOAPI_NO_64 SOURCES contrib/minizip/ioapi.c contrib/minizip/unzip.c)
assortsim_use_c_library(utf8proc utf8proc.h utf8proc JuliaStrings/utf8proc v2.8.0 FOLDERS .
                        SOURCES utf8proc.c DEFINE UTF8PROC_STATIC)

target_link_libraries(assortsim_dependencies INTERFACE assortsim_minizip assortsim_utf8proc)
target_link_libraries(assortsim_dependencies INTERFACE fmt::fmt pugixml::pugixml ${highway} Threads::Threads)
