# The longest of all tests, so it has a process of its own and starts first.
add_test(NAME hard_fluids COMMAND test_${name} [hard])
set_tests_properties(hard_fluids PROPERTIES COST 1000
  ENVIRONMENT COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY=${cache}/SVDTables)
