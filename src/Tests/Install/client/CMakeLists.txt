# A project that uses the library as a stranger would.
cmake_minimum_required(VERSION 3.20)
project(client LANGUAGES C CXX Fortran)
enable_testing()

if(SVDSBTL_SOURCE)
  add_subdirectory(${SVDSBTL_SOURCE} svdsbtl)
else()
  find_package(svdsbtl 0.1 REQUIRED)
endif()

add_executable(solvers Solvers.cpp)
file(GLOB first_release release-0.1.0/*.cpp)
add_executable(first_release ${first_release})
add_executable(steam_c steam.c)
add_executable(steam_fortran steam.f90 ${svdsbtl_FORTRAN_MODULE})
set_target_properties(steam_c PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_compile_options(steam_fortran PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-std=f2008 -fcheck=all>)

foreach(program IN ITEMS solvers first_release steam_c steam_fortran)
  target_compile_options(${program} PRIVATE -Wall -Wextra -Wpedantic -Werror)
  target_link_libraries(${program} PRIVATE svdsbtl::svdsbtl)
  add_test(NAME ${program} COMMAND ${program})
endforeach()

add_executable(prefixed_c ../../Interface/C/SharedClient.c)
target_link_libraries(prefixed_c PRIVATE svdsbtl::svdsbtl_c $<$<NOT:$<BOOL:${WIN32}>>:m>)
add_test(NAME prefixed_c COMMAND prefixed_c)
