# 64-bit Windows through MinGW, run under Wine. The "posix" compilers are those with std::thread.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc-posix)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
set(CMAKE_Fortran_COMPILER x86_64-w64-mingw32-gfortran-posix)
set(CMAKE_CROSSCOMPILING_EMULATOR wine)

# The tests are not optimised, and so have many thousands of sections, over which GNU's archiver and linker take
# minutes. LLVM's stand in for them. The DLLs are still linked by GNU's, as a user's would be.
find_program(CMAKE_AR llvm-ar REQUIRED)
find_program(CMAKE_RANLIB llvm-ranlib REQUIRED)
set(CMAKE_EXE_LINKER_FLAGS_INIT "-fno-use-linker-plugin -B${CMAKE_CURRENT_LIST_DIR}/lld")
