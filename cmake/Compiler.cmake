# What each compiler needs.
if(MSVC)
  # Before Visual Studio 2022, a string literal ends at 64 kB, and the mixtures' records are longer.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "MSVC" AND MSVC_VERSION LESS 1930)
    message(FATAL_ERROR "svdsbtl needs Visual Studio 2022 or later. This compiler is ${CMAKE_CXX_COMPILER_VERSION}.")
  endif()
  # The sources are standard C++ in UTF-8, and Eigen makes more sections than a default object file holds.
  add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:/utf-8;/permissive-;/Zc:__cplusplus;/bigobj>")
  add_compile_definitions(_CRT_SECURE_NO_WARNINGS NOMINMAX)
  return()
endif()

# With GCC 12, -O3 makes the kernels 15 % larger, and the steam batch takes no fewer instructions.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
# Without errno, sqrt is one instruction. No result changes.
add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra;-fno-math-errno>")
if(SVDSBTL_WERROR)
  add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Werror>")
endif()

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_PROCESSOR STREQUAL "aarch64")
  # Or every function that returns a std::pair of doubles draws a note that GCC 9 passed it differently.
  add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Wno-psabi>")
endif()

if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # Windows aligns the stack to 16 bytes, but GCC keeps AVX vectors there with instructions that need 32 or 64 (GCC bug
  # 54412). This has the assembler use the unaligned forms.
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-Wa,-muse-unaligned-vector-move SVDSBTL_HAS_UNALIGNED_MOVES)
  if(NOT SVDSBTL_HAS_UNALIGNED_MOVES)
    message(FATAL_ERROR "With MinGW's GCC, svdsbtl needs binutils 2.38 or later: its AVX kernels would crash otherwise.")
  endif()
  add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Wa,-muse-unaligned-vector-move,-mbig-obj>")
endif()
