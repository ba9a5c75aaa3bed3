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
