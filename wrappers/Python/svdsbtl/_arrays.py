"""The calls that take anything array-like, and convert it for the compiled batch."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._units import refuse_units

FloatArray = NDArray[np.float64]


def _numbers(name: str, values: ArrayLike | None, *, from_text: bool = False) -> NDArray[Any]:
    refuse_units(values)
    array = np.asarray(values)
    if from_text and array.dtype.kind in "US":
        array = array.astype(np.float64)
    if values is None or array.dtype.kind not in "biufO":
        raise TypeError(f"The values of {name} must be real numbers, not {'None' if values is None else array.dtype}")
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.nan, array)
    return array


def _flat(array: NDArray[Any], shape: tuple[int, ...]) -> FloatArray:
    whole = array if array.shape == shape else np.broadcast_to(array, shape)
    return np.require(whole, np.float64, ["C", "A"]).reshape(-1)


def evaluate(
    state: _core.AbstractState,
    outputs: str | Sequence[str],
    name1: str,
    values1: ArrayLike,
    name2: str,
    values2: ArrayLike,
    strict: bool,
) -> FloatArray | tuple[FloatArray, ...]:
    names = [outputs] if isinstance(outputs, str) else list(outputs)
    first, second = _numbers(name1, values1), _numbers(name2, values2)
    shape = np.broadcast_shapes(first.shape, second.shape)
    first, second = _flat(first, shape), _flat(second, shape)
    out = np.empty((first.size, len(names)))
    _core.evaluate_arrays(state, names, name1, first, name2, second, out, strict)
    columns = tuple(column.reshape(shape) for column in out.T)
    return columns[0] if isinstance(outputs, str) else columns


def props(
    outputs: str | Sequence[str],
    name1: str,
    values1: ArrayLike | None,
    name2: str,
    values2: ArrayLike | None,
    fluid: str,
) -> float | FloatArray:
    first, second = _numbers(name1, values1, from_text=True), _numbers(name2, values2, from_text=True)
    if isinstance(outputs, str) and first.ndim == second.ndim == 0:
        return _core.props(outputs, name1, float(first), name2, float(second), fluid)
    try:
        shape = np.broadcast_shapes(first.shape, second.shape)
    except ValueError:
        sizes = (" by ".join(map(str, values.shape)) for values in (first, second))
        raise TypeError(f"{name1} has {next(sizes)} values but {name2} has {next(sizes)}") from None
    names = [outputs] if isinstance(outputs, str) else list(outputs)
    first, second = _flat(first, shape), _flat(second, shape)
    out = np.empty((first.size, len(names)))
    _core.props_arrays(names, name1, first, name2, second, out, fluid)
    if len(shape) > 1:
        return out.reshape(shape if len(names) == 1 else (*shape, len(names)))
    return out.reshape(-1) if 1 in out.shape or first.size == 0 else out
