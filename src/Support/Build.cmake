# The version strings, in a file of their own so that a new commit recompiles next to nothing.
set(svdsbtl_revision "unknown")
find_package(Git QUIET)
if(GIT_FOUND AND EXISTS ${PROJECT_SOURCE_DIR}/.git)
  execute_process(COMMAND ${GIT_EXECUTABLE} rev-parse HEAD WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    OUTPUT_VARIABLE svdsbtl_revision OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/Version.cpp CONTENT [[
namespace CoolProp::detail {
extern const char* const version = "@PROJECT_VERSION@";
extern const char* const git_revision = "@svdsbtl_revision@";
}
]] @ONLY)
target_sources(svdsbtl PRIVATE ${PROJECT_BINARY_DIR}/generated/Version.cpp)

# The code digest, which is part of every cache key. It covers all code that a table's contents can depend on, which is
# all but the interface, and is made again by any build that finds one of those files changed.
file(GLOB_RECURSE digested CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  ${PROJECT_SOURCE_DIR}/src/*.h ${PROJECT_SOURCE_DIR}/src/*.cpp ${PROJECT_SOURCE_DIR}/include/CoolProp/*.h)
list(FILTER digested EXCLUDE REGEX "^src/(Interface|Tests)/|^include/CoolProp/(Backends/|[^/]*$)")
# The list goes by file, since it is too long for a command line on Windows.
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/MakeCodeDigest.cmake CONTENT [[
set(root "@PROJECT_SOURCE_DIR@")
set(files "@digested@")
set(output "@PROJECT_BINARY_DIR@/generated/CodeDigest.cpp")
include("@PROJECT_SOURCE_DIR@/cmake/CodeDigest.cmake")
]] @ONLY)
add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/generated/CodeDigest.cpp VERBATIM
  COMMAND ${CMAKE_COMMAND} -P ${PROJECT_BINARY_DIR}/generated/MakeCodeDigest.cmake
  DEPENDS ${digested} cmake/CodeDigest.cmake ${PROJECT_BINARY_DIR}/generated/MakeCodeDigest.cmake)
target_sources(svdsbtl PRIVATE ${PROJECT_BINARY_DIR}/generated/CodeDigest.cpp)
