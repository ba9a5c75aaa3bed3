"""The checks that keep the tree in its layers, and the digest of its code that every cache key holds."""

import re
import shutil

import pytest
from programs import BUILD, ROOT, python, run

CHECK = ROOT / "dev/tools/check_layers.py"


def write(root, files):
    for name, content in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(content)


def test_the_tree_keeps_to_its_layers():
    python(CHECK)


@pytest.mark.parametrize(
    ("files", "complaint"),
    [
        ({"src/Thermo/A.cpp": '#include "Cache/B.h"', "src/Cache/B.h": ""}, "Thermo may not use"),
        ({"src/Thermo/A.cpp": '#  include "../Cache/B.h"', "src/Cache/B.h": ""}, "Thermo may not use"),
        ({"src/Grids/A.h": "#include <CoolProp/B.h>", "include/CoolProp/B.h": ""}, "Grids may not use"),
        ({"src/Tiles/Lookup/A.h": '#include "Tiles/Build/B.h"', "src/Tiles/Build/B.h": ""}, "Lookup may not use"),
        ({"include/CoolProp/A.h": '#include "Support/B.h"', "src/Support/B.h": ""}, "is installed"),
        ({"src/Elsewhere/A.h": ""}, "in no layer"),
        ({f"src/Cache/{n}.h": "" for n in range(15)}, "15 source files"),
        ({f"include/CoolProp/{n % 5}/{n}.h": "" for n in range(46)}, "46 headers"),
    ],
)
def test_the_check_of_the_layers_can_fail(tmp_path, files, complaint):
    write(tmp_path, files)
    assert complaint in python(CHECK, tmp_path, status=1).stderr


def digest_in(build):
    return re.search(r'"([0-9a-f]{16})"', (build / "generated/CodeDigest.cpp").read_text())[1]


def test_the_digest_follows_the_code_at_build_time_and_nothing_else(tmp_path):
    copy, build = tmp_path / "other place", tmp_path / "build"
    for folder in ("cmake", "externals", "include", "src", "dev/fluids", "wrappers/Fortran"):
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("Tests"))
    shutil.copy(ROOT / "CMakeLists.txt", copy)
    for path in (*copy.rglob("*.h"), *copy.rglob("*.cpp")):
        path.write_bytes(path.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    run("cmake", "-G", "Ninja", "-S", copy, "-B", build, "-DSVDSBTL_INSTALL=OFF")

    def digest_after_editing(name=None):
        if name:
            with (copy / name).open("a") as file:
                file.write("// edited\n")
        run("cmake", "--build", build, "--target", "generated/CodeDigest.cpp")
        return digest_in(build)

    assert digest_after_editing() == digest_in(BUILD)
    assert digest_after_editing("include/CoolProp/CoolProp.h") == digest_in(BUILD)
    seen = {digest_in(BUILD)}
    edited = ["src/Tiles/Build/ErrorBudget.h", "src/Sources/IF97/Coefficients.h", "include/CoolProp/svd/Chebyshev.h"]
    seen.update(map(digest_after_editing, edited))
    assert len(seen) == 1 + len(edited)
