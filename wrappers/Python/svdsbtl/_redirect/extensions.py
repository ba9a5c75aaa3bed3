"""A module that cimports CoolProp.State needs the C layout of stock CoolProp's class, which svdsbtl's lacks."""

import functools
from importlib.machinery import ExtensionFileLoader
from types import ModuleType


def explain_failed_cimports() -> None:
    """Cython finds that out itself, while the module loads, and blames a binary incompatibility. Say what it means."""
    load = ExtensionFileLoader.exec_module

    @functools.wraps(load)
    def exec_module(self: ExtensionFileLoader, module: ModuleType) -> None:
        try:
            load(self, module)
        except ValueError as error:
            if not (str(error).startswith("CoolProp.") and "size changed" in str(error)):
                raise
            raise ImportError(
                f"{module.__name__} is a Cython module that cimports {str(error).split()[0]}, and so cannot be "
                "redirected to svdsbtl. Run the program with plain Python, or have the module use `import` in place "
                "of `cimport`",
                name=module.__name__,
            ) from error

    ExtensionFileLoader.exec_module = exec_module  # type: ignore[method-assign]
