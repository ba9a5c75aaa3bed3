add_library(fuzz_targets OBJECT ${CMAKE_CURRENT_LIST_DIR}/TextTargets.cpp ${CMAKE_CURRENT_LIST_DIR}/CacheTarget.cpp)
target_link_libraries(fuzz_targets PUBLIC svdsbtl_internals ${svdsbtl_zlib})

target_link_libraries(test_fuzz PRIVATE fuzz_targets)
target_compile_definitions(test_fuzz PRIVATE FUZZ_CORPUS="${CMAKE_CURRENT_LIST_DIR}/corpus")

# These need Clang and an instrumented library, which dev/sanitize provides.
if(SVDSBTL_SANITIZE STREQUAL "address")
  foreach(target factory options derivative fluid cache)
    add_executable(fuzz_${target} ${CMAKE_CURRENT_LIST_DIR}/Main.cpp)
    target_compile_definitions(fuzz_${target} PRIVATE FUZZ_TARGET=${target})
    target_link_libraries(fuzz_${target} PRIVATE fuzz_targets)
    target_link_options(fuzz_${target} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()
