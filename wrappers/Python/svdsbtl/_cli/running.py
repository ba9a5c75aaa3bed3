"""svdsbtl run"""

import importlib.util
import os
import runpy
import sys
from argparse import Namespace

from .. import install


def run(arguments: Namespace) -> int:
    """Set sys.argv and sys.path as Python would for the program, and run it as __main__."""
    name = arguments.program[0]
    home = os.getcwd() if arguments.is_module else os.path.dirname(os.path.realpath(name))
    if not getattr(sys.flags, "safe_path", sys.flags.isolated):
        sys.path[0] = home
    sys.argv = arguments.program
    install(tables=arguments.tables)
    if not (importlib.util.find_spec(name.partition(".")[0]) if arguments.is_module else os.path.exists(name)):
        print(f'svdsbtl run: there is no {"module" if arguments.is_module else "file"} "{name}"', file=sys.stderr)
        return 2
    if arguments.is_module:
        runpy.run_module(name, run_name="__main__", alter_sys=True)
    else:
        runpy.run_path(name, run_name="__main__")
    return 0
