# Each test builds the separate project in client/ against the library in one way, and runs its programs.
set(ways installed)
# The others compile the library again, which only ccache makes cheap.
if(CMAKE_CXX_COMPILER_LAUNCHER MATCHES "ccache$")
  list(APPEND ways other_linkage subdirectory)
endif()
foreach(way IN LISTS ways)
  add_test(NAME install_${way} COMMAND ${CMAKE_COMMAND} -Dway=${way} -Dsource=${PROJECT_SOURCE_DIR}
    -Dbuild=${PROJECT_BINARY_DIR} -P ${CMAKE_CURRENT_LIST_DIR}/BuildClient.cmake)
endforeach()
