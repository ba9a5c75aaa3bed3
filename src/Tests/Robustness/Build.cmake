set(support ${CMAKE_CURRENT_LIST_DIR}/Support.cpp)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  list(APPEND support ${CMAKE_CURRENT_LIST_DIR}/Linux.cpp)
else()
  list(FILTER tests EXCLUDE REGEX "/(Cache|Exit|Limit)Tests.cpp$")
  # These alone need no stand-in for REFPROP, and so no Fortran compiler.
  add_test(NAME platform COMMAND test_robustness [platform])
endif()
set_property(TARGET test_robustness PROPERTY SOURCES ${tests} ${support})

# How the program starts itself: each word of the emulator's command is followed by a bar.
list(TRANSFORM CMAKE_CROSSCOMPILING_EMULATOR APPEND "|" OUTPUT_VARIABLE emulator)
list(JOIN emulator "" emulator)
set_property(SOURCE ${CMAKE_CURRENT_LIST_DIR}/PlatformTests.cpp PROPERTY COMPILE_DEFINITIONS
  THIS_PROGRAM="$<TARGET_FILE:test_robustness>" EMULATOR="${emulator}")
target_link_libraries(test_robustness PRIVATE ${svdsbtl_zlib} ${CMAKE_DL_LIBS})
target_compile_definitions(test_robustness PRIVATE MOCK_REFPROP_ROOT="${mock_root}")
if(TARGET mock_refprop)
  add_dependencies(test_robustness mock_refprop)
endif()

# dev/sanitize sets SVDSBTL_SANITIZE to "address" or "thread". It builds the library twice, so it saves what it can.
if(SVDSBTL_SANITIZE)
  # This file is nearly all Eigen, which takes a minute to instrument.
  set_source_files_properties(${PROJECT_SOURCE_DIR}/src/Numerics/SVDBuilder.cpp TARGET_DIRECTORY svdsbtl PROPERTIES
    SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS "-g0;-fno-sanitize=all;-fno-sanitize-coverage=inline-8bit-counters,pc-table")
  set(needed_address Wild)
  set(needed_thread Thread)
  set_property(TARGET test_robustness PROPERTY SOURCES
    ${support} ${CMAKE_CURRENT_LIST_DIR}/${needed_${SVDSBTL_SANITIZE}}Tests.cpp)
  target_compile_options(test_robustness PRIVATE -O0)
  if(TARGET svdsbtl_catch_main)
    target_compile_options(svdsbtl_catch_main PRIVATE -O0 -g0 -fno-sanitize=all)
  endif()
  get_property(cache_folders TEST robustness PROPERTY ENVIRONMENT)
  add_test(NAME wild COMMAND test_robustness [wild],[traps])
  set_property(TEST wild PROPERTY ENVIRONMENT ${cache_folders})
endif()
