"""The calls that take anything array-like, and convert it for the compiled batch."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

FloatArray = NDArray[np.float64]


def _numbers(name: str, values: ArrayLike | None) -> NDArray[Any]:
    array = np.asarray(values)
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
    first, second = _numbers(name1, values1), _numbers(name2, values2)
    if isinstance(outputs, str) and first.ndim == second.ndim == 0:
        return _core.props(outputs, name1, float(first), name2, float(second), fluid)
    if max(first.ndim, second.ndim) > 1:
        raise ValueError("PropsSI takes scalars and 1-D arrays. AbstractState.evaluate takes any shape")
    if first.size != second.size and 1 not in (first.size, second.size):
        raise TypeError(f"{name1} has {first.size} values but {name2} has {second.size}")
    names = [outputs] if isinstance(outputs, str) else list(outputs)
    count = second.size if first.size == 1 else first.size
    out = np.empty((count, len(names)))
    _core.props_arrays(names, name1, _flat(first, (count,)), name2, _flat(second, (count,)), out, fluid)
    return out.reshape(-1) if 1 in out.shape else out
