"""Where the parts of a printed page go. All lengths are in mm, from the top left corner."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

PAPERS = {
    "A4": (297.0, 210.0),
    "A3": (420.0, 297.0),
    "US Letter": (279.4, 215.9),
    "A2": (594.0, 420.0),
    "A1": (841.0, 594.0),
    "A0": (1189.0, 841.0),
    "US Tabloid": (431.8, 279.4),
}
"""In the order of the algorithms' choices, so new ones go last."""

AUTOMATIC, LANDSCAPE, PORTRAIT = range(3)

_MARGIN, _TITLE_LINE, _SUBTITLE_LINE = 6.0, 7.0, 4.5
_COLLAR, _NEIGHBOURS = 4.5, 3.0
"""Round the frame: for its coordinates, and for the names of adjoining sheets."""
_COLUMN, _STRIP, _GAP = 54.0, 38.0, 2.0
_NARROWEST = 0.85
"""A frame that takes more of the width than this is centred, with its heading and its strip."""
_LETTER_AREA = 3.0
"""What a letter of the notes takes (mm²)."""
_USUAL_LETTERS = {False: 950, True: 600}
"""That fit into a panel of the usual size, without and with a locator."""


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def size(self) -> tuple[float, float]:
        return self.width, self.height


@dataclass(frozen=True)
class Page:
    """A heading, a map frame, and a panel for legend and notes: a column to its right, or a strip below it."""

    size: tuple[float, float]
    has_column: bool
    is_sheet: bool
    title_lines: int = 1
    subtitle_lines: int = 1
    letters: int = 0
    """Of the notes, which are never cut."""
    frame_size: tuple[float, float] | None = None
    """By default, all the room that there is."""

    @property
    def zoom(self) -> float:
        """Of type and margins, which grow more slowly than the paper. It is 1 on A4."""
        return float((self.size[0] * self.size[1] / (297 * 210)) ** 0.25)

    @property
    def collar(self) -> float:
        return self.zoom * (_COLLAR + self.is_sheet * _NEIGHBOURS)

    @property
    def title(self) -> Box:
        left = self.zoom * _MARGIN + self.collar
        width = self.size[0] - left - self.zoom * _MARGIN - (0 if self.has_column else self.collar)
        if self.frame_size and not self.has_column and _NARROWEST * width < self.frame_size[0] < width:
            left, width = (self.size[0] - self.frame_size[0]) / 2, self.frame_size[0]
        return Box(left, self.zoom * _MARGIN, width, self.zoom * _TITLE_LINE * self.title_lines)

    @property
    def subtitle(self) -> Box:
        return self.title._replace(top=self.title.bottom, height=self.zoom * _SUBTITLE_LINE * self.subtitle_lines)

    @property
    def frame(self) -> Box:
        zoom, left, top = self.zoom, self.title.left, self.subtitle.bottom + self.collar
        width, height = self.size[0] - 2 * left, self.size[1] - top - zoom * _MARGIN - self.collar
        more = max(self.letters - _USUAL_LETTERS[self.is_sheet] * zoom, 0) * _LETTER_AREA * zoom**2
        if self.has_column:
            width -= min(zoom * (_COLUMN + _GAP) + more / (height / 2.5), width / 2)
        else:
            height -= min(zoom * (_STRIP + _GAP) + more / (width / 2.5), height / 2)
        return Box(left, top, *(self.frame_size or (width, height)))

    @property
    def panel(self) -> Box:
        frame, gap, bottom = self.frame, self.collar + self.zoom * _GAP, self.size[1] - self.zoom * _MARGIN
        left, top = (frame.right + gap, frame.top) if self.has_column else (frame.left, frame.bottom + gap)
        return Box(left, top, self.title.right - left, bottom - top - self.has_column * self.collar)

    def framing(self, size: tuple[float, float]) -> Page:
        return replace(self, frame_size=size)


def arrangements(paper: tuple[float, float], orientation: int, like: Page) -> list[Page]:
    """The pages that a paper allows: landscape first, and in each orientation the usual panel first."""
    sizes = [size for size, way in ((paper, LANDSCAPE), (paper[::-1], PORTRAIT)) if orientation in (AUTOMATIC, way)]
    return [
        replace(like, size=size, has_column=has_column)
        for size in sizes
        for has_column in (size[0] > size[1], size[0] < size[1])
    ]
