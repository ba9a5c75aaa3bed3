cmake_minimum_required(VERSION 3.20)
project(svdsbtl VERSION 0.2.0 DESCRIPTION "Real-fluid properties at table speed" LANGUAGES C CXX)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" svdsbtl_is_top_level)
option(SVDSBTL_TESTS "Build the Catch2 tests" OFF)
option(SVDSBTL_DEV "Build the demo, examples and benchmarks in dev/" OFF)
option(SVDSBTL_PYTHON "Build the Python extension" OFF)
option(SVDSBTL_WERROR "Treat compiler warnings as errors" OFF)
option(SVDSBTL_PRECOMPILE "Precompile common headers: a faster first build, which ccache cannot keep" OFF)
option(SVDSBTL_INSTALL "Install the C++ library, its headers and its package files" ${svdsbtl_is_top_level})

if(svdsbtl_is_top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/Compiler.cmake)

# With paths taken relative to this folder, copies of the tree (an sdist, a clone) share their entries in ccache.
if(CMAKE_CXX_COMPILER_LAUNCHER MATCHES "(^|/)ccache$")
  set(CMAKE_CXX_COMPILER_LAUNCHER
    ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CMAKE_CXX_COMPILER_LAUNCHER})
endif()

include(externals/Dependencies.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER sources EXCLUDE REGEX "/src/Tests/")
# Under a sanitizer the batch kernel takes minutes to compile. Listed first, it leaves no core idle at the end.
list(PREPEND sources ${PROJECT_SOURCE_DIR}/src/Tiles/Kernels/Kernel.cpp)
list(REMOVE_DUPLICATES sources)
add_library(svdsbtl ${sources} ${svdsbtl_zlib_sources})
add_library(svdsbtl::svdsbtl ALIAS svdsbtl)
target_compile_features(svdsbtl PUBLIC cxx_std_17)
target_include_directories(svdsbtl PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> PRIVATE src)
target_link_libraries(svdsbtl PRIVATE $<BUILD_INTERFACE:svdsbtl_headers> ${svdsbtl_zlib} Threads::Threads ${CMAKE_DL_LIBS})
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  target_compile_options(svdsbtl PRIVATE -fno-semantic-interposition)
endif()
# dev/sanitize builds the library twice, so it saves what it can.
if(SVDSBTL_PRECOMPILE OR SVDSBTL_SANITIZE)
  foreach(header IN ITEMS algorithm array atomic cmath functional map memory optional stdexcept string vector)
    target_precompile_headers(svdsbtl PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:<${header}$<ANGLE-R>>")
  endforeach()
endif()
# An empty DEFINE_SYMBOL gives the static and the shared library the same object files.
set_target_properties(svdsbtl PROPERTIES DEFINE_SYMBOL "" WINDOWS_EXPORT_ALL_SYMBOLS ON
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

# For the tests, tools and bindings of this tree, which also see the private headers.
add_library(svdsbtl_internals INTERFACE)
target_include_directories(svdsbtl_internals INTERFACE src)
target_link_libraries(svdsbtl_internals INTERFACE svdsbtl svdsbtl_headers)

# A C or Fortran program that links the static library needs the C++ runtime too.
get_target_property(library_type svdsbtl TYPE)
set(cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(REMOVE_ITEM cxx_runtime "" ${CMAKE_C_IMPLICIT_LINK_LIBRARIES})
if(library_type STREQUAL "STATIC_LIBRARY")
  foreach(library IN LISTS cxx_runtime)
    target_link_libraries(svdsbtl INTERFACE $<$<NOT:$<LINK_LANGUAGE:CXX>>:${library}>)
  endforeach()
endif()

# A compiled module suits one compiler only, so programs compile this source with their own.
set(svdsbtl_FORTRAN_MODULE ${PROJECT_SOURCE_DIR}/wrappers/Fortran/svdsbtl.f90 CACHE INTERNAL "")

# A folder that needs more than its sources compiled says so in its own Build.cmake.
file(GLOB_RECURSE build_steps CONFIGURE_DEPENDS src/Build.cmake)
list(FILTER build_steps EXCLUDE REGEX "/src/Tests/")
foreach(step IN LISTS build_steps)
  include(${step})
endforeach()

if(SVDSBTL_TESTS)
  enable_testing()
  add_subdirectory(src/Tests)
endif()
if(SVDSBTL_DEV)
  add_subdirectory(dev)
endif()
if(SVDSBTL_PYTHON)
  add_subdirectory(wrappers/Python)
endif()
# A wheel holds the Python package alone.
if(SVDSBTL_INSTALL AND NOT SKBUILD)
  include(cmake/Install.cmake)
  # For another platform, dev/cross builds the client.
  if(SVDSBTL_TESTS AND NOT CMAKE_TOOLCHAIN_FILE)
    include(src/Tests/Install/Register.cmake)
  endif()
endif()
include(cmake/CLibrary.cmake)
