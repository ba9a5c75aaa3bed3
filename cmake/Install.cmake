# The library, its headers, the Fortran module's source, a CMake package and a pkg-config file. The installed tree can
# be moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# In a folder of their own, the headers cannot clash with those of CoolProp itself.
set(header_folder ${CMAKE_INSTALL_INCLUDEDIR}/svdsbtl)
set(data_folder ${CMAKE_INSTALL_DATADIR}/svdsbtl)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/svdsbtl)
set(pkgconfig_folder ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME svdsbtl)
install(TARGETS svdsbtl EXPORT svdsbtl INCLUDES DESTINATION ${header_folder})
install(DIRECTORY include/ DESTINATION ${header_folder})
install(FILES ${svdsbtl_FORTRAN_MODULE} DESTINATION ${data_folder})
install(FILES LICENSE THIRD_PARTY_NOTICES DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/svdsbtl)

install(EXPORT svdsbtl NAMESPACE svdsbtl:: FILE svdsbtlTargets.cmake DESTINATION ${package_folder})
configure_package_config_file(cmake/svdsbtlConfig.cmake.in svdsbtlConfig.cmake
  INSTALL_DESTINATION ${package_folder} PATH_VARS data_folder NO_CHECK_REQUIRED_COMPONENTS_MACRO)
# A program written against an earlier 0.x release compiles against this one, so a request for that release finds it.
write_basic_package_version_file(svdsbtlConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/svdsbtlConfig.cmake ${PROJECT_BINARY_DIR}/svdsbtlConfigVersion.cmake
  DESTINATION ${package_folder})

# Each folder as pkg-config should see it: relative to the .pc file.
cmake_path(ABSOLUTE_PATH pkgconfig_folder BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE pc_origin)
foreach(folder IN ITEMS CMAKE_INSTALL_LIBDIR header_folder data_folder)
  cmake_path(ABSOLUTE_PATH ${folder} BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE pc_${folder})
  cmake_path(RELATIVE_PATH pc_${folder} BASE_DIRECTORY ${pc_origin})
endforeach()
if(library_type STREQUAL "STATIC_LIBRARY")
  set(pc_libraries ${CMAKE_DL_LIBS} ${cxx_runtime})
  if(svdsbtl_zlib)
    list(PREPEND pc_libraries z)
  endif()
  list(TRANSFORM pc_libraries PREPEND -l REGEX "^[^-/]")
  list(JOIN pc_libraries " " pc_libraries)
  string(APPEND pc_libraries " -pthread")
endif()
configure_file(cmake/svdsbtl.pc.in svdsbtl.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/svdsbtl.pc DESTINATION ${pkgconfig_folder})
