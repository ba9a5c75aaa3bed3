# A stand-in for an installation of REFPROP, with a library in each of the three styles of symbol.
set(mock_root ${PROJECT_BINARY_DIR}/mock-refprop)
set(mock_source ${CMAKE_CURRENT_LIST_DIR}/MockREFPROP.F90)
target_compile_definitions(test_sources_refprop PRIVATE MOCK_REFPROP_ROOT="${mock_root}")
target_link_libraries(test_sources_refprop PRIVATE ${CMAKE_DL_LIBS})

add_test(NAME sources_refprop_warm COMMAND test_sources_refprop [.warm])
set_tests_properties(sources_refprop PROPERTIES FIXTURES_SETUP refprop_cache)
set_tests_properties(sources_refprop_warm PROPERTIES FIXTURES_REQUIRED refprop_cache)

# A toolchain file may name the compiler.
find_program(SVDSBTL_GFORTRAN NAMES ${CMAKE_Fortran_COMPILER} gfortran)
if(NOT SVDSBTL_GFORTRAN)
  message(WARNING "Without gfortran the REFPROP tests have no library to load, and will fail.")
  return()
endif()
file(COPY ${CMAKE_CURRENT_LIST_DIR}/fluids DESTINATION ${mock_root})

function(svdsbtl_mock_refprop name)
  set(library ${mock_root}/${name}${CMAKE_SHARED_LIBRARY_SUFFIX})
  file(MAKE_DIRECTORY ${mock_root}/modules/${name})
  add_custom_command(OUTPUT ${library} DEPENDS ${mock_source} ${CMAKE_CURRENT_LIST_DIR}/MockFlash.inc VERBATIM
    COMMAND ${SVDSBTL_GFORTRAN} -O1 -shared -fPIC -J ${mock_root}/modules/${name} ${ARGN} ${mock_source} -o ${library})
  target_sources(test_sources_refprop PRIVATE ${library})
endfunction()

if(WIN32)
  set(mock_name REFPRP64)
else()
  set(mock_name librefprop)
endif()
svdsbtl_mock_refprop(${mock_name})
# For other test programs.
add_custom_target(mock_refprop DEPENDS ${mock_root}/${mock_name}${CMAKE_SHARED_LIBRARY_SUFFIX})
add_dependencies(test_sources_refprop mock_refprop)
svdsbtl_mock_refprop(lower -fno-underscoring -DVERSION_9_1_0)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # Fortran's own symbols are in lower case, so the linker adds the mixed-case ones and hides the rest.
  file(STRINGS ${mock_source} routines REGEX "^subroutine ")
  list(TRANSFORM routines REPLACE "^subroutine ([A-Za-z0-9]+).*" "\\1")
  set(aliases "")
  foreach(routine IN LISTS routines)
    string(TOLOWER ${routine} lower)
    list(APPEND aliases -Wl,--defsym=${routine}=${lower}_)
  endforeach()
  file(CONFIGURE OUTPUT ${mock_root}/mixed.map CONTENT "{ global: [A-Z]*; local: *; };\n")
  svdsbtl_mock_refprop(mixed ${aliases} -Wl,--version-script=${mock_root}/mixed.map)
endif()
