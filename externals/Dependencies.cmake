# Every dependency but zlib is used through its headers alone, so that a built library needs none of them at run time.
# The system's copy is taken first, else a pinned release is downloaded.
include(FetchContent)

find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

# Adds to `target` the folder that holds `header`. `subfolder` is where that folder lies in the release at `url`.
function(svdsbtl_use_headers target name header url subfolder)
  find_path(SVDSBTL_${name}_INCLUDE_DIR ${header} PATH_SUFFIXES eigen3)
  set(folder ${SVDSBTL_${name}_INCLUDE_DIR})
  if(NOT folder)
    message(STATUS "${header} is not installed; downloading ${url}")
    # A SOURCE_SUBDIR that does not exist keeps the release's own build out of ours.
    FetchContent_Declare(${name} URL ${url} SOURCE_SUBDIR headers-only)
    FetchContent_MakeAvailable(${name})
    set(folder ${${name}_SOURCE_DIR}/${subfolder})
  endif()
  target_include_directories(${target} SYSTEM INTERFACE ${folder})
endfunction()

add_library(svdsbtl_headers INTERFACE)
svdsbtl_use_headers(svdsbtl_headers eigen Eigen/SVD
  https://gitlab.com/libeigen/eigen/-/archive/3.4.0/eigen-3.4.0.tar.gz .)
svdsbtl_use_headers(svdsbtl_headers boost boost/math/tools/toms748_solve.hpp
  https://archives.boost.io/release/1.74.0/source/boost_1_74_0.tar.bz2 .)
svdsbtl_use_headers(svdsbtl_headers msgpack msgpack.hpp
  https://github.com/msgpack/msgpack-c/archive/refs/tags/cpp-4.1.3.tar.gz include)
svdsbtl_use_headers(svdsbtl_headers highway hwy/highway.h
  https://github.com/google/highway/archive/refs/tags/1.0.3.tar.gz .)
svdsbtl_use_headers(svdsbtl_headers json nlohmann/json.hpp
  https://github.com/nlohmann/json/archive/refs/tags/v3.11.2.tar.gz include)
svdsbtl_use_headers(svdsbtl_headers fmt fmt/args.h
  https://github.com/fmtlib/fmt/archive/refs/tags/9.1.0.tar.gz include)
target_compile_definitions(svdsbtl_headers INTERFACE MSGPACK_NO_BOOST)
