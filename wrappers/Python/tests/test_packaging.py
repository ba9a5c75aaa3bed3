"""The package as users get it: from a wheel, from the sdist and from git, each in a new virtual environment.

pip builds in its own isolated environment, as it does for users, so these tests need the package index. They compile
next to nothing if ccache holds the main build: the flags and the build folder's depth are the same.
"""

import os
import re
import shutil
import tarfile
import venv
import zipfile

import pytest
from programs import BUILD, ROOT, python, run

OWN_JOB = """
import svdsbtl.CoolProp
print(svdsbtl.CoolProp.PropsSI("P", "T", 500, "D", 838.025, "Water"))
"""
STOCK_JOB = """
import CoolProp, CoolProp.CoolProp as CP
print(CoolProp.__version__, CoolProp.__file__, CP.PropsSI("D", "T", 300, "P", 1e7, "CO2"),
      CP.PropsSI("D", "T", 300, "P", 1e5, "Methane[0.5]&Ethane[0.5]"), CP.HAPropsSI("W", "T", 300, "P", 1e5, "R", 0.5))
"""


def settings_of_the_main_build():
    """The compiler's name matters too: the wheel's build would take Python's, g++, which ccache tells from c++."""
    cache = dict(re.findall(r"^(\w+):\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(encoding="utf-8"), re.MULTILINE))
    return {
        "PYTHONPATH": None,
        "PIP_DISABLE_PIP_VERSION_CHECK": "1",
        "CXX": cache["CMAKE_CXX_COMPILER"],
        "CMAKE_CXX_COMPILER_LAUNCHER": cache.get("CMAKE_CXX_COMPILER_LAUNCHER"),
        "CMAKE_ARGS": f"-DSVDSBTL_WERROR={cache['SVDSBTL_WERROR']}",
        "SKBUILD_BUILD_DIR": "build-wheel",
    }


BUILDING = settings_of_the_main_build()


class Environment:
    """A new virtual environment, with a home folder of its own and nothing of the checkout on its path."""

    def __init__(self, folder):
        self.folder = folder
        venv.create(folder / "venv", symlinks=True)
        self.python = folder / "venv/bin/python"
        self.settings = dict.fromkeys(name for name in os.environ if name.startswith(("COOLPROP_", "PYTHON")))
        self.settings |= {"PYTHONPATH": None, "HOME": folder}

    def install(self, requirement):
        python("-m", "pip", "--python", self.python, "install", "--no-compile", requirement, env=BUILDING)

    def run(self, *command):
        return run(*command, env=self.settings, cwd=self.folder).stdout

    def check_main_job(self):
        """The check that a release makes of each wheel, from a copy outside the checkout."""
        self.run(self.python, shutil.copy(ROOT / "dev/tools/check_wheel.py", self.folder))
        command = self.folder / "venv/bin/svdsbtl"
        assert "Passed" in self.run(command, "check", "IF97::Water", "-p", "HP", "-g", "state", "-n", "2000")
        assert re.search(r"\.CoolProp/SVDTables: 3 files.*\n +Water +IF97", self.run(command, "info"))


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A git repository of the tree as it stands, committed or not."""
    folder = tmp_path_factory.mktemp("repository")
    git = [
        "git",
        f"--git-dir={folder / '.git'}",
        "-c",
        "user.name=test",
        "-c",
        "user.email=",
        "-c",
        "commit.gpgsign=no",
    ]
    run("git", "init", folder)
    run(*git, f"--work-tree={ROOT}", "add", "--all", cwd=ROOT)
    run(*git, "commit", "--no-verify", "--message", "The tree under test", cwd=folder)
    run(*git, "reset", "--hard", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(repository, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    python("-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, repository, env=BUILDING)
    (path,) = folder.glob("*.whl")
    return path


@pytest.fixture(scope="module")
def manylinux_wheel(wheel, tmp_path_factory):
    """The wheel as a release would publish it. auditwheel fails if it fits no manylinux policy."""
    folder = tmp_path_factory.mktemp("manylinux")
    run("auditwheel", "repair", "--wheel-dir", folder, wheel)
    (path,) = folder.glob("*.whl")
    return path


def test_auditwheel_has_no_library_to_add(manylinux_wheel):
    assert "-manylinux_2_" in manylinux_wheel.name
    with zipfile.ZipFile(manylinux_wheel) as archive:
        assert [name for name in archive.namelist() if ".libs/" in name] == []


def test_release_builds_wheels_for_six_platforms():
    workflow = (ROOT / ".github/workflows/release.yml").read_text(encoding="utf-8")
    expected = {
        "linux": {"manylinux_x86_64", "manylinux_aarch64"},
        "windows": {"win_amd64", "win_arm64"},
        "macos": {"macosx_x86_64", "macosx_arm64"},
    }
    for platform, tags in expected.items():
        archs = re.findall(rf"platform: {platform}, arch: (\w+)", workflow)
        listing = ["--print-build-identifiers", "--platform", platform, "--archs", ",".join(archs), ROOT]
        assert {name.partition("-")[2] for name in run("cibuildwheel", *listing).stdout.split()} == tags


def test_notices_name_all_that_is_compiled_in():
    notices = (ROOT / "THIRD_PARTY_NOTICES").read_text(encoding="utf-8")
    libraries = re.findall(r"TITLE (\S+)", (ROOT / "externals/Dependencies.cmake").read_text(encoding="utf-8"))
    assert len(libraries) >= 7
    for library in [*libraries, "pybind11"]:
        assert f"\n{library}\n{'-' * len(library)}\n" in notices
    (of_the_data,) = re.findall("Copyright .*", (ROOT / "dev/fluids/README.md").read_text(encoding="utf-8"))
    assert of_the_data in notices


def test_wheel_runs_alone_and_leaves_stock_coolprop_as_it_was(manylinux_wheel, tmp_path, capsys):
    environment = Environment(tmp_path)
    environment.install(manylinux_wheel)
    environment.check_main_job()
    no_plots = run(tmp_path / "venv/bin/svdsbtl", "plot", "atlas", "Water", env=environment.settings, status=2)
    assert "pip install matplotlib" in no_plots.stderr

    environment.install("CoolProp==8.0.0")
    exec(STOCK_JOB, {})
    expected = capsys.readouterr().out.split()
    # With both in one process, svdsbtl loaded first and used last.
    found = environment.run(environment.python, "-c", f"import svdsbtl\n{STOCK_JOB}\n{OWN_JOB}").split()
    assert found[1].startswith(str(tmp_path))
    assert [found[0], *found[2:5]] == [expected[0], *expected[2:]]
    assert float(found[5]) == pytest.approx(10.0003858e6, rel=1e-8)  # IAPWS R6-95(2018), Table 7


def test_wheel_holds_our_package_alone_and_needs_no_development_library(wheel, tmp_path):
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
        archive.extractall(tmp_path)
    assert [name for name in names if not re.match(r"svdsbtl(/|-[^/]+\.dist-info/)", name)] == []
    assert {"svdsbtl/py.typed", "svdsbtl/_core.pyi", "svdsbtl/_redirect/shim/CoolProp.py"} <= set(names)
    assert {"svdsbtl/include/CoolProp/AbstractState.h", "svdsbtl/references.bib"} <= set(names)
    (extension,) = tmp_path.glob("svdsbtl/*.so")
    dynamic = run("readelf", "--dynamic", extension, env={"LC_ALL": "C"}).stdout
    needed = set(re.findall(r"\(NEEDED\).*\[(lib[^.]+)", dynamic))
    assert "libc" in needed
    assert needed <= {"libc", "libm", "libdl", "libpthread", "libgcc_s", "libstdc++", "libz"}
    assert "PATH)" not in dynamic


def test_sdist_builds_and_runs(repository, tmp_path):
    python("-m", "build", "--sdist", "--no-isolation", "--outdir", tmp_path, repository, env=BUILDING)
    (sdist,) = tmp_path.glob("*.tar.gz")
    with tarfile.open(sdist) as archive:
        assert [name for name in archive.getnames() if re.search(r"\.(o|a|so|pyc)$", name)] == []
        assert f"{sdist.name.removesuffix('.tar.gz')}/THIRD_PARTY_NOTICES" in archive.getnames()
    environment = Environment(tmp_path)
    environment.install(sdist)
    environment.check_main_job()


def test_install_from_git_runs(repository, tmp_path):
    environment = Environment(tmp_path)
    environment.install(f"git+{repository.as_uri()}")
    environment.check_main_job()
