"""Telling one job from another by the values of its inputs."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from types import BuiltinFunctionType, FunctionType

import numpy as np

from .folders import source_digest


def fingerprint(*things: object) -> str:
    """Of anything that can be sent to a worker, and of this version of the core."""
    digest = hashlib.sha256(source_digest().encode())
    for piece in _pieces(things):
        digest.update(piece.encode() + b"\0" if isinstance(piece, str) else piece)
    return digest.hexdigest()


def _pieces(thing: object) -> Iterator[str | memoryview]:
    if thing is None or isinstance(thing, (str, bytes, int, float)):
        yield repr(thing)
    elif isinstance(thing, np.ndarray) and not thing.dtype.hasobject:
        yield f"{thing.dtype.str}{thing.shape}"
        yield np.ravel(thing).view(np.uint8).data
    elif isinstance(thing, (type, FunctionType, BuiltinFunctionType)):
        yield f"{thing.__module__}.{thing.__qualname__}"
    elif isinstance(thing, (list, tuple, dict, Iterator)):
        members = list(thing.items() if isinstance(thing, dict) else thing)
        yield f"[{len(members)}"
        for member in members:
            yield from _pieces(member)
    else:
        yield from _pieces(thing.__reduce_ex__(4))
