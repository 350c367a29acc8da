"""What the panel asks of the engine, and what it gets back. Both are plain values that cross threads."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from ...core.reference import STANDARD_DENSITY

if TYPE_CHECKING:
    from ... import core
    from ...core.geology import Block, Curves, Model, Places, Terms, Workbench
    from ...processing.inputs.rasters import RasterSource
    from .snapshots import Contents, Row, Snapshot


class Trace(NamedTuple):
    """One place, or the ends of a line, in a CRS."""

    x: tuple[float, ...]
    y: tuple[float, ...]
    wkt: str


class Selection(NamedTuple):
    kind: str
    """Either "body" or "unit"."""
    feature: int


@dataclass(eq=False)
class Scenario:
    """A model that was kept: its rock units and bodies as ``Contents.packed`` gives them, or its raster's layer."""

    name: str
    units: str = ""
    bodies: str = ""
    raster: str = ""
    is_lateral: bool = False
    """It stands for the present model without its bodies, whatever that is."""
    known: tuple[Workbench, Terms] | None = None
    """Its pieces, once they have been worked out for a terrain."""


@dataclass(frozen=True, eq=False)
class Request:
    dem: RasterSource
    density: RasterSource | Snapshot | None
    bodies: Snapshot | None
    stations: Snapshot | None
    disturbance: RasterSource | None
    line: Trace | None
    place: Trace | None
    corridor: float
    regional: str
    trust: bool
    scenario: Scenario | None
    scenario_raster: RasterSource | None
    selected: Selection | None
    preview: dict[str, Any] | None
    """Values that the selected body is being dragged to, and that its layer does not have yet."""


@dataclass(eq=False)
class Answer:
    request: Request
    bench: Workbench
    model: Model
    units: Contents | None
    bodies: Contents | None
    section: core.CrossSection | None = None
    on_line: Places | None = None
    legend: list[Block] = field(default_factory=list)
    labels: list[tuple[int, float, float]] = field(default_factory=list)
    other: tuple[str, Curves] | None = None
    """The scenario's name and curves."""
    other_terms: Terms | None = None
    place: Curves | None = None
    at_place: Places | None = None
    stations: core.Stations | None = None
    parts: list[tuple[tuple[str, Any], str, float]] = field(default_factory=list)
    """What can be fitted, the bodies first: a key that outlasts edits, a name, and the density or the contrast."""
    centre: tuple[float, float] = (0.0, STANDARD_DENSITY)
    """The ground's height (m) and the lateral density (kg/m³) at the centroid of the selected body."""
    likely: Terms = field(default_factory=dict)
    """What a change of the selected density would need."""
    faults: list[str] = field(default_factory=list)
    """Why a part of it is missing."""
    notes: list[str] = field(default_factory=list)

    def contents(self, kind: str) -> Contents | None:
        return self.bodies if kind == "body" else self.units

    def selection_of(self, block: Block) -> Selection | None:
        contents = self.contents(block.kind) if block.index >= 0 else None
        return Selection(block.kind, contents.rows[block.index]["id"]) if contents else None

    def row_of(self, selected: Selection | None) -> tuple[int, Row] | None:
        """With its index."""
        if not (selected and (contents := self.contents(selected.kind))):
            return None
        return next(((index, row) for index, row in enumerate(contents.rows) if row["id"] == selected.feature), None)
