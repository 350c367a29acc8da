"""Writing documents: a self-contained HTML page, and a figure as a file.

All text that goes into a page is escaped, so that names from users' data stay text.
"""

from __future__ import annotations

import base64
import io
import math
import re
from collections.abc import Callable, Iterable, Sequence
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from ..runtime import Message, OutputError, Translate, in_words

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Words = Callable[[str], str]
"""From a message to its words in a figure."""

_FIGURE_FORMATS = ("png", "svg", "pdf")
_LANGUAGE = Message("language", "en")
"""Its translation is the code of the language."""
_MOST_UNBROKEN = 12
"""A table with more rows may run over the end of a printed page."""
_NUMBER = re.compile(r"[−–+-]?[\d.,]*(\s±\s[\d.,]+)?")
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #222; max-width: 62em; margin: 2em auto; padding: 0 1em; }
h1 { margin-bottom: 0.1em; line-height: 1.2; } h2 { margin: 1.6em 0 0.3em; border-bottom: 1px solid #ccc; }
h1, p, li, dd, caption, figcaption { overflow-wrap: anywhere; }
table { border-collapse: collapse; min-width: 60%; margin: 0.6em 0; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2em 0.6em; text-align: right; vertical-align: top; border-bottom: 1px solid #e4e4e4; }
th { border-bottom: 2px solid #888; vertical-align: bottom; } td { white-space: nowrap; }
th:not(.text) { width: 4em; }
.text { text-align: left; white-space: normal; overflow-wrap: break-word; max-width: 36em; }
tr > :first-child { padding-left: 0; }
figure { margin: 1em 0; } img { max-width: 100%; }
caption, figcaption, .byline { color: #555; font-size: 0.9em; text-align: left; caption-side: bottom; }
caption { padding-top: 0.3em; } .byline { margin-top: 0; }
.notes, .alarms, dl { border-left: 4px solid; padding: 0.6em 1em 0.6em 2em; }
.notes { background: #fff6e0; border-color: #e0a020; } .alarms { background: #fde8e6; border-color: #b2182b; }
dl { background: #eef4f9; border-color: #2166ac; padding-left: 1em; }
dt { font-weight: bold; break-after: avoid; } dd { margin: 0 0 0.6em; } dd:last-child { margin: 0; }
h2, p:has(+ table, + figure) { break-after: avoid; } table, tr, figure, dd, li { break-inside: avoid; }
table.long { break-inside: auto; }
@page { margin: 18mm 16mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif; } }
@media print {
  body { font-size: 9.5pt; line-height: 1.4; max-width: none; margin: 0; padding: 0; print-color-adjust: exact; }
  img { max-height: 200mm; } .text { max-width: 28em; }
}
"""


def number(value: float, decimals: int = 2) -> str:
    """A number as text, with a typographic minus sign. Zero has no sign, and NaN is a dash."""
    if not math.isfinite(value):
        return "\N{EN DASH}"
    return f"{round(value, decimals) + 0.0:.{decimals}f}".replace("-", "\N{MINUS SIGN}")


def figure_words(translate: Translate) -> Words:
    """Puts messages into words for matplotlib, to which a dollar sign in a user's name would start a formula."""
    return lambda text: in_words(text, translate).replace("$", r"\$")


def figure_format(path: Path) -> str:
    if (kind := path.suffix[1:].lower()) not in _FIGURE_FORMATS:
        raise OutputError(Message("not_a_figure_name", "'{name}' must end in .png, .svg or .pdf.", name=path.name))
    return kind


def figure_bytes(figure: Figure, kind: str) -> bytes:
    """The content of a figure's file. Text stays text, in the kind of font that journals ask for."""
    from matplotlib import rc_context

    with rc_context({"pdf.fonttype": 42, "svg.fonttype": "none"}):
        figure.savefig(picture := io.BytesIO(), format=kind, dpi=300)
    return picture.getvalue()


def _holds_numbers(cells: Sequence[str]) -> bool:
    """Whether a column is one of numbers. A message in it, such as "left out", stands in for a number."""
    data = [cell for cell in cells if cell and not isinstance(cell, Message)]
    return bool(data) and all(_NUMBER.fullmatch(cell) for cell in data)


class Page:
    """Messages that go in are put into words with ``translate``. Plain text is data, and stays as it is."""

    def __init__(self, title: Message, translate: Translate) -> None:
        self._translate, self.words = translate, figure_words(translate)
        self._title = self._text(title)
        self._parts = [f"<h1>{self._title}</h1>"]

    def _text(self, text: str) -> str:
        return escape(in_words(text, self._translate))

    def heading(self, text: Message) -> None:
        self._parts.append(f"<h2>{self._text(text)}</h2>")

    def paragraph(self, text: Message) -> None:
        self._parts.append(f"<p>{self._text(text)}</p>")

    def byline(self, text: str) -> None:
        self._parts.append(f'<p class="byline">{self._text(text)}</p>')

    def answers(self, answers: Iterable[tuple[Message, Message]]) -> None:
        """Questions, each with its answer, in a box."""
        entries = (f"<dt>{self._text(question)}</dt><dd>{self._text(answer)}</dd>\n" for question, answer in answers)
        self._parts.append(f"<dl>{''.join(entries)}</dl>")

    def items(self, items: Sequence[str], style: str = "plain") -> None:
        """A list, which the ``style`` "notes" or "alarms" makes stand out."""
        if items:
            self._parts.append(f'<ul class="{style}">{"".join(f"<li>{self._text(one)}</li>" for one in items)}</ul>')

    def table(self, header: Sequence[str], rows: Iterable[Sequence[str]], caption: str = "") -> None:
        """Numbers are aligned right, and text left. The first column names the rows."""
        rows = list(rows)
        is_text = [not at or not _holds_numbers([row[at] for row in rows]) for at in range(len(header))]
        styles = [' class="text"' * text for text in is_text]

        def line(tag: str, cells: Sequence[str]) -> str:
            marked = (f"<{tag}{style}>{self._text(cell)}</{tag}>" for cell, style in zip(cells, styles, strict=True))
            return f"<tr>{''.join(marked)}</tr>\n"

        opening = '<table class="long">' if len(rows) > _MOST_UNBROKEN else "<table>"
        opening += f"<caption>{self._text(caption)}</caption>" if caption else ""
        body = "".join(line("td", row) for row in rows)
        self._parts.append(f"{opening}<thead>{line('th', header)}</thead><tbody>{body}</tbody></table>")

    def figure(self, figure: Figure, description: Message, caption: str = "") -> None:
        """The ``description`` is for readers who cannot see it. With a ``caption``, both stand under it."""
        picture = io.BytesIO()
        figure.savefig(picture, format="png", dpi=130, metadata={"Software": None})
        encoded = base64.b64encode(picture.getvalue()).decode()
        image = f'<img alt="{self._text(description)}" src="data:image/png;base64,{encoded}">'
        words = f"<figcaption>{self._text(description)}. {self._text(caption)}</figcaption>" if caption else ""
        self._parts.append(f"<figure>{image}{words}</figure>")

    def html(self) -> str:
        policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
        head = (
            f'<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="{policy}">'
            f'<meta name="viewport" content="width=device-width"><title>{self._title}</title><style>{_STYLE}</style>'
        )
        language, body = self._text(_LANGUAGE), "\n".join(self._parts)
        return f'<!DOCTYPE html>\n<html lang="{language}"><head>{head}</head><body>\n{body}\n</body></html>\n'
