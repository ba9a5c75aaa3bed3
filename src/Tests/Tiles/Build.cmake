# Object files are linked whole, so any reference from the lookup to the builder is an error here.
set(left_out "/src/(Tiles/Build|Grids|Interface)/|/SVDBuilder")
add_executable(lookup_alone ${CMAKE_CURRENT_LIST_DIR}/LookupAlone.cpp
  "$<FILTER:$<TARGET_OBJECTS:svdsbtl>,EXCLUDE,${left_out}>")
target_include_directories(lookup_alone PRIVATE . ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(lookup_alone PRIVATE svdsbtl_headers svdsbtl_catch ${svdsbtl_zlib} Threads::Threads ${CMAKE_DL_LIBS})
add_dependencies(lookup_alone svdsbtl)

add_test(NAME lookup_alone_cache COMMAND test_tiles [.fill])
add_test(NAME lookup_alone COMMAND lookup_alone)
set_tests_properties(lookup_alone_cache PROPERTIES FIXTURES_SETUP filled_cache)
set_tests_properties(lookup_alone PROPERTIES FIXTURES_REQUIRED filled_cache)
set_tests_properties(lookup_alone_cache lookup_alone PROPERTIES
  ENVIRONMENT COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY=${cache}/lookup-alone)
