"""Stock CoolProp, loaded under another name and only when it is needed, since its import takes seconds."""

import contextlib
import importlib.util
import sys
import threading
from collections.abc import Callable, Hashable
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from .._units import refuse_units

_ALIAS = "_svdsbtl_stock_CoolProp"
_lock = threading.RLock()
_spec: ModuleSpec | None = None
_package: ModuleType | None = None
_settings: dict[Hashable, tuple[str, tuple[Any, ...]]] = {}  # to repeat on stock CoolProp once it is loaded
# A setting replaces its earlier value there, unless fluids or pairs were added in between, which it may have allowed.
_additions = 0


def find() -> None:
    """Note where stock CoolProp is, before svdsbtl takes its name."""
    global _spec, _package
    spec = importlib.util.find_spec("CoolProp")
    # A folder called CoolProp, such as a checkout, passes for a namespace package.
    _spec = spec if spec is not None and spec.origin is not None else None
    _package = sys.modules.get("CoolProp") if _spec is not None else None


def exists() -> bool:
    return _spec is not None


def folders() -> list[str]:
    return list(_spec.submodule_search_locations or []) if _spec is not None else []


def is_outside(message: object) -> bool:
    """Whether this error of svdsbtl's refuses something that only CoolProp has."""
    return "outside svdsbtl" in str(message)


def package(wanted: object) -> Any:
    """The stock package. `wanted` says what it is needed for, in the error if there is none."""
    global _package
    with _lock:
        if _spec is None:
            raise ValueError(f"{wanted}. Once CoolProp is installed (pip install CoolProp), this is passed on to it")
        if _package is None:
            _package = _load(_spec)
        version = _package.__version__
        # Constants are passed on as numbers, and other versions number them differently.
        if not version.startswith("8."):
            raise ValueError(f"{wanted}. Only CoolProp 8 can stand behind svdsbtl, and {version} is installed")
        while _settings:
            name, arguments = _settings.pop(next(iter(_settings)))
            # A key or a fluid that only svdsbtl has means nothing to it.
            with contextlib.suppress(ValueError, TypeError, RuntimeError):
                getattr(_package.CoolProp, name)(*arguments)
        return _package


def _load(found: ModuleSpec) -> ModuleType:
    spec = importlib.util.spec_from_file_location(_ALIAS, found.origin, submodule_search_locations=folders())
    if spec is None or spec.loader is None:
        raise ImportError(f"CoolProp cannot be loaded from {found.origin}")
    module = sys.modules[_ALIAS] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def c_interface() -> Any:
    """What compiled modules fetch as CoolProp.CoolProp._capi. Stock CoolProp's own State does so while it loads."""
    if not exists():
        raise AttributeError("CoolProp's compiled interface, _capi, is outside svdsbtl")
    return (sys.modules.get(f"{_ALIAS}.CoolProp") or package("_capi").CoolProp)._capi


def repeat(name: str, arguments: tuple[Any, ...]) -> None:
    """Make a setting in stock CoolProp too: now if it is loaded, or else when it is."""
    global _additions
    with _lock:
        if name.startswith(("set_config", "set_reference")):
            key = (name, arguments[0], _additions)
        elif name == "set_mixture_binary_pair_data":
            key = (name, arguments[:3], _additions)
        else:
            _additions += 1
            key = (name, None, _additions)
        _settings.pop(key, None)
        _settings[key] = (name, arguments)
        if _package is not None and _package.__version__.startswith("8."):
            package(name)


def function(module: str, name: str) -> Callable[..., Any]:
    """A function that only stock CoolProp has. It can be imported without it."""

    def forward(*arguments: Any, **keywords: Any) -> Any:
        refuse_units((arguments, keywords))
        return getattr(getattr(package(f"{name} is outside svdsbtl"), module), name)(*arguments, **keywords)

    forward.__name__ = forward.__qualname__ = name
    forward.__module__ = f"CoolProp.{module}"
    forward.__doc__ = f"Stock CoolProp's {name}."
    return forward
