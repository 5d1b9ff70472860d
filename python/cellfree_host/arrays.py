"""Between frames and the values that the user's functions see and give."""
from __future__ import annotations

import reprlib
from typing import Any

import numpy as np

from .channel import Array

TYPES = {"f": "float64", "i": "float64", "u": "float64", "b": "bool", "c": "complex128"}


class BadValue(TypeError):
    """The user gave something that is no array of numbers."""

    def __init__(self, value: Any) -> None:
        shown = " ".join(reprlib.repr(value).split())
        super().__init__(f"{shown} of {value.dtype}" if hasattr(value, "dtype") else shown)


def unpack(header: Any, body: bytearray) -> list[Array]:
    """Views of the body."""
    arrays, offset = [], 0
    for each in header["arrays"]:
        view: Any = np.ndarray(each["shape"], each["type"], body, offset)
        arrays.append(Array(each["group"], each["name"], view))
        offset += view.nbytes + -view.nbytes % 8
    return arrays


def to_value(view: Any) -> Any:
    # A copy is aligned, and so is summed in the same order everywhere.
    return view.copy() if view.ndim else view.item()


def to_array(value: Any, is_kept: bool = False) -> Any:
    """What is kept is a copy, and stays whole numbers where it can."""
    if hasattr(value, "detach"):  # A tensor of PyTorch's.
        value = value.detach().cpu()
    try:
        array = np.asarray(value)
    except (TypeError, ValueError):
        raise BadValue(value) from None
    if array.dtype.kind not in TYPES:
        raise BadValue(value)
    if is_kept and array.dtype.kind in "iu" and (array.astype("int32") == array).all():
        return array.astype("int32")
    return array.astype(TYPES[array.dtype.kind], copy=is_kept)


def read_one(result: Any) -> list[Array]:
    return [Array("returned", "", to_array(result))]


def read_pair(result: Any) -> list[Array]:
    if not isinstance(result, (tuple, list)) or len(result) != 2:
        raise BadValue(result)
    return read_one(result[0]) + read_one(result[1])


def read_names(result: Any, output: str = "") -> list[Array]:
    if not hasattr(result, "items"):
        raise BadValue(result)
    arrays = []
    for name, value in result.items():
        if isinstance(value, dict) and not output:
            arrays += read_names(value, str(name))
        elif value is not None:
            arrays.append(Array("returned", str(name), to_array(value), output))
    return arrays


FORMS: dict[str, tuple[Any, str]] = {
    "array": (read_one, "numbers in rows of one length, or None"),
    "pair": (read_pair, "two arrays"),
    "names": (read_names, "a dict of numbers by name"),
}
"""For each form of result: what reads it, and what it must be."""
