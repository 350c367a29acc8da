"""How much of the wording of real geological maps gets a density."""

import csv
import json
import random
import re
from collections import Counter

from ..core import RockTable
from .measure import SHARED, report, timed

_SEED = 15
_NO_ROCK = re.compile(r"|(water|ice|snow|glaciers?|bodies|and|unknown|no data|unmapped|[ ,])+|wb|ig|nd", re.IGNORECASE)
"""Decided without the reader, which could otherwise excuse itself. The last three are GLiM's codes for the same."""


def wordings() -> tuple[list[str], list[str]]:
    """The distinct wordings that were at hand while the vocabulary was written, and the third that was held out."""
    folder = SHARED / "data/other"
    maps = json.loads((folder / "lithology_names.json").read_text(encoding="utf-8"))
    with (folder / "swisstopo_Litho_Bed.csv").open(encoding="utf-8-sig") as file:
        texts = sorted({row["GERMAN"] for row in csv.DictReader(file)}.union(*maps.values()))
    held_out = set(random.Random(_SEED).sample(texts, len(texts) // 3))
    return [text for text in texts if text not in held_out], sorted(held_out)


def _share(count: int, total: int) -> str:
    return f"{count} of {total}, {100 * count / total:.1f} %"


def run() -> None:
    seen, held_out = wordings()
    table = RockTable.read()
    readings, seconds = timed(lambda: {text: table.interpret(text) for text in seen + held_out})
    for label, texts in (("Two thirds at hand", seen), ("The third held out", held_out), ("All", seen + held_out)):
        rocks = [text for text in texts if not _NO_ROCK.fullmatch(text)]
        for kind, some in (("rock wordings", rocks), ("all wordings", texts)):
            report(f"{label}: {kind} with a density", _share(sum(bool(readings[t].rock) for t in some), len(some)))
        report(f"{label}: how surely", str(dict(Counter(readings[text].confidence for text in rocks).most_common())))
    report("Not counted as rocks", ", ".join(repr(text) for text in sorted(readings) if _NO_ROCK.fullmatch(text)))
    report("Reading them all", f"{seconds:.2f} s")
