find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir
  OUTPUT_VARIABLE pybind11_hint OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(pybind11 2.10 CONFIG REQUIRED HINTS ${pybind11_hint})

pybind11_add_module(svdsbtl_python NO_EXTRAS src/Check.cpp src/Host.cpp src/Module.cpp src/StateType.cpp)
target_link_libraries(svdsbtl_python PRIVATE svdsbtl_internals)
if(CMAKE_CXX_COMPILER_LAUNCHER MATCHES "ccache$")
  # pip puts pybind11 in a new folder for every build, and a header's path is part of ccache's key.
  file(COPY ${pybind11_INCLUDE_DIR}/pybind11 DESTINATION ${CMAKE_CURRENT_BINARY_DIR}/headers)
  target_include_directories(svdsbtl_python SYSTEM BEFORE PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/headers)
endif()
# Stock CoolProp, with the same C++ names, may be loaded in the same process. A DLL hides them unasked.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  target_link_options(svdsbtl_python PRIVATE LINKER:--exclude-libs,ALL)
elseif(APPLE)
  target_link_options(svdsbtl_python PRIVATE LINKER:-exported_symbol,_PyInit__core)
endif()

# With PYTHONPATH=<build>/python, the package runs from the checkout.
set(package ${PROJECT_BINARY_DIR}/python/svdsbtl)
set_target_properties(svdsbtl_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY $<1:${package}>)
if(SKBUILD)
  install(TARGETS svdsbtl_python DESTINATION svdsbtl COMPONENT python)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/include DESTINATION svdsbtl COMPONENT python)
else()
  file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/svdsbtl
    svdsbtl/*.py svdsbtl/*.pyi svdsbtl/*.bib svdsbtl/py.typed)
  foreach(module IN LISTS modules)
    get_filename_component(folder ${package}/${module} DIRECTORY)
    file(MAKE_DIRECTORY ${folder})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/svdsbtl/${module} ${package}/${module} SYMBOLIC COPY_ON_ERROR)
  endforeach()
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/include ${package}/include SYMBOLIC RESULT link_status)
  if(NOT link_status EQUAL 0)
    file(COPY ${PROJECT_SOURCE_DIR}/include DESTINATION ${package})
  endif()
endif()
