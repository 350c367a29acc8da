"""A self-contained HTML page. All text that goes in is escaped, so that names from users' data stay text."""

from __future__ import annotations

import base64
import io
import math
from collections.abc import Callable, Iterable, Sequence
from html import escape

from matplotlib.figure import Figure

from ..messages import Message, Translate, in_words

Words = Callable[[str], str]
"""From a message to its words in the language of the page."""

_LANGUAGE = Message("language", "en")
"""Its translation is the code of the language."""
_MOST_LISTED = 100
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #222; max-width: 62em; margin: 2em auto; padding: 0 1em; }
h1 { margin-bottom: 0.1em; } h2 { margin: 1.6em 0 0.3em; border-bottom: 1px solid #ccc; }
table { border-collapse: collapse; margin: 0.6em 0; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2em 0.8em; text-align: right; border-bottom: 1px solid #e4e4e4; }
th { border-bottom: 2px solid #888; vertical-align: bottom; }
th:first-child, td:first-child { text-align: left; padding-left: 0; overflow-wrap: anywhere; }
ul { background: #fff6e0; border-left: 4px solid #e0a020; padding: 0.6em 1em 0.6em 2em; }
img { max-width: 100%; } h2 { break-after: avoid; } table, img { break-inside: avoid; }
"""


def number(value: float, decimals: int = 2) -> str:
    """With a true minus sign, and a dash for NaN."""
    return f"{value:.{decimals}f}".replace("-", "\N{MINUS SIGN}") if math.isfinite(value) else "\N{EN DASH}"


class Page:
    """Messages that go in are put into words with ``translate``. Plain text is data, and stays as it is."""

    def __init__(self, title: Message, translate: Translate) -> None:
        self._translate = translate
        self._title = self._text(title)
        self._parts = [f"<h1>{self._title}</h1>"]

    def words(self, text: str) -> str:
        """For the labels of figures."""
        return in_words(text, self._translate)

    def _text(self, text: str) -> str:
        return escape(self.words(text))

    def heading(self, text: Message) -> None:
        self._parts.append(f"<h2>{self._text(text)}</h2>")

    def paragraph(self, text: Message) -> None:
        self._parts.append(f"<p>{self._text(text)}</p>")

    def notes(self, notes: Sequence[Message]) -> None:
        if notes:
            self._parts.append(f"<ul>{''.join(f'<li>{self._text(note)}</li>' for note in notes)}</ul>")

    def table(self, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
        def line(tag: str, cells: Sequence[str]) -> str:
            return f"<tr>{''.join(f'<{tag}>{self._text(cell)}</{tag}>' for cell in cells)}</tr>\n"

        self._parts.append(f"<table>{line('th', header)}{''.join(line('td', row) for row in rows)}</table>")

    def table_of_points(
        self, header: Sequence[str], rows: Sequence[int], names: Sequence[str] | None, cells: Callable[[int], list[str]]
    ) -> None:
        """The first of the points in ``rows``, each with its name before its ``cells``."""
        if len(rows) > _MOST_LISTED:
            self.paragraph(
                Message(
                    "paragraph",
                    "The first {shown} of {count}. The output layer has them all.",
                    shown=_MOST_LISTED,
                    count=len(rows),
                )
            )
        lines = [
            [names[row] if names else Message("row", "row {number}", number=row + 1), *cells(row)]
            for row in rows[:_MOST_LISTED]
        ]
        self.table([Message("column", "Point"), *header], lines)

    def figure(self, figure: Figure, description: Message) -> None:
        picture = io.BytesIO()
        figure.savefig(picture, format="png", dpi=130, metadata={"Software": None})
        encoded = base64.b64encode(picture.getvalue()).decode()
        self._parts.append(f'<img alt="{self._text(description)}" src="data:image/png;base64,{encoded}">')

    def html(self) -> str:
        policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
        head = (
            f'<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="{policy}">'
            f'<meta name="viewport" content="width=device-width"><title>{self._title}</title><style>{_STYLE}</style>'
        )
        language, body = self._text(_LANGUAGE), "\n".join(self._parts)
        return f'<!DOCTYPE html>\n<html lang="{language}"><head>{head}</head><body>\n{body}\n</body></html>\n'
