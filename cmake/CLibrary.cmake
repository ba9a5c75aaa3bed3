# libsvdsbtl_c: the library's own objects, linked as a shared library that exports only the functions of
# include/svdsbtl/svdsbtl.h. No C++ name is visible, so it can share a process with any CoolProp.
set(c_header ${PROJECT_SOURCE_DIR}/include/svdsbtl/svdsbtl.h)
set(c_folder ${PROJECT_BINARY_DIR}/c-library)

# Xcode links no target that has only objects.
file(CONFIGURE OUTPUT ${c_folder}/Empty.cpp CONTENT "")
add_library(svdsbtl_c SHARED ${c_folder}/Empty.cpp $<TARGET_OBJECTS:svdsbtl>)
add_library(svdsbtl::svdsbtl_c ALIAS svdsbtl_c)
get_target_property(c_dependencies svdsbtl LINK_LIBRARIES)
target_link_libraries(svdsbtl_c PRIVATE ${c_dependencies})
set_target_properties(svdsbtl_c PROPERTIES WINDOWS_EXPORT_ALL_SYMBOLS OFF
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

# A client may use the headers of CoolProp itself, so its include path must not lead to ours of the same names.
configure_file(${c_header} ${c_folder}/include/svdsbtl/svdsbtl.h COPYONLY)
target_include_directories(svdsbtl_c INTERFACE $<BUILD_INTERFACE:${c_folder}/include>)

# The linker chooses the exports, since the objects are compiled once for every library that holds them.
if(WIN32 OR CYGWIN)
  # A module-definition file takes no wildcard. In the header, only a function's declaration starts like this.
  file(READ ${c_header} c_functions)
  string(REGEX MATCHALL "\n[a-z][a-z *]* svdsbtl_[a-z_]+\\(" c_functions "${c_functions}")
  list(TRANSFORM c_functions REPLACE ".* (svdsbtl_[a-z_]+)\\(" "  \\1\n")
  string(CONCAT c_exports "EXPORTS\n" ${c_functions})
  file(CONFIGURE OUTPUT ${c_folder}/exports.def CONTENT "${c_exports}")
  target_sources(svdsbtl_c PRIVATE ${c_folder}/exports.def)
elseif(APPLE)
  file(CONFIGURE OUTPUT ${c_folder}/exports.txt CONTENT "_svdsbtl_*\n")
  target_link_options(svdsbtl_c PRIVATE "LINKER:-exported_symbols_list,${c_folder}/exports.txt" LINKER:-dead_strip)
else()
  file(CONFIGURE OUTPUT ${c_folder}/exports.map CONTENT "{ global: svdsbtl_*; local: *; };\n")
  # The tables are never freed, so a library that was unloaded and loaded again would hold them twice.
  target_link_options(svdsbtl_c PRIVATE "LINKER:--version-script=${c_folder}/exports.map" LINKER:-z,nodelete)
endif()

# A program that links this target compiles the backend for CoolProp, with its own CoolProp's headers.
set(adapter ${PROJECT_SOURCE_DIR}/wrappers/CoolProp/SVDSBTLAdapter.cpp)
add_library(svdsbtl_coolprop_adapter INTERFACE)
add_library(svdsbtl::coolprop_adapter ALIAS svdsbtl_coolprop_adapter)
set_target_properties(svdsbtl_coolprop_adapter PROPERTIES EXPORT_NAME coolprop_adapter)
target_sources(svdsbtl_coolprop_adapter INTERFACE $<BUILD_INTERFACE:${adapter}>)
target_compile_features(svdsbtl_coolprop_adapter INTERFACE cxx_std_17)
target_link_libraries(svdsbtl_coolprop_adapter INTERFACE svdsbtl_c)

# This follows Install.cmake, and uses its folders. A wheel holds the Python package alone.
if(SVDSBTL_INSTALL AND NOT SKBUILD)
  install(TARGETS svdsbtl_c EXPORT svdsbtl INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(FILES ${c_header} DESTINATION ${header_folder})
  target_sources(svdsbtl_coolprop_adapter INTERFACE $<INSTALL_INTERFACE:${data_folder}/SVDSBTLAdapter.cpp>)
  install(TARGETS svdsbtl_coolprop_adapter EXPORT svdsbtl)
  install(FILES ${adapter} DESTINATION ${data_folder})
  configure_file(${CMAKE_CURRENT_LIST_DIR}/svdsbtl_c.pc.in svdsbtl_c.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/svdsbtl_c.pc DESTINATION ${pkgconfig_folder})
endif()

if(SVDSBTL_TESTS)
  add_subdirectory(wrappers/CoolProp/tests)
endif()
