"""Answers the panel's requests, and loads or computes only what has changed since the last. Not for the main thread."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ... import core
from ...core.geology import (
    Columns,
    PieceSum,
    RockMap,
    SectionLine,
    Workbench,
    build_rock_map,
    corridor_reach,
    empty_corridor,
    nearest_stations,
    open_workbench,
    section_blocks,
    section_line,
    station_misfits,
    stations_in_corridor,
)
from ...core.gravity import CheckedStations, ReducedGravity, bouguer_stations, stations_on_land
from ...core.presentation import block_labels, legend_blocks
from ...core.reference import STANDARD_DENSITY
from ...core.runtime import Message, findings_apart
from ...core.spatial import Points, locate_points
from ...processing.inputs import RasterSource
from ...processing.text import error_text, tr, worded
from .engine import Answer, Request, Scenario, Selection, Trace, no_stations
from .layers import Contents, Snapshot

Value = TypeVar("Value")
Lateral = core.Grid | RockMap | None

_MOST_STEPS = 300  # along the line
_MOST_IN_LEGEND = 12
_TRIAL_CHANGE = 100.0  # kg/m³
_ROUGH_GEOID_STEP = 1000.0  # m


class _Entry(NamedTuple):
    key: tuple[Any, ...]
    value: Any
    findings: list[Message]


class Session:
    def __init__(self) -> None:
        self._entries: dict[str, _Entry] = {}
        self._findings: list[Message] = []
        """Those of the entries that the present answer has used."""
        self._rocks: RockMap | None = None

    def _latest(self, name: str, key: tuple[Any, ...], make: Callable[[], Value]) -> Value:
        """The last value of this name. It is made again if the ``key`` has other objects, or other plain values."""
        entry = self._entries.get(name)
        if not (entry and all(map(_is_same, key, entry.key))):
            with findings_apart() as findings:
                entry = self._entries[name] = _Entry(key, make(), findings)
        self._findings += entry.findings
        return entry.value

    def answer(self, request: Request) -> Answer:
        self._findings = []
        bench = self._latest("bench", (request.dem, request.disturbance, request.trust), lambda: _workbench(request))
        units, bodies = _contents(request.density), _contents(request.bodies)
        if bodies and request.selected and request.preview:
            bodies = bodies.changed(request.selected.feature, request.preview)
        lateral = self._lateral(request, units)
        model = self._latest("model", (bench, lateral, bodies), lambda: bench.state(lateral, _bodies(bodies)))
        answer = Answer(request, bench, model, units, bodies)
        _add_parts(answer)
        with _recording_fault(answer):
            self._add_scenario(answer, lateral)
            self._add_likely_pieces(answer, lateral)
        with _recording_fault(answer):
            self._add_place(answer)
        with _recording_fault(answer):
            self._add_section(answer)
        with _recording_fault(answer):
            self._add_stations(answer)
        answer.notes = list(dict.fromkeys(map(worded, self._findings)))
        if (step := model.pieces.widest_step) > _ROUGH_GEOID_STEP:
            advice = tr(
                "The model is so wide that the geoid's curve rests on cells of {:.0f} m, and may be off by "
                "millimetres. 'Cross-section with gravity' refines them."
            )
            answer.notes.append(advice.format(step))
        return answer

    def _lateral(self, request: Request, units: Contents | None) -> Lateral:
        if isinstance(source := request.density, RasterSource):
            return self._latest("raster", (source, request.trust), source.load)
        if units:
            self._rocks = self._latest("rocks", (units,), lambda: self._rock_map(units))
        return self._rocks if units else None

    def _rock_map(self, units: Contents) -> RockMap:
        """It keeps the cells of the present map."""
        return build_rock_map(units.units(), units.wkt, self._latest("table", (), core.RockTable.read), self._rocks)

    # Other models than the present one

    def _add_scenario(self, answer: Answer, lateral: Lateral) -> None:
        if not (scenario := answer.request.scenario):
            return
        if scenario.is_lateral:
            answer.scenario_pieces = answer.model.lateral
            return
        if not (scenario.known and scenario.known[0] is answer.bench):
            pieces = _other_pieces(answer, lateral, *self._unpacked(scenario, answer.request.scenario_raster))
            scenario.known = answer.bench, pieces
        answer.scenario_pieces = scenario.known[1]

    def _unpacked(self, scenario: Scenario, raster: RasterSource | None) -> tuple[Lateral, list[core.Body]]:
        if scenario.raster and not raster:
            advice = tr("The density raster of the scenario '{}' is no longer in the project.")
            raise core.InputError(advice.format(scenario.name))
        rocks = self._rock_map(Contents.unpacked(scenario.units)) if scenario.units else None
        bodies = Contents.unpacked(scenario.bodies).bodies() if scenario.bodies else []
        return rocks or (raster.load() if raster else None), bodies

    def _add_likely_pieces(self, answer: Answer, lateral: Lateral) -> None:
        """Try another density in the selected body or unit, to learn which pieces such an edit would need."""
        selected, index = answer.request.selected, answer.index_of(answer.request.selected)
        if not selected or index is None or answer.request.preview:
            return

        def pieces() -> PieceSum:
            other, bodies = lateral, _bodies(answer.bodies)
            with findings_apart():
                if selected.kind == "unit" and answer.units and isinstance(lateral, RockMap):
                    trial = {"density": _trial_density(lateral.density_of(index))}
                    other = self._rock_map(answer.units.changed(selected.feature, trial))
                elif (body := answer.body_of(selected)) and not body.is_contrast:
                    bodies[index] = replace(bodies[index], density=_trial_density(body.value))
                return _other_pieces(answer, lateral, other, bodies)

        row = answer.rows(selected.kind)[index]
        shape = tuple(value for role, value in row.items() if role not in ("density", "contrast"))
        answer.likely_pieces = self._latest("likely", (answer.bench, selected, shape), pieces)

    # The place, the section and the stations

    def _add_place(self, answer: Answer) -> None:
        if trace := answer.request.place:
            bench = answer.bench
            answer.point = point = self._latest("place", (bench, trace), lambda: _located(bench, trace))
            answer.place = bench.curves(answer.model, point) | {"s_total": bench.sigma(answer.model, point)}

    def _add_section(self, answer: Answer) -> None:
        if not (trace := answer.request.line):
            return
        bench, model = answer.bench, answer.model
        line = self._latest("line", (bench, trace), lambda: _line(bench, trace))

        def drawing() -> tuple[Any, ...]:
            blocks = section_blocks(line, model.ground.density_model, model.rocks)
            return blocks, legend_blocks(blocks), block_labels(blocks, _MOST_IN_LEGEND)

        curves = line.spread(bench.curves(model, line.points))
        blocks, answer.legend, answer.labels = self._latest("blocks", (line, model), drawing)
        answer.line, answer.section = line, core.CrossSection.along(line, curves, blocks)
        answer.other = _scenario_curves(answer, line)

    def _checked_stations(self, bench: Workbench, source: Snapshot) -> tuple[core.Stations, CheckedStations]:
        def read() -> tuple[core.Stations, CheckedStations]:
            stations = source.read().stations(source.metres)
            return stations, stations_on_land(stations, bench.terrain)

        return self._latest("stations", (bench, source), read)

    def _add_stations(self, answer: Answer) -> None:
        request, terrain = answer.request, answer.bench.terrain
        if not (request.stations and _contents(request.stations)):
            return
        answer.stations, checked = self._checked_stations(answer.bench, request.stations)
        if not ((line := answer.line) and (section := answer.section)):
            return
        reach = corridor_reach(line, request.corridor or None)
        near = self._latest(
            "corridor", (checked, line, reach), lambda: stations_in_corridor(checked, terrain, line, reach)
        )
        if not near:
            raise core.InputError(empty_corridor(reach))
        answer.section = core.CrossSection.along(line, section.curves, section.blocks, _misfits(answer, near), reach)

    # What the buttons ask for

    def all_misfits(self, answer: Answer) -> core.Misfits:
        """Those of the whole survey or, if that is large, of the stations nearest to the line."""
        if not (answer.stations and answer.request.stations):
            raise no_stations()
        terrain, (_, checked) = answer.bench.terrain, self._checked_stations(answer.bench, answer.request.stations)
        around = terrain.dem.footprint if answer.points is None else answer.points
        chosen = nearest_stations(checked, around.longitude, around.latitude)
        reduced = self._latest(
            "all", (checked, chosen.points.usable.tobytes()), lambda: bouguer_stations(chosen, terrain, screened=False)
        )
        if not reduced:
            raise core.InputError(tr("No station stands on the DEM's land. Check their CRS and their heights."))
        return _misfits(answer, reduced)


def finished_section(answer: Answer) -> tuple[core.CrossSection, tuple[str, Columns] | None]:
    """An answer's section and its scenario's curves, with the slow parts that they may still lack."""
    if not (answer.section and (line := answer.line)):
        raise core.InputError(tr("There is no section to save."))
    for piece in answer.lacking_geoid:
        piece.integrate_geoid()
    answer.bench.update_nt(answer.model, line.points)
    curves = line.spread(answer.bench.curves(answer.model, line.points))
    return replace(answer.section, curves=curves), _scenario_curves(answer, line)


def _workbench(request: Request) -> Workbench:
    ground, disturbance = core.Ground(request.dem.open_dem()), request.disturbance
    return open_workbench(ground, disturbance.load() if disturbance else None, core.builtin_field())


def _located(bench: Workbench, trace: Trace) -> Points:
    point, dem = locate_points(*trace), bench.terrain.dem
    if not dem.has_data(point.longitude, point.latitude).all():
        raise core.InputError(tr("The DEM '{}' has no heights there.").format(dem.name))
    bench.warn_of_edge(point)
    return point


def _line(bench: Workbench, trace: Trace) -> SectionLine:
    line = section_line(*trace, bench.terrain.dem, most_steps=_MOST_STEPS)
    bench.warn_of_edge(line.points)
    return line


def _add_parts(answer: Answer) -> None:
    for body in answer.model.ground.density_model.bodies:
        answer.parts.append((Selection("body", answer.rows("body")[body.index]["id"]), body.name, body.value))
    classes = answer.model.rocks.classes if answer.model.rocks else {}
    answer.parts += [(("unit", name), name, members[0].density) for name, members in classes.items()]
    if selected := answer.body_of(answer.request.selected):
        ground, place = (
            answer.model.ground,
            (np.array([selected.centroid.longitude]), np.array([selected.centroid.latitude])),
        )
        height, host = ground.surface.heights(*place), ground.density_model.lateral_at(*place)
        answer.centroid = float(np.nan_to_num(height[0])), float(host[0])


def _other_pieces(answer: Answer, present: Lateral, other: Lateral, bodies: list[core.Body]) -> PieceSum:
    """The workbench returns to the present model afterwards, so that the next edit is a small step for it."""
    try:
        return answer.bench.state(other, bodies).pieces
    finally:
        answer.bench.state(present, _bodies(answer.bodies))


def _trial_density(density: float) -> float:
    """A step towards the standard density, so that a plausible density stays plausible."""
    return density + (_TRIAL_CHANGE if density <= STANDARD_DENSITY else -_TRIAL_CHANGE)


def _scenario_curves(answer: Answer, line: SectionLine) -> tuple[str, Columns] | None:
    if not answer.request.scenario or answer.scenario_pieces is None:
        return None
    return answer.request.scenario.name, line.spread(answer.scenario_pieces.curves(line.points))


def _misfits(answer: Answer, stations: ReducedGravity) -> core.Misfits:
    return station_misfits(stations, answer.model.pieces.effect("g_density", stations), answer.request.regional)


def _contents(source: RasterSource | Snapshot | None) -> Contents | None:
    """A layer that nothing has been drawn in yet counts as none."""
    return contents if isinstance(source, Snapshot) and (contents := source.read()).rows else None


def _bodies(contents: Contents | None) -> list[core.Body]:
    return contents.bodies() if contents else []


def _is_same(first: Any, second: Any) -> bool:
    return first is second or (isinstance(first, (tuple, float, int, bytes)) and first == second)


@contextmanager
def _recording_fault(answer: Answer) -> Iterator[None]:
    """A wrong line, say, must not take the rest of the answer with it."""
    try:
        yield
    except core.InputError as error:
        answer.faults.append(error_text(error))
