"""The core's docstrings, read from its source so that they are the same under any Python and numpy."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CORE, DOCS = ROOT / "core", ROOT / "docs"

Definition = ast.FunctionDef | ast.ClassDef

_SECTION = re.compile(r"^(Args|Attributes|Returns|Yields|Raises):\n((?:(?: +.*)?\n)*)", re.MULTILINE)
_ENTRY = re.compile(r"^    (\*{0,2}\w+(?:, \w+)*)(?: \(.*?\))?:(.*(?:\n {5,}.*)*)", re.MULTILINE)
_CODE = re.compile(r"(``.+?``|`.+?`)")


@dataclass(frozen=True)
class Docstring:
    """A docstring in Google's style: its ``text``, and the body of each section by its title."""

    text: str = ""
    sections: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, node: Definition | ast.Module) -> "Docstring":
        whole = (ast.get_docstring(node) or "") + "\n"
        return cls(_SECTION.sub("\n", whole).strip(), dict(_SECTION.findall(whole)))

    def entries(self, *titles: str) -> dict[str, str]:
        """What the sections say of each name. One entry may serve several, as "x, y: ..." does."""
        body = "".join(self.sections.get(title, "") for title in titles)
        return {name.lstrip("*"): one_line(text) for names, text in _ENTRY.findall(body) for name in names.split(", ")}


@cache
def parsed(path: Path) -> ast.Module:
    return ast.parse(path.read_text(encoding="utf-8"))


def definitions(parent: Definition | ast.Module, prefix: str = "") -> Iterator[tuple[str, Definition]]:
    """Each function, class and method, with its dotted name."""
    for node in parent.body:
        if isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            yield prefix + node.name, node
            yield from definitions(node, f"{prefix}{node.name}.")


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
