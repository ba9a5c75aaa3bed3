# How a dependency is found on the system, or else downloaded. Dependencies.cmake lists them.
include(${CMAKE_CURRENT_LIST_DIR}/Download.cmake)

set(SVDSBTL_DEPENDENCIES auto CACHE STRING
  "auto: the system's copies, and downloads of the rest. system: no download. download: the pinned releases only")
set_property(CACHE SVDSBTL_DEPENDENCIES PROPERTY STRINGS auto system download)
if(NOT SVDSBTL_DEPENDENCIES MATCHES "^(auto|system|download)$")
  message(FATAL_ERROR "SVDSBTL_DEPENDENCIES is \"${SVDSBTL_DEPENDENCIES}\". Use auto, system or download.")
endif()

set(svdsbtl_dependencies "")

# Describes a dependency, in variables such as svdsbtl_eigen_URL.
#   TITLE             its name in messages
#   MINIMUM           the oldest system copy that is taken
#   PINNED URL HASH   the release to download. The user's SVDSBTL_<name>_URL and SVDSBTL_<name>_HASH come first
#   HEADER SUBFOLDER  a header by which it is known, and the include folder within the release
#   VERSION_FILES     the headers in which one release or another defines its VERSION_MACROS. A single macro holds
#                     major * PER_MAJOR + minor * 100 + patch
#   PACKAGE           for a compiled library, the name that find_package knows
#   APT BREW VCPKG    its packages
macro(svdsbtl_dependency name)
  list(APPEND svdsbtl_dependencies ${name})
  cmake_parse_arguments(svdsbtl_${name} "" "TITLE;MINIMUM;PINNED;URL;HASH;HEADER;SUBFOLDER;PER_MAJOR;PACKAGE;APT;BREW;VCPKG"
    "VERSION_FILES;VERSION_MACROS" ${ARGN})
  if(SVDSBTL_${name}_URL)
    set(svdsbtl_${name}_URL "${SVDSBTL_${name}_URL}")
  endif()
  if(SVDSBTL_${name}_HASH)
    set(svdsbtl_${name}_HASH "${SVDSBTL_${name}_HASH}")
  endif()
endmacro()

# Sets `version` to that of the headers in `folder`, or to "" if they do not state it.
function(svdsbtl_read_version name folder)
  set(definitions "")
  foreach(file IN LISTS svdsbtl_${name}_VERSION_FILES)
    if(EXISTS "${folder}/${file}")
      file(STRINGS "${folder}/${file}" lines REGEX "^# *define +[A-Z_]+ +[0-9]+")
      list(APPEND definitions "${lines}")
    endif()
  endforeach()
  set(numbers "")
  foreach(macro IN LISTS svdsbtl_${name}_VERSION_MACROS)
    if(definitions MATCHES "define +${macro} +([0-9]+)")
      list(APPEND numbers ${CMAKE_MATCH_1})
    endif()
  endforeach()
  if(numbers AND svdsbtl_${name}_PER_MAJOR)
    math(EXPR major "${numbers} / ${svdsbtl_${name}_PER_MAJOR}")
    math(EXPR minor "${numbers} % ${svdsbtl_${name}_PER_MAJOR} / 100")
    math(EXPR patch "${numbers} % 100")
    set(numbers ${major} ${minor} ${patch})
  endif()
  list(JOIN numbers . version)
  set(version "${version}" PARENT_SCOPE)
endfunction()

# Sets `folder` to the include folder of the system's copy, and `fault` to the reason that it will not do, or to "".
# It is a macro so that the targets of a package belong to the caller.
macro(svdsbtl_find_on_system name)
  if(svdsbtl_${name}_PACKAGE)
    find_package(${svdsbtl_${name}_PACKAGE} QUIET)
    set(folder "")
    if(${svdsbtl_${name}_PACKAGE}_FOUND)
      set(folder "${${svdsbtl_${name}_PACKAGE}_INCLUDE_DIRS}")
      set(version "${${svdsbtl_${name}_PACKAGE}_VERSION_STRING}")
    endif()
  else()
    find_path(SVDSBTL_${name}_INCLUDE_DIR ${svdsbtl_${name}_HEADER} PATH_SUFFIXES eigen3)
    set(folder "${SVDSBTL_${name}_INCLUDE_DIR}")
    svdsbtl_read_version(${name} "${folder}")
  endif()

  set(fault "")
  if(NOT folder)
    set(fault "not installed")
  elseif(NOT EXISTS "${folder}/${svdsbtl_${name}_HEADER}")
    set(fault "${folder} has no ${svdsbtl_${name}_HEADER}")
  elseif(version STREQUAL "")
    # Boost.Math on its own states no version, and is new enough if it can stand alone at all.
    if(NOT ("${name}" STREQUAL "boost" AND EXISTS "${folder}/boost/math/tools/is_standalone.hpp"))
      set(fault "the copy in ${folder} states no version")
    endif()
  elseif(version VERSION_LESS svdsbtl_${name}_MINIMUM)
    set(fault "${folder} has ${version}")
  endif()
