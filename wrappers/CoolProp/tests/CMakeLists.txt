# The adapter's tests and benchmark. They need the headers of CoolProp 8, which its Python package holds.
if(NOT SVDSBTL_COOLPROP_INCLUDE_DIR AND NOT CMAKE_CROSSCOMPILING)
  find_package(Python QUIET COMPONENTS Interpreter)
  execute_process(OUTPUT_VARIABLE package OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET COMMAND ${Python_EXECUTABLE} -c
    "import importlib.util as u; print(u.find_spec('CoolProp').submodule_search_locations[0])")
  find_path(SVDSBTL_COOLPROP_INCLUDE_DIR CoolProp/FactoryOptions.h PATHS ${package}/include NO_DEFAULT_PATH)
endif()
if(NOT SVDSBTL_COOLPROP_INCLUDE_DIR)
  message(STATUS "The backend for CoolProp is not tested: install CoolProp==8.0.0, or set SVDSBTL_COOLPROP_INCLUDE_DIR")
  return()
endif()

# Objects, since a linker would take nothing from an archive of the adapter: it registers itself.
add_library(coolprop_with_adapter OBJECT ../SVDSBTLAdapter.cpp StandIn.cpp)
target_include_directories(coolprop_with_adapter SYSTEM PUBLIC ${SVDSBTL_COOLPROP_INCLUDE_DIR})
target_include_directories(coolprop_with_adapter INTERFACE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(coolprop_with_adapter PUBLIC svdsbtl_c)

add_executable(test_coolprop_adapter AdapterTests.cpp)
target_include_directories(test_coolprop_adapter PRIVATE ${PROJECT_SOURCE_DIR}/src/Tests)
target_link_libraries(test_coolprop_adapter PRIVATE coolprop_with_adapter svdsbtl_catch)
# The time is spent in the library, and Catch2's macros are slow to optimise.
target_compile_options(test_coolprop_adapter PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-O0>)
add_test(NAME coolprop_adapter COMMAND test_coolprop_adapter)
set_property(TEST coolprop_adapter PROPERTY ENVIRONMENT
  COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY=${PROJECT_BINARY_DIR}/test-cache/SVDTables)

add_executable(update_cost_adapter EXCLUDE_FROM_ALL UpdateCost.cpp)
target_link_libraries(update_cost_adapter PRIVATE coolprop_with_adapter)
add_executable(update_cost_own EXCLUDE_FROM_ALL UpdateCost.cpp)
target_link_libraries(update_cost_own PRIVATE svdsbtl_internals)
