"""Names for the types of arrays that the core passes around, and two helpers for them."""

from typing import Any

import numpy as np

# The names are for the reader. numpy's stricter annotations differ too much between the supported releases.
Floats = np.ndarray[Any, np.dtype[Any]]
Integers = np.ndarray[Any, np.dtype[Any]]
Flags = np.ndarray[Any, np.dtype[Any]]


def as_list(values: Floats) -> list[Any]:
    """The values as Python's own. Some releases of numpy declare that ``tolist`` may return no list."""
    return values.tolist()


def groups(labels: Integers) -> list[Integers]:
    """The indices of each label that occurs, in rising order of label and of index."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(order) else []
