"""Telling one job from another by the values of its inputs."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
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
        recipe = thing.__reduce_ex__(4)
        yield from _pieces(
            recipe if isinstance(recipe, str) else [*recipe[:2], _given(thing, *recipe[2:3]), *recipe[3:]]
        )
        yield from _pieces(getattr(thing, "content_digest", None))


def _given(thing: object, state: object = None) -> object:
    """Without what the thing has computed from the rest, which depends on how it has been used."""
    if not isinstance(state, dict):
        return state
    return {name: one for name, one in state.items() if not isinstance(getattr(type(thing), name, 0), cached_property)}


def file_digest(file: Path) -> str:
    digest = hashlib.sha256()
    with file.open("rb") as stream:
        while block := stream.read(1 << 22):
            digest.update(block)
    return digest.hexdigest()
