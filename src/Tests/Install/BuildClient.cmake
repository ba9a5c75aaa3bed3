# A script for `cmake -P`. `way` is one of:
#   installed      install the library that is already built
#   other_linkage  build and install it as shared if that one is static, or the reverse
#   subdirectory   take it in by add_subdirectory
set(work ${build}/install-tests/${way})
set(client ${source}/src/Tests/Install/client)
file(REMOVE_RECURSE ${work})
set(ENV{COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY} ${build}/test-cache/SVDTables)
set(ENV{COOLPROP_ALTERNATIVE_TABLES_DIRECTORY} ${build}/test-cache/Tables)

function(run)
  execute_process(COMMAND ${ARGV} COMMAND_ECHO STDOUT COMMAND_ERROR_IS_FATAL ANY)
endfunction()

# Builds a project with the settings of the main build.
function(make project folder)
  set(names CMAKE_BUILD_TYPE CMAKE_C_COMPILER CMAKE_CXX_COMPILER CMAKE_CXX_COMPILER_LAUNCHER CMAKE_CXX_FLAGS SVDSBTL_WERROR)
  load_cache(${build} READ_WITH_PREFIX main_ CMAKE_GENERATOR ${names})
  foreach(name IN LISTS names)
    list(APPEND settings "-D${name}=${main_${name}}")
  endforeach()
  run(${CMAKE_COMMAND} -S ${project} -B ${folder} -G ${main_CMAKE_GENERATOR} --no-warn-unused-cli ${settings} ${ARGN})
  run(${CMAKE_COMMAND} --build ${folder} --parallel 2)
endfunction()

function(try_client folder)
  make(${client} ${folder} ${ARGN})
  run(${CMAKE_CTEST_COMMAND} --test-dir ${folder} --output-on-failure --no-tests=error)
endfunction()

set(library_build ${build})
if(NOT way STREQUAL "installed")
  # A copy that is built at the same relative place as the original finds its objects in ccache.
  set(copy ${work}/svdsbtl)
  foreach(part IN ITEMS CMakeLists.txt LICENSE THIRD_PARTY_NOTICES cmake dev externals include src wrappers)
    file(COPY ${source}/${part} DESTINATION ${copy})
  endforeach()
  set(library_build ${copy}/build)
endif()

if(way STREQUAL "subdirectory")
  try_client(${library_build} -DSVDSBTL_SOURCE=${copy})
  return()
endif()

if(way STREQUAL "other_linkage")
  load_cache(${build} READ_WITH_PREFIX main_ BUILD_SHARED_LIBS)
  if(main_BUILD_SHARED_LIBS)
    make(${copy} ${library_build} -DBUILD_SHARED_LIBS=OFF)
  else()
    make(${copy} ${library_build} -DBUILD_SHARED_LIBS=ON)
  endif()
endif()

# The tree must work after a move, and without the sources that it came from.
set(prefix ${work}/prefix)
run(${CMAKE_COMMAND} --install ${library_build} --prefix ${work}/first-place --component svdsbtl)
file(RENAME ${work}/first-place ${prefix})
file(REMOVE_RECURSE ${work}/svdsbtl)

foreach(notice IN ITEMS LICENSE THIRD_PARTY_NOTICES)
  run(${CMAKE_COMMAND} -E compare_files ${source}/${notice} ${prefix}/share/doc/svdsbtl/${notice})
endforeach()

# The dependencies' headers are on this machine's include path, so the compiler would not miss them.
file(GLOB_RECURSE headers ${prefix}/*.h)
foreach(header IN LISTS headers)
  file(STRINGS ${header} foreign REGEX "^# *include *[<\"](Eigen|boost|msgpack|nlohmann|fmt|hwy|zlib)")
  if(foreign)
    message(FATAL_ERROR "${header} needs a header that clients do not have: ${foreign}")
  endif()
endforeach()

try_client(${work}/client -DCMAKE_PREFIX_PATH=${prefix})

# The manual's examples, through pkg-config and without the C++ compiler.
file(GLOB_RECURSE pc_file ${prefix}/svdsbtl.pc)
cmake_path(GET pc_file PARENT_PATH pc_folder)
set(ENV{PKG_CONFIG_PATH} ${pc_folder})
function(ask_pkg_config answer)
  execute_process(COMMAND pkg-config ${ARGN} svdsbtl OUTPUT_VARIABLE words COMMAND_ERROR_IS_FATAL ANY)
  separate_arguments(words UNIX_COMMAND ${words})
  set(${answer} ${words} PARENT_SCOPE)
endfunction()

function(try_example language file)
  file(READ ${source}/Web/guides/c-and-fortran.md manual)
  string(REGEX MATCH "```${language}\n([^`]*)```" example "${manual}")
  file(WRITE ${work}/${file} "${CMAKE_MATCH_1}")
  ask_pkg_config(flags --cflags --libs)
  execute_process(COMMAND ${ARGN} ${file} -o example ${flags} -Wl,-rpath,${pc_folder}/..
    WORKING_DIRECTORY ${work} COMMAND_ERROR_IS_FATAL ANY)
  execute_process(COMMAND ${work}/example OUTPUT_VARIABLE printed COMMAND_ERROR_IS_FATAL ANY)
  # Steam at 3 MJ/kg and 1 MPa.
  if(NOT printed MATCHES "^ *549\\.12")
    message(FATAL_ERROR "The ${language} example printed: ${printed}")
  endif()
endfunction()

load_cache(${work}/client READ_WITH_PREFIX client_ CMAKE_C_COMPILER CMAKE_Fortran_COMPILER)
ask_pkg_config(module --variable=fortran_module)
try_example(c example.c ${client_CMAKE_C_COMPILER})
try_example(fortran example.f90 ${client_CMAKE_Fortran_COMPILER} ${module})
