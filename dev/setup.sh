# shellcheck shell=bash
# What the commands in dev/ share. They source it; it moves to the top of the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

build=$PWD/build
venv=$PWD/.venv
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

# Tables stay out of the home folder.
export COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY=$build/test-cache/SVDTables
export COOLPROP_ALTERNATIVE_TABLES_DIRECTORY=$build/test-cache/Tables

library_packages=(g++ cmake ninja-build libboost-dev libeigen3-dev libfmt-dev libhwy-dev libmsgpack-cxx-dev
    nlohmann-json3-dev zlib1g-dev)
test_packages=(catch2 ccache gfortran git libopenmpi-dev locales make openmpi-bin pkg-config python3-dev
    python3-venv)

step() { printf '\n== %s (%d s)\n' "$1" "$SECONDS"; }

# Installs those of the named Debian packages that are missing.
install_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "There is no apt-get here, so these packages or their equivalents are taken to be installed: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null | grep -x installed >/dev/null ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Packages are missing and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    step "Installing ${missing[*]}"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}"
}

# Makes .venv, with all that the package's build and tests need but not the package, and puts it first on the path.
enter_venv() {
    # Debian's own interpreter is the one that python3-dev and python3-venv belong to.
    [[ -x $venv/bin/pip ]] || "$(command -v /usr/bin/python3 || command -v python3)" -m venv "$venv"
    export VIRTUAL_ENV=$venv PATH=$venv/bin:$PATH
    local wanted
    wanted=$(python dev/tools/list_requirements.py && cat dev/requirements.txt)
    if [[ $wanted != "$(cat "$venv/installed.txt" 2>/dev/null)" ]]; then
        step "Installing Python packages in .venv"
        echo "$wanted" >"$venv/wanted.txt"
        python -m pip install --quiet --disable-pip-version-check --requirement "$venv/wanted.txt"
        mv "$venv/wanted.txt" "$venv/installed.txt"
    fi
}

# Configures build/ with these options, keeping the generator of a folder that already has one.
configure() {
    if command -v ccache >/dev/null; then
        export CMAKE_CXX_COMPILER_LAUNCHER=ccache  # CMakeLists.txt sets its CCACHE_BASEDIR
    fi
    CMAKE_GENERATOR=Ninja cmake -S . -B "$build" --log-level=WARNING "$@"
}

# One build serves Catch2, pytest and clang-tidy.
configure_everything() {
    install_packages "${library_packages[@]}" "${test_packages[@]}"
    enter_venv
    configure -DSVDSBTL_TESTS=ON -DSVDSBTL_DEV=ON -DSVDSBTL_PYTHON=ON -DSVDSBTL_WERROR=ON \
        -DPython_EXECUTABLE="$venv/bin/python"
}

compile() { cmake --build "$build" --parallel "$jobs" "$@"; }
