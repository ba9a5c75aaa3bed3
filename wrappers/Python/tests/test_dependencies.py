"""How the build finds its dependencies, or downloads them.

Every URL here is a local file or a server of the test's own. The archives hold one header each: it is dev/cross that
builds the whole library from full ones.
"""

import hashlib
import http.server
import re
import shutil
import socket
import threading

import pytest
from programs import ROOT, python, run

# Where each release keeps the header by which it is known.
HEADERS = {
    "eigen": "Eigen/SVD",
    "boost": "include/boost/math/tools/toms748_solve.hpp",
    "highway": "hwy/highway.h",
    "msgpack": "include/msgpack.hpp",
    "json": "include/nlohmann/json.hpp",
    "fmt": "include/fmt/core.h",
    "zlib": "zlib.h",
}
PROJECT = """
cmake_minimum_required(VERSION 3.20)
project(user LANGUAGES C)
include({root}/externals/Dependencies.cmake)
get_target_property(folders svdsbtl_headers INTERFACE_INCLUDE_DIRECTORIES)
get_target_property(definitions svdsbtl_headers INTERFACE_COMPILE_DEFINITIONS)
message("folders: ${{folders}}\\ndefinitions: ${{definitions}}\\nzlib: ${{svdsbtl_zlib}}")
"""


def write(path, text=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def digest(path, algorithm="SHA256"):
    return f"{algorithm}={hashlib.new(algorithm.lower(), path.read_bytes()).hexdigest()}"


def without_network(folder):
    """Settings under which no pinned URL can be reached for, whatever the test does."""
    return {f"SVDSBTL_{name}_URL": (folder / "missing.tar").as_uri() for name in HEADERS}


class Project:
    """A CMake project that does nothing but ask for the dependencies."""

    def __init__(self, folder):
        self.folder = folder
        self.unpacked = folder / "build/externals"
        write(folder / "CMakeLists.txt", PROJECT.format(root=ROOT))

    def configure(self, status=0, **settings):
        defined = [f"-D{name}={value}" for name, value in (without_network(self.folder) | settings).items()]
        command = ["cmake", "-S", self.folder, "-B", self.folder / "build", "-USVDSBTL_*", "--no-warn-unused-cli"]
        return run(*command, *defined, status=status, env={"no_proxy": "*"}).stderr

    def archive(self, name, kind="gztar", files=None):
        for file in files or [HEADERS[name]]:
            write(self.folder / "releases" / name / f"{name}-1.0" / file, file)
        return self.folder / shutil.make_archive(self.folder / name, kind, self.folder / "releases" / name)

    def without_eigen(self, url, hash="SHA256=00", status=1, **settings):
        settings |= {"SVDSBTL_eigen_URL": url, "SVDSBTL_eigen_HASH": hash}
        return self.configure(status, SVDSBTL_eigen_INCLUDE_DIR=self.folder, **settings)


@pytest.fixture(scope="module")
def shared_project(tmp_path_factory):
    return Project(tmp_path_factory.mktemp("project"))


@pytest.fixture
def project(shared_project):
    """The same one each time, so that CMake examines the compiler once."""
    for folder in (shared_project.unpacked, shared_project.folder / "releases"):
        shutil.rmtree(folder, ignore_errors=True)
    return shared_project


def test_every_download_has_a_version_and_a_hash():
    text = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "externals").iterdir())
    pins = re.findall(r"dependency\((\w+) .*MINIMUM \S+ PINNED (\S+)\n +URL (https:\S+)\n +HASH SHA(\d+)=(\w+)\n", text)
    assert {name for name, *_ in pins} == set(HEADERS)
    assert len(pins) == text.count("https://")
    for _, version, url, bits, digits in pins:
        assert version in url
        assert 4 * len(digits) == int(bits)


def test_system_copies_come_first(project):
    assert "zlib: ZLIB::ZLIB" in project.configure()
    assert not project.unpacked.exists()


def test_every_dependency_can_come_from_an_archive(project):
    archives = {name: project.archive(name, {"eigen": "bztar", "fmt": "zip"}.get(name, "gztar")) for name in HEADERS}
    archives["boost"] = project.archive("boost", files=["include/boost/math/tools/is_standalone.hpp"])
    settings = {"SVDSBTL_DEPENDENCIES": "download"}
    for name, archive in archives.items():
        settings[f"SVDSBTL_{name}_URL"] = archive if name == "json" else archive.as_uri()
        settings[f"SVDSBTL_{name}_HASH"] = digest(archive, "SHA512" if name == "boost" else "SHA256")
    printed = project.configure(**settings)
    folders = re.search("folders: (.*)", printed)[1].split(";")
    assert len(folders) == len(HEADERS)
    assert all(folder.startswith(str(project.unpacked)) for folder in folders)
    assert all((project.unpacked / name / header).exists() for name, header in HEADERS.items())
    assert "BOOST_MATH_STANDALONE" in printed
    assert "Z_PREFIX" in printed
    assert "ZLIB::ZLIB" not in printed

    for archive in archives.values():
        archive.unlink()
    assert project.configure(**settings) == printed  # nothing is fetched twice


