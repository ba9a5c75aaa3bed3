target_sources(test_robustness PRIVATE ${CMAKE_CURRENT_LIST_DIR}/Support.cpp)
target_link_libraries(test_robustness PRIVATE ZLIB::ZLIB ${CMAKE_DL_LIBS})
target_compile_definitions(test_robustness PRIVATE MOCK_REFPROP_ROOT="${mock_root}")
if(TARGET mock_refprop)
  add_dependencies(test_robustness mock_refprop)
endif()

# dev/sanitize sets SVDSBTL_SANITIZE to "address" or "thread". It builds the library twice, so it saves what it can.
if(SVDSBTL_SANITIZE)
  target_precompile_headers(svdsbtl PRIVATE <algorithm> <array> <atomic> <cmath> <functional> <map> <memory> <optional>
    <stdexcept> <string> <vector>)
  # This file is nearly all Eigen, which takes a minute to instrument.
  set_source_files_properties(${PROJECT_SOURCE_DIR}/src/Numerics/SVDBuilder.cpp TARGET_DIRECTORY svdsbtl PROPERTIES
    SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS "-g0;-fno-sanitize=all;-fno-sanitize-coverage=inline-8bit-counters,pc-table")
  set(needed_address Wild)
  set(needed_thread Thread)
  set_property(TARGET test_robustness PROPERTY SOURCES
    ${CMAKE_CURRENT_LIST_DIR}/Support.cpp ${CMAKE_CURRENT_LIST_DIR}/${needed_${SVDSBTL_SANITIZE}}Tests.cpp)
  target_compile_options(test_robustness PRIVATE -O0)
  if(TARGET svdsbtl_catch_main)
    target_compile_options(svdsbtl_catch_main PRIVATE -O0 -g0 -fno-sanitize=all)
  endif()
  get_property(cache_folders TEST robustness PROPERTY ENVIRONMENT)
  add_test(NAME wild COMMAND test_robustness [wild],[traps])
  set_property(TEST wild PROPERTY ENVIRONMENT ${cache_folders})
endif()