endmacro()

# Stops with one message that names all that is `missing`, and how to get it.
function(svdsbtl_report_missing missing reason)
  set(lines "")
  foreach(name IN LISTS missing)
    string(APPEND lines "  ${svdsbtl_${name}_TITLE} ${svdsbtl_${name}_MINIMUM} or later (${fault_of_${name}})\n")
    foreach(manager IN ITEMS APT BREW VCPKG)
      string(APPEND packages_${manager} " ${svdsbtl_${name}_${manager}}")
    endforeach()
  endforeach()
  list(GET missing 0 first)
  # CMake prints indented lines as they are, and refills the others.
  message(FATAL_ERROR " svdsbtl needs:\n${lines} ${reason}\n Install with one of:\n"
    "  apt-get install${packages_APT}\n  brew install${packages_BREW}\n  vcpkg install${packages_VCPKG}\n"
    " Or fetch each archive elsewhere, and name its file as in -DSVDSBTL_${first}_URL=FILE.")
endfunction()

# Adds the include folder of every dependency to `target`. Sets svdsbtl_<name>_folder, and svdsbtl_<name>_downloaded.
function(svdsbtl_provide_dependencies target)
  set(missing "")
  foreach(name IN LISTS svdsbtl_dependencies)
    if(SVDSBTL_DEPENDENCIES STREQUAL "download")
      set(fault "SVDSBTL_DEPENDENCIES=download ignores the system's")
    else()
      svdsbtl_find_on_system(${name})
    endif()
    if(fault)
      list(APPEND missing ${name})
      set(fault_of_${name} "${fault}")
    elseif(NOT svdsbtl_${name}_PACKAGE)
      target_include_directories(${target} SYSTEM INTERFACE "${folder}")
    endif()
    set(svdsbtl_${name}_folder "${folder}" PARENT_SCOPE)
    set(svdsbtl_${name}_downloaded FALSE PARENT_SCOPE)
  endforeach()
  if(missing AND SVDSBTL_DEPENDENCIES STREQUAL "system")
    svdsbtl_report_missing("${missing}" "SVDSBTL_DEPENDENCIES=system allows no download.")
  endif()

  while(missing)
    list(GET missing 0 name)
    set(release "${PROJECT_BINARY_DIR}/externals/${name}")
    svdsbtl_download("${svdsbtl_${name}_URL}" "${svdsbtl_${name}_HASH}" "${release}")
    cmake_path(SET folder NORMALIZE "${release}/${svdsbtl_${name}_SUBFOLDER}")
    if(NOT failure AND NOT EXISTS "${folder}/${svdsbtl_${name}_HEADER}")
      set(failure "it has no ${svdsbtl_${name}_SUBFOLDER}/${svdsbtl_${name}_HEADER}")
    endif()
    # The first failure ends it: with no network, each of the others would fail too.
    if(failure)
      svdsbtl_report_missing("${missing}"
        "The download of ${svdsbtl_${name}_TITLE} ${svdsbtl_${name}_PINNED} failed: ${failure}\n  ${svdsbtl_${name}_URL}")
    endif()
    # It goes first, since a system folder that is used for another library may hold the copy that was too old.
    target_include_directories(${target} SYSTEM BEFORE INTERFACE "${folder}")
    set(svdsbtl_${name}_folder "${folder}" PARENT_SCOPE)
    set(svdsbtl_${name}_downloaded TRUE PARENT_SCOPE)
    list(POP_FRONT missing)
  endwhile()
endfunction()
