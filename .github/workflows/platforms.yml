# The C++ tests on other platforms. They are too slow for every push.
name: Platforms

on:
  schedule:
    - cron: "0 3 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  cross:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 300
    steps:
      - uses: actions/checkout@v4
      - run: dev/cross

  # MSVC and Apple's Clang, with the pinned releases. The tests that need a Fortran compiler are left out.
  native:
    strategy:
      fail-fast: false
      matrix:
        runner: [windows-2022, macos-15]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 120
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - if: runner.os == 'Windows'
        run: |
          vcpkg install catch2:x64-windows
          echo "CMAKE_PREFIX_PATH=$VCPKG_INSTALLATION_ROOT/installed/x64-windows" >>"$GITHUB_ENV"
      - if: runner.os == 'macOS'
        run: brew install catch2
      - run: cmake -S . -B build -DSVDSBTL_TESTS=ON -DSVDSBTL_INSTALL=OFF -DSVDSBTL_DEPENDENCIES=download
      - run: cmake --build build --config Release --parallel 4
      - run: >-
          ctest --test-dir build --build-config Release --parallel 4 --output-on-failure
          --exclude-regex 'refprop|^robustness$'
      - run: ctest --test-dir build --build-config Release --output-on-failure --tests-regex '^platform$'
