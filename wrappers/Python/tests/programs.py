"""What the tests that start other programs share."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import svdsbtl

ROOT = Path(__file__).resolve().parents[3]
# The package that the tests import is <build>/python/svdsbtl.
BUILD = Path(os.environ.get("SVDSBTL_BUILD_DIR") or Path(svdsbtl._core.__file__).parents[2])


def run(*command, status=0, env=None, timeout=900, **options):
    """Run a command to its end, which must have this status. `env` adds to the environment; None removes a variable."""
    settings = {**os.environ, "PYTHONPATH": str(Path(svdsbtl._core.__file__).parents[1]), **(env or {})}
    settings = {name: str(value) for name, value in settings.items() if value is not None}
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, env=settings, timeout=timeout, check=False, **options
    )
    assert done.returncode == status, f"{command} ended with {done.returncode}\n{done.stdout}\n{done.stderr}"
    return done


def python(*arguments, **options):
    return run(sys.executable, *arguments, **options)


def script(folder, text, name="script.py"):
    path = folder / name
    path.write_text(textwrap.dedent(text), encoding="utf-8")
    return path


def compile_client(compiler, source, program, *flags):
    """Compile one file against the library in the build folder."""
    library = next(path for path in (BUILD / "libsvdsbtl.a", BUILD / "libsvdsbtl.so") if path.exists())
    libraries = [library, f"-Wl,-rpath,{BUILD}", "-lstdc++", "-lm", "-lz", "-ldl", "-pthread"]
    run(compiler, *flags, "-Wall", "-Werror", f"-I{ROOT / 'include'}", source, "-o", program, *libraries)
