# What `cmake --install` and `cpack` give: the command and the manual, and on Linux the C++ library.
install(TARGETS assortsim_cli)
install(FILES README.md CITATION.cff TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)
assortsim_bundle_notices(${CMAKE_INSTALL_DOCDIR}/notices)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  include(cmake/Library.cmake)
endif()

if(WIN32)
  set(CPACK_GENERATOR ZIP)
else()
  set(CPACK_GENERATOR TGZ)
endif()
# On a Mac, stripping would break the signature that the linker has made.
if(NOT APPLE)
  set(CPACK_STRIP_FILES ON)
endif()
include(CPack)
