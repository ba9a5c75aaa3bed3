target_include_directories(test_${folder} PRIVATE ${PROJECT_SOURCE_DIR}/dev)
