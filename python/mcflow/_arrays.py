"""From what callers pass to the arrays that the library reads, without losing a digit."""

import math
import operator
import sys
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Array: TypeAlias = NDArray[Any]
Option: TypeAlias = bool | int | float | str

INT32, INT64 = np.dtype(np.int32), np.dtype(np.int64)
FLOAT32, FLOAT64 = np.dtype(np.float32), np.dtype(np.float64)
# The value that stands for no limit in each of the library's types.
UNLIMITED = {INT32: 2**31 - 1, INT64: 2**63 - 1, FLOAT32: math.inf, FLOAT64: math.inf}
# Doubles hold every whole number below this size.
EXACT_WHOLES = 2**53


class Sparse(Protocol):
    """Any of scipy's sparse arrays and matrices."""

    def tocoo(self) -> Any: ...


def is_sparse(value: object) -> bool:
    # A caller who has a sparse matrix has imported scipy, so we need not.
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def read(name: str, values: Any) -> Array:
    """An array of numbers, of any type. A list keeps its exact values."""
    if type(values) is not np.ndarray and np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries")
    array = np.asarray(values)
    if isinstance(values, list | tuple | float) and array.dtype == FLOAT64:
        if array.size == 0:
            return array.astype(INT32)
        # numpy rounds large integers that stand beside floats, and infinity does not make
        # integers into floats.
        if np.fmax.reduce(np.abs(array), axis=None) >= EXACT_WHOLES:
            return np.array(values, dtype=object)
    if array.dtype.kind not in "biufO":
        raise TypeError(f"{name} must hold integers or floats, not {array.dtype}")
    return array


def read_optional(name: str, values: Any) -> Array | None:
    return None if values is None else read(name, values)


def common_type(*arrays: Array | None, limit: Array | None = None) -> np.dtype[Any]:
    """Doubles if any array has floats, int32 if that holds all of their types, and else int64.

    Infinity among the integers of `limit` means no limit. Elsewhere it is a float, which the
    library then refuses in its own words.
    """
    given = [array for array in (*arrays, limit) if array is not None]
    if any(_has_floats(array, is_limit=array is limit) for array in given):
        return FLOAT64
    # A single number must not make us copy the arrays beside it.
    is_narrow = (
        np.can_cast(array.dtype, INT32) or (array.ndim == 0 and abs(array.item()) < 2**30)
        for array in given
    )
    return INT32 if all(is_narrow) else INT64


def _has_floats(array: Array, is_limit: bool) -> bool:
    if array.dtype.kind != "O":
        return array.dtype.kind == "f"
    others = (item for item in array.flat if not hasattr(item, "__index__"))
    return any(not is_limit or item != math.inf for item in others)


def converted(name: str, array: Array, dtype: DTypeLike, is_limit: bool = False) -> Array:
    """The same numbers in `dtype`, or an error that names the first one that would change.

    With `is_limit`, infinity and the largest int32 or int64 keep their meaning of no limit.
    """
    dtype = np.dtype(dtype)
    if array.dtype == dtype:
        return array
    if not is_limit:
        return _exact_copy(name, array, dtype)
    is_unlimited = array == math.inf
    if array.dtype.kind in "iO":
        is_unlimited |= array == UNLIMITED.get(array.dtype.newbyteorder("="), UNLIMITED[INT64])
    result = _exact_copy(name, np.where(is_unlimited, np.zeros((), array.dtype), array), dtype)
    result[is_unlimited] = UNLIMITED[dtype]
    return result


def _exact_copy(name: str, array: Array, dtype: np.dtype[Any]) -> Array:
    if array.dtype.kind == "O":
        items = [_exact_item(item, dtype) for item in array.flat]
        if None not in items:
            return np.array(items, dtype).reshape(array.shape)
        first = items.index(None)
    else:
        with np.errstate(invalid="ignore", over="ignore"):
            result = array.astype(dtype)
        if array.size == 0 or (array.dtype.itemsize <= 4 and np.can_cast(array.dtype, dtype)):
            return result
        # numpy compares in doubles, which is exact for all but large numbers. Python checks those.
        doubtful = (result != array) | (result >= EXACT_WHOLES) | (result <= -EXACT_WHOLES)
        places = np.flatnonzero(doubtful).tolist()
        lossy = (place for place in places if _exact_item(array.flat[place], dtype) is None)
        if (first := next(lossy, -1)) < 0:
            return result
    index = ", ".join(map(str, np.unravel_index(first, array.shape)))
    place = f"{name}[{index}]" if index else name
    raise ValueError(f"{place} is {array.flat[first]}, which {dtype} cannot hold exactly")


def _exact_item(item: Any, dtype: np.dtype[Any]) -> float | None:
    """The item as a Python number that `dtype` holds, if there is one."""
    if isinstance(item, np.generic):
        item = item.item()
    try:
        number = float(item) if dtype.kind == "f" else int(item)
    except (TypeError, ValueError, OverflowError):
        return None
    if dtype.kind == "f":
        # The library refuses NaN itself, and names the arc.
        return number if number == item or math.isnan(number) else None
    most = UNLIMITED[dtype]
    return number if number == item and -most - 1 <= number <= most else None


def vector(
    name: str, array: Array, dtype: DTypeLike, length: int | None, is_limit: bool = False
) -> Array:
    """One run of memory. A single number stands for all `length` entries."""
    if array.ndim > 1:
        raise ValueError(f"{name} must have one dimension, not {array.ndim}")
    array = converted(name, array, dtype, is_limit)
    if array.ndim == 0:
        return np.full(1 if length is None else length, array, dtype)
    if length is not None and len(array) != length:
        raise ValueError(f"{name} has {len(array)} entries, not {length}")
    return array if array.flags.c_contiguous and array.flags.aligned else array.copy()


def optional_vector(
    name: str, array: Array | None, dtype: DTypeLike, length: int | None, is_limit: bool = False
) -> Array | None:
    return None if array is None else vector(name, array, dtype, length, is_limit)


def indices(name: str, values: ArrayLike, dtype: DTypeLike = INT32) -> Array:
    """The numbers of nodes or arcs."""
    array = read(name, values)
    if array.dtype.kind == "b":
        raise TypeError(f"{name} must hold numbers, not a mask; pass numpy.flatnonzero(mask)")
    return vector(name, array, dtype, None)


def node_count(nodes: int | None, tail: Array, head: Array, supply: Array | None = None) -> int:
    """The count that was given, or else the number of supplies, or else enough for every arc."""
    if nodes is not None:
        if operator.index(nodes) < 0:
            raise ValueError(f"nodes is {nodes}; a count cannot be negative")
        return operator.index(nodes)
    if supply is not None and supply.ndim > 0:
        return len(supply)
    return int(max(tail.max(initial=-1), head.max(initial=-1))) + 1


def settings(options: dict[str, Option]) -> list[tuple[str, str]]:
    """Keyword arguments as the library's options: `time_limit=5` is `time-limit=5`."""
    return [(name.replace("_", "-"), _word(value)) for name, value in options.items()]


def _word(value: Option) -> str:
    if isinstance(value, bool | np.bool_):
        return "on" if value else "off"
    return str(value)
