# shellcheck shell=bash
# Stand-ins for the releases that externals/Dependencies.cmake pins: archives of the same layout, made from Debian's and
# PyPI's packages. A cross compiler cannot be pointed at /usr/include, and this way each build also takes the path of a
# user who has nothing installed. dev/cross sources this.

# pack NAME SUBFOLDER FILE...: makes NAME.tar in the current folder, with the files in NAME/SUBFOLDER.
pack() {
    mkdir -p "$1/$2"
    cp -r "${@:3}" "$1/$2"
    tar --create --file "$1.tar" "$1"
    rm -r "${1:?}"
}

# Unpacks Debian's source of zlib in the current folder, through package lists of its own.
fetch_zlib() {
    mkdir -p lists/partial parts
    # shellcheck disable=SC2016  # these are apt's placeholders
    apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Label: Debian' 'Created-By: Packages' |
        sort -u >sources.list
    local apt=(apt-get -qq -o Dir::Etc::SourceList="$PWD/sources.list" -o Dir::Etc::SourceParts="$PWD/parts"
        -o Dir::State::Lists="$PWD/lists" -o Dir::Cache="$PWD")
    "${apt[@]}" update
    "${apt[@]}" source --download-only zlib
    tar --extract --file zlib_*.orig.tar.*[^c]
}

# Fills a folder with the archives, and with settings.cmake, which is for `cmake -C` and names them and their hashes.
make_archives() (
    [[ -e $1/settings.cmake ]] && return
    step "Making archives of the dependencies"
    rm -rf "$1"
    mkdir -p "$1/work"
    cd "$1/work" || return
    fetch_zlib
    # Debian 12's Boost.Math is too old to stand alone.
    /usr/bin/python3 -m venv venv
    venv/bin/pip download --quiet --disable-pip-version-check --no-deps --only-binary :all: \
        cmeel-boost==1.90.0 cmeel-eigen==3.4.1
    unzip -q cmeel_boost-*.whl 'cmeel.prefix/include/boost/math/*'
    unzip -q cmeel_eigen-*.whl 'cmeel.prefix/include/*'

    cd .. || return
    pack eigen . work/cmeel.prefix/include/eigen3/Eigen
    pack boost include/boost work/cmeel.prefix/include/boost/math
    pack highway . /usr/include/hwy
    pack msgpack include /usr/include/msgpack /usr/include/msgpack.hpp
    pack json include /usr/include/nlohmann
    pack fmt include /usr/include/fmt
    pack zlib . work/zlib-*/*.[ch]
    mkdir catch
    cp -r /usr/include/catch2 catch
    rm -r work

    for archive in *.tar; do
        echo "set(SVDSBTL_${archive%.tar}_URL \"$PWD/$archive\" CACHE STRING \"\" FORCE)"
        echo "set(SVDSBTL_${archive%.tar}_HASH SHA256=$(sha256sum <"$archive" | cut -d ' ' -f 1) CACHE STRING \"\" FORCE)"
    done >settings.new
    echo 'set(SVDSBTL_DEPENDENCIES download CACHE STRING "")' >>settings.new
    echo "set(SVDSBTL_catch_INCLUDE_DIR \"$PWD/catch\" CACHE PATH \"\")" >>settings.new
    mv settings.new settings.cmake
)
