# The libraries that are compiled in, with the oldest copy that is taken from the system and the release that is
# downloaded otherwise. All but zlib are used through their headers alone, so a built library needs none at run time.
# THIRD_PARTY_NOTICES must hold the notice of each.
#
# The minimum of a header library is Debian 12's version, the oldest that the tests have run with.
include(${CMAKE_CURRENT_LIST_DIR}/Find.cmake)

find_package(Threads REQUIRED)

svdsbtl_dependency(eigen TITLE Eigen MINIMUM 3.4.0 PINNED 3.4.1
  URL https://gitlab.com/libeigen/eigen/-/archive/3.4.1/eigen-3.4.1.tar.bz2
  HASH SHA256=8bb7280b7551bf06418d11a9671fdf998cb927830cf21589b394382d26779821
  HEADER Eigen/SVD SUBFOLDER .
  VERSION_FILES Eigen/Version Eigen/src/Core/util/Macros.h
  VERSION_MACROS EIGEN_WORLD_VERSION EIGEN_MAJOR_VERSION EIGEN_MINOR_VERSION
  APT libeigen3-dev BREW eigen VCPKG eigen3)

# A Boost.Math that cannot stand alone includes Boost.MPL, which at that age is reported not to compile with Clang 20.
set(boost_minimum 1.74.0)
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 20)
  set(boost_minimum 1.77.0)
endif()
svdsbtl_dependency(boost TITLE Boost.Math MINIMUM ${boost_minimum} PINNED 1.92.0
  URL https://github.com/boostorg/math/archive/boost-1.92.0.tar.gz
  HASH SHA512=4cf430682081fd978a630d5140bebeb1d7a2c01285bb88df030022cc5abe60cca6e0b9c6b633d6c3d4b109a511815897e370fec4362f30111e9c6d5529e34068
  HEADER boost/math/tools/toms748_solve.hpp SUBFOLDER include
  VERSION_FILES boost/version.hpp VERSION_MACROS BOOST_VERSION PER_MAJOR 100000
  APT libboost-dev BREW boost VCPKG boost-math)

svdsbtl_dependency(highway TITLE Highway MINIMUM 1.0.3 PINNED 1.4.0
  URL https://github.com/google/highway/archive/1.4.0.tar.gz
  HASH SHA256=e72241ac9524bb653ae52ced768b508045d4438726a303f10181a38f764a453c
  HEADER hwy/highway.h SUBFOLDER .
  VERSION_FILES hwy/base.h hwy/highway.h VERSION_MACROS HWY_MAJOR HWY_MINOR HWY_PATCH
  APT libhwy-dev BREW highway VCPKG highway)

svdsbtl_dependency(msgpack TITLE msgpack-cxx MINIMUM 4.1.3 PINNED 7.0.0
  URL https://github.com/msgpack/msgpack-c/releases/download/cpp-7.0.0/msgpack-cxx-7.0.0.tar.gz
  HASH SHA256=7504b7af7e7b9002ce529d4f941e1b7fb1fb435768780ce7da4abaac79bb156f
  HEADER msgpack.hpp SUBFOLDER include
  VERSION_FILES msgpack/version_master.hpp
  VERSION_MACROS MSGPACK_VERSION_MAJOR MSGPACK_VERSION_MINOR MSGPACK_VERSION_REVISION
  APT libmsgpack-cxx-dev BREW msgpack-cxx VCPKG msgpack)

svdsbtl_dependency(json TITLE nlohmann/json MINIMUM 3.11.2 PINNED 3.12.0
  URL https://github.com/nlohmann/json/archive/v3.12.0.tar.gz
  HASH SHA256=4b92eb0c06d10683f7447ce9406cb97cd4b453be18d7279320f7b2f025c10187
  HEADER nlohmann/json.hpp SUBFOLDER include
  VERSION_FILES nlohmann/detail/abi_macros.hpp nlohmann/json.hpp
  VERSION_MACROS NLOHMANN_JSON_VERSION_MAJOR NLOHMANN_JSON_VERSION_MINOR NLOHMANN_JSON_VERSION_PATCH
  APT nlohmann-json3-dev BREW nlohmann-json VCPKG nlohmann-json)

svdsbtl_dependency(fmt TITLE fmt MINIMUM 9.1.0 PINNED 12.1.0
  URL https://github.com/fmtlib/fmt/releases/download/12.1.0/fmt-12.1.0.zip
  HASH SHA256=695fd197fa5aff8fc67b5f2bbc110490a875cdf7a41686ac8512fb480fa8ada7
  HEADER fmt/core.h SUBFOLDER include
  VERSION_FILES fmt/base.h fmt/core.h VERSION_MACROS FMT_VERSION PER_MAJOR 10000
  APT libfmt-dev BREW fmt VCPKG fmt)

# crc32_z came with 1.2.9.
svdsbtl_dependency(zlib TITLE zlib MINIMUM 1.2.9 PINNED 1.3.2
  URL https://github.com/madler/zlib/releases/download/v1.3.2/zlib-1.3.2.tar.gz
  HASH SHA256=bb329a0a2cd0274d05519d61c667c062e06990d72e125ee2dfa8de64f0119d16
  HEADER zlib.h SUBFOLDER . PACKAGE ZLIB
  APT zlib1g-dev BREW zlib VCPKG zlib)

add_library(svdsbtl_headers INTERFACE)
svdsbtl_provide_dependencies(svdsbtl_headers)
target_compile_definitions(svdsbtl_headers INTERFACE MSGPACK_NO_BOOST)
if(EXISTS ${svdsbtl_boost_folder}/boost/math/tools/is_standalone.hpp)
  target_compile_definitions(svdsbtl_headers INTERFACE BOOST_MATH_STANDALONE)
endif()

# What to link for zlib, and what to compile into the library for it. One of the two is empty.
set(svdsbtl_zlib "")
set(svdsbtl_zlib_sources "")
if(svdsbtl_zlib_downloaded)
  foreach(part IN ITEMS adler32 compress crc32 deflate inffast inflate inftrees trees uncompr zutil)
    list(APPEND svdsbtl_zlib_sources ${svdsbtl_zlib_folder}/${part}.c)
  endforeach()
  # With the prefix z_ on its functions, this copy does not clash with a zlib that the user's program links.
  target_compile_definitions(svdsbtl_headers INTERFACE Z_PREFIX)
else()
  set(svdsbtl_zlib ZLIB::ZLIB)
endif()
