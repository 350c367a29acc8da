"""Our own parsers on random files of known content, whole and damaged, and on large files that hold nothing of use."""

import gzip
import random
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from .. import core
from .measure import in_new_process, reference, report

ROUNDS, SIZE = 2000, 250_000
_MODEL = b"earth_gravity_constant 3.986004415E+14\nradius 6378136.3\nmax_degree 360\nend_of_head\n"
_STARTS = (b"", b"lat,lon,H\n46.1,7.1,", b"lat lon H\n46.1 7.1 ", b"begin_of_head\nnrows = ", _MODEL[:30], _MODEL)
_FILLERS = (b"9", b"1,", b"1 ", b" ", b"\n", b'"', b'" ', b"(", b"1.", b"1\xc2\xb0 ", b"a", b"-", b"!\n")
_READERS: dict[str, Callable[[Path], object]] = {
    "tables": core.read_points,
    "rock tables": core.RockTable.read,
    "grids": core.import_grid,
    "models": core.read_model,
}


def _seconds(reader: str, path: Path) -> tuple[float, str]:
    """The CPU time until it is read or refused, and the kind of the refusal."""
    start, kind = time.process_time(), ""
    try:
        _READERS[reader](path)
    except core.InputError as error:
        kind = error.kind
    return time.process_time() - start, kind


def _slowest_junk(reader: str, folder: Path) -> float:
    times = []
    for start in _STARTS:
        for filler in _FILLERS:
            (folder / "junk.txt").write_bytes(start + filler * (SIZE // len(filler)) + b"x")
            times.append(_seconds(reader, folder / "junk.txt")[0])
    return max(times)


def run() -> None:
    files, faulty = reference("text_files"), 0
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for parser, make in files.PARSERS.items():
            outcomes, faults, _ = files.fuzz(make, random.Random(1), folder, ROUNDS)
            report(parser, f"{outcomes['read']} read, {outcomes['refused']} refused, {len(faults)} faults")
            faulty += len(faults)
            for fault, content in faults[:3]:
                report(f"  {fault[:58]}", repr(content[:400]))
        for reader in _READERS:
            seconds, peak = in_new_process(partial(_slowest_junk, reader, folder))
            report(
                f"{reader}: the slowest of {len(_STARTS) * len(_FILLERS)} files of 250 kB of junk",
                f"{seconds:.1f} s, {peak:.2f} GB",
            )
        for filler in (b"\n", b"gfc 0 0 1.0 0.0\n", b"trnd 2 0 0.0 0.0\n"):
            packed = gzip.compress(filler * (SIZE // len(filler)))
            (folder / "a.gz").write_bytes(gzip.compress(_MODEL) + packed * (8_000_000_000 // SIZE))
            (seconds, kind), peak = in_new_process(partial(_seconds, "models", folder / "a.gz"))
            report(f"8 GB of {filler.decode()!r}, packed", f"{kind} after {seconds:.1f} s, {peak:.2f} GB")
    if faulty:
        raise SystemExit(f"{faulty} files were misread, or raised another error than InputError.")
