"""Files in the cache, each with a checksum, so that a damaged or misplaced one is never used."""

from __future__ import annotations

import hashlib
import uuid
from pathlib import Path

_CHECKSUM_BYTES = hashlib.sha256().digest_size


def _checksum(file: Path, content: bytes | memoryview) -> bytes:
    digest = hashlib.sha256(f"{file.parent.name}/{file.name}".encode())
    digest.update(content)
    return digest.digest()


def write_sealed(file: Path, content: bytes | memoryview) -> None:
    """The checksum follows the content. The file appears whole or not at all, even if two programs write it."""
    draft = file.with_name(f"{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("wb") as stream:
            stream.write(content)
            stream.write(_checksum(file, content))
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)


def read_sealed(file: Path) -> bytes | None:
    """The whole file, or None if it is missing or damaged. Formats that know their own end ignore the checksum."""
    try:
        stored = file.read_bytes()
    except OSError:
        return None
    return stored if _checksum(file, memoryview(stored)[:-_CHECKSUM_BYTES]) == stored[-_CHECKSUM_BYTES:] else None
