# Each folder with a *Tests.cpp is one Catch2 program: Sources/IF97/ gives test_sources_if97, and the CTest entry
# sources_if97. A folder's Build.cmake adds what else it needs.
add_library(svdsbtl_catch INTERFACE)
find_package(Catch2 3 QUIET)
if(Catch2_FOUND)
  target_link_libraries(svdsbtl_catch INTERFACE Catch2::Catch2WithMain)
else()
  add_library(svdsbtl_catch_headers INTERFACE)
  svdsbtl_use_headers(svdsbtl_catch_headers catch catch2/catch.hpp
    https://github.com/catchorg/Catch2/archive/refs/tags/v2.13.10.tar.gz single_include)
  file(CONFIGURE OUTPUT CatchMain.cpp CONTENT "#define CATCH_CONFIG_MAIN\n#include <catch2/catch.hpp>\n")
  add_library(svdsbtl_catch_main STATIC ${CMAKE_CURRENT_BINARY_DIR}/CatchMain.cpp)
  target_link_libraries(svdsbtl_catch_main PUBLIC svdsbtl_catch_headers)
  target_link_libraries(svdsbtl_catch INTERFACE svdsbtl_catch_main)
endif()

# The time is spent in the library, and Catch2's macros are slow to optimise.
string(REPLACE "-O2" "-O0" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

file(GLOB_RECURSE folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *Tests.cpp)
list(TRANSFORM folders REPLACE "/[^/]*$" "")
list(REMOVE_DUPLICATES folders)
# A program that uses what another folder's Build.cmake makes comes after it.
list(REMOVE_ITEM folders Robustness)
foreach(folder IN LISTS folders ITEMS Robustness)
  file(GLOB tests ${folder}/*Tests.cpp)
  string(TOLOWER ${folder} name)
  string(REPLACE / _ name ${name})
  add_executable(test_${name} ${tests})
  target_include_directories(test_${name} PRIVATE .)
  target_link_libraries(test_${name} PRIVATE svdsbtl_internals svdsbtl_catch Threads::Threads)
  add_test(NAME ${name} COMMAND test_${name})
  # Tests never touch the tables in the user's home folder.
  set(cache ${PROJECT_BINARY_DIR}/test-cache)
  set_property(TEST ${name} PROPERTY ENVIRONMENT
    COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY=${cache}/SVDTables COOLPROP_ALTERNATIVE_TABLES_DIRECTORY=${cache}/Tables)
  include(${CMAKE_CURRENT_SOURCE_DIR}/${folder}/Build.cmake OPTIONAL)
endforeach()
