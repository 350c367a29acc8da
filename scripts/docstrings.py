"""The core's docstrings as Markdown. griffe reads them from the source, so they are the same under any Python."""

import re
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any

import griffe

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"

_CODE = re.compile(r"(``.+?``|`.+?`)")


@cache
def core_package() -> Any:
    return griffe.load("core", search_paths=[ROOT], allow_inspection=False)


def sections(thing: Any, kind: str) -> list[Any]:
    """The contents of one kind of section in a docstring of Google's style, such as "text" or "parameters"."""
    if not thing.docstring:
        return []
    parsed = griffe.parse_google(thing.docstring, warnings=False, returns_multiple_items=False)
    return [section.value for section in parsed if section.kind.value == kind]


def meanings(thing: Any, kind: str) -> dict[str, str]:
    """What the "parameters" or the "attributes" mean, by name. One entry may serve several, as "x, y: ..." does."""
    found: dict[str, str] = {}
    for entry in (entry for section in sections(thing, kind) for entry in section):
        # griffe takes the second name of an attribute's entry for its type.
        names = f"{entry.name} {entry.annotation}" if entry.name.endswith(",") else entry.name
        found |= dict.fromkeys(re.findall(r"\w+", names), one_line(entry.description))
    return found


def one_line(text: str) -> str:
    return " ".join(text.split())


def as_markdown(text: str) -> str:
    """One line, in which the signs of a formula are not taken for emphasis, links or tags."""
    pieces = _CODE.split(one_line(text))
    pieces[::2] = [re.sub(r"[*<\[~\\]|(?<!\w)_|_(?!\w)", r"\\\g<0>", piece) for piece in pieces[::2]]
    pieces[1::2] = [f"`{piece.strip('`')}`" for piece in pieces[1::2]]
    return re.sub(r"\bdocs/(\w+\.md)", r"[\g<0>](\1)", "".join(pieces))


def paragraphs(text: str) -> list[str]:
    """Lines of Markdown. Indented lines are equations, and keep their layout."""
    lines = []
    for block in filter(str.strip, text.split("\n\n")):
        if block.startswith("- "):
            lines += [*(f"- {as_markdown(item)}" for item in block[2:].split("\n- ")), ""]
            continue
        for is_equation, run in groupby(block.strip("\n").splitlines(), key=lambda line: line.startswith("    ")):
            if is_equation:
                lines += ["```text", *(line[4:] for line in run), "```", ""]
            else:
                lines += [as_markdown(" ".join(run)), ""]
    return lines


def table(head: tuple[str, ...], rows: list[tuple[str, ...]]) -> list[str]:
    """Lines of Markdown; none if there are no rows."""
    if not rows:
        return []
    lines = ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in (head, *rows)]
    return [lines[0], "|" + "---|" * len(head), *lines[1:], ""]
