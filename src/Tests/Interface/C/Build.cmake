add_executable(shared_client ${CMAKE_CURRENT_LIST_DIR}/SharedClient.c)
set_target_properties(shared_client PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_link_libraries(shared_client PRIVATE svdsbtl_c $<$<BOOL:${UNIX}>:m>)
add_test(NAME shared_client COMMAND shared_client)
if(WIN32)
  # Windows looks for a DLL beside the program.
  add_custom_command(TARGET shared_client POST_BUILD VERBATIM
    COMMAND ${CMAKE_COMMAND} -E copy_if_different $<TARGET_FILE:svdsbtl_c> $<TARGET_FILE_DIR:shared_client>)
endif()
