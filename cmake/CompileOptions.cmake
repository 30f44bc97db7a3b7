add_library(assortsim_options INTERFACE)

# The same bytes on all hardware: no multiply-add may be fused.
set(cxx_options -ffp-contract=off)
set(cuda_options --fmad=false -Xcompiler=-ffp-contract=off)
# These let loops over the model's rules vectorise, and change no result.
list(APPEND cxx_options -fno-math-errno -fno-trapping-math -fopenmp-simd)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  list(APPEND cxx_options -fno-semantic-interposition)
endif()

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  list(APPEND cxx_options -fno-split-paths)  # it puts branches back into the loop that applies the draws
endif()

if(MINGW)
  if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "GNU" OR CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    message(FATAL_ERROR "Windows needs GCC 13 or later. Other libraries do not take the names of files as UTF-8.")
  endif()
  # GCC does not align the stack for AVX on Windows (its bug 54412), so no move may rely on that.
  list(APPEND cxx_options -Wa,-mbig-obj -Wa,-muse-unaligned-vector-move)
  # MinGW's own sqrt rounds twice, in the x87 unit. With any optimisation, GCC uses the instruction.
  list(APPEND cxx_options $<$<CONFIG:Debug>:-O1>)
  target_compile_definitions(assortsim_options INTERFACE _WIN32_WINNT=0x0A00)
  target_link_options(assortsim_options INTERFACE -static)
endif()

list(APPEND cxx_options -Wall -Wextra -Wpedantic -Wshadow)
list(APPEND cxx_options -Werror=switch)  # tables are switches, so that a missing entry does not compile
list(APPEND cuda_options -Xcompiler=-Wall,-Wextra -Xptxas=--warn-on-spills)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  list(APPEND cxx_options -Wno-restrict)  # GCC 12 warns falsely inside std::string (its bug 105329)
endif()
if(ASSORTSIM_WERROR)
  list(APPEND cxx_options -Werror)
  list(APPEND cuda_options -Werror=all-warnings)
endif()

if(ASSORTSIM_ASSERTIONS)
  target_compile_definitions(assortsim_options INTERFACE ASSORTSIM_ASSERTIONS)
endif()
if(ASSORTSIM_SANITIZE)
  list(APPEND cxx_options -fsanitize=${ASSORTSIM_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  target_compile_definitions(assortsim_options INTERFACE _GLIBCXX_ASSERTIONS)
  target_link_options(assortsim_options INTERFACE -fsanitize=${ASSORTSIM_SANITIZE})
endif()

target_compile_options(assortsim_options INTERFACE
  "$<$<COMPILE_LANGUAGE:CXX>:${cxx_options}>" "$<$<COMPILE_LANGUAGE:CUDA>:${cuda_options}>")