def test_an_archive_with_a_wrong_hash_is_not_unpacked(project):
    archive = project.archive("eigen")
    # With no hash of the user's own, the pinned one holds for any URL.
    printed = project.without_eigen(archive.as_uri(), hash="")
    assert "SHA256 hash is wrong" in printed
    assert "expected 8bb7280b" in printed
    assert digest(archive).removeprefix("SHA256=") in printed
    assert list(project.unpacked.iterdir()) == []
    assert "must be SHA256=digits" in project.without_eigen(archive, hash=digest(archive, "MD5"))


def test_an_archive_of_something_else_is_refused(project):
    archive = project.archive("fmt")
    assert "it has no ./Eigen/SVD" in project.without_eigen(archive, digest(archive))


@pytest.mark.parametrize(
    ("name", "file", "text", "version"),
    [
        (
            "eigen",
            "Eigen/src/Core/util/Macros.h",
            "EIGEN_WORLD_VERSION 3,EIGEN_MAJOR_VERSION 3,EIGEN_MINOR_VERSION 9",
            "3.3.9",
        ),
        ("boost", "boost/version.hpp", "BOOST_VERSION 106600", "1.66.0"),
        ("fmt", "fmt/core.h", "FMT_VERSION 80101", "8.1.1"),
    ],
)
def test_an_old_system_copy_is_passed_over(project, tmp_path, name, file, text, version):
    write(tmp_path / HEADERS[name].removeprefix("include/"))
    write(tmp_path / file, "".join(f"#define {definition}\n" for definition in text.split(",")))
    old = {f"SVDSBTL_{name}_INCLUDE_DIR": tmp_path}
    assert f"or later ({tmp_path} has {version})" in project.configure(1, SVDSBTL_DEPENDENCIES="system", **old)

    archive = project.archive(name)
    printed = project.configure(**old, **{f"SVDSBTL_{name}_URL": archive, f"SVDSBTL_{name}_HASH": digest(archive)})
    assert f"folders: {project.unpacked / name}" in printed


def test_a_server_that_refuses_or_is_silent_is_tried_once(project):
    with socket.socket() as server:
        server.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{server.getsockname()[1]}/eigen.tar.gz"
        assert "apt-get install libeigen3-dev\n" in project.without_eigen(url)
        server.listen()
        assert "Timeout" in project.without_eigen(url, SVDSBTL_DOWNLOAD_TIMEOUT=1)
        server.setblocking(False)
        server.accept()[0].close()
        pytest.raises(BlockingIOError, server.accept)


def test_a_slow_download_is_not_cut_short(project):
    archive = project.archive("eigen")
    content = archive.read_bytes()

    class Slow(http.server.BaseHTTPRequestHandler):
        first = True

        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            if Slow.first:
                Slow.first = False
                self.wfile.write(content[:10])
                self.rfile.read()  # until the client's time is up
            else:
                self.wfile.write(content)

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Slow) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/eigen.tar.gz"
        project.without_eigen(url, digest(archive), status=0, SVDSBTL_DOWNLOAD_TIMEOUT=1)
        server.shutdown()
    assert (project.unpacked / "eigen/Eigen/SVD").exists()


def test_pip_with_nothing_installed_and_no_network_names_the_packages(tmp_path):
    nothing = {"CMAKE_FIND_ROOT_PATH": tmp_path, "CMAKE_FIND_ROOT_PATH_MODE_INCLUDE": "ONLY"}
    defined = [
        f"--config-settings=cmake.define.{name}={value}"
        for name, value in (nothing | without_network(tmp_path)).items()
    ]
    command = ["-m", "pip", "wheel", "--no-deps", "--no-build-isolation", "--no-index", "--wheel-dir", tmp_path]
    done = python(*command, *defined, ROOT, status=1, env={"SKBUILD_BUILD_DIR": tmp_path / "build"})
    printed = done.stdout + done.stderr
    packages = "libeigen3-dev libboost-dev libhwy-dev libmsgpack-cxx-dev nlohmann-json3-dev libfmt-dev zlib1g-dev"
    assert f"apt-get install {packages}\n" in printed
    assert "Eigen 3.4.0 or later (not installed)" in printed
    assert printed.count("Fetching") == 1
    assert len(printed.splitlines()) < 80
