"""Answers the panel's requests, and loads or computes only what has changed since the last. Not for the main thread."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from ... import core
from ...core.geology import (
    GRAVITY,
    Anomalies,
    Curves,
    LandSurvey,
    Misfits,
    Model,
    Places,
    RockMap,
    SectionLine,
    Terms,
    Workbench,
    corridor_reach,
    density_curves,
    effects_of,
    misfits,
    nearest_stations,
    no_station_note,
    section_blocks,
)
from ...core.presentation import (
    block_labels,
    legend_blocks,
)
from ...core.reference import STANDARD_DENSITY
from ...core.runtime import Floats, Message, Statuses, findings_apart
from ...core.spatial import to_lonlat
from ...core.topography import sigma_at
from ...processing.inputs import RasterSource
from ...processing.text import tr, worded
from .engine import Answer, Request, Scenario, Selection, Trace
from .layers import Contents, Snapshot

Value = TypeVar("Value")

_STEPS, _MOST_IN_LEGEND, _TRIAL_CHANGE = 300, 12, 100.0


class Session:
    def __init__(self) -> None:
        self._memory: dict[str, tuple[tuple[Any, ...], Any, list[Message]]] = {}
        self._used: list[str] = []
        self._rocks: RockMap | None = None

    def _kept(self, name: str, key: tuple[Any, ...], make: Callable[[], Value]) -> Value:
        """Made again only for another ``key``: other objects, or other plain values."""
        known = self._memory.get(name)
        if not (known and all(map(_is_same, key, known[0]))):
            with findings_apart() as found:
                self._memory[name] = known = key, make(), found
        self._used.append(name)
        return known[1]

    def answer(self, request: Request) -> Answer:
        self._used = []
        terrain = request.dem, request.disturbance, request.trust
        bench = self._kept("bench", terrain, lambda: _workbench(request))
        units, bodies = (_filled(source) for source in (request.density, request.bodies))
        lateral = self._lateral(request, units)
        if bodies and request.selected and request.preview:
            bodies = bodies.changed(request.selected.feature, request.preview)

        def model() -> Model:
            return bench.model(lateral, bodies.bodies() if bodies else [])

        answer = Answer(request, bench, self._kept("model", (bench, lateral, bodies), model), units, bodies)
        _add_parts(answer)
        with _noting_faults(answer):
            self._add_other_states(answer, lateral)
        for trace, add in ((request.place, self._add_place), (request.line, self._add_section)):
            with _noting_faults(answer):
                if trace:
                    add(answer, trace)
        with _noting_faults(answer):
            self._add_stations(answer)
        doubts = [doubt for name in list(self._used) for doubt in self._memory[name][2]]
        answer.notes = list(dict.fromkeys(map(worded, [*doubts, *bench.notes, *answer.model.notes, *answer.notes])))
        return answer

    def _lateral(self, request: Request, units: Contents | None) -> core.Grid | RockMap | None:
        if isinstance(source := request.density, RasterSource):
            return self._kept("raster", (source, request.trust), source.load)
        if units:
            self._rocks = self._kept("rocks", (units,), lambda: self._rock_map(units))
        return self._rocks if units else None

    def _rock_map(self, units: Contents) -> RockMap:
        return RockMap(units.units(), units.wkt, self._kept("table", (), core.RockTable.read), self._rocks)

    def _add_other_states(self, answer: Answer, lateral: core.Grid | RockMap | None) -> None:
        """The splitter returns to the present model after each, so that the next edit is a small step for it."""
        request, bench = answer.request, answer.bench

        def visit(other: core.Grid | RockMap | None, bodies: list[core.Body]) -> Terms:
            try:
                return bench.model(other, bodies).terms
            finally:
                bench.model(lateral, answer.bodies.bodies() if answer.bodies else [])

        if (scenario := request.scenario) and not scenario.is_lateral:
            if not (scenario.known and scenario.known[0] is bench):
                scenario.known = bench, visit(*self._unpacked(scenario, request.scenario_raster))
            answer.other_terms = scenario.known[1]
        elif scenario:
            answer.other_terms = answer.model.lateral
        if (found := answer.row_of(request.selected)) and not request.preview:
            shape = tuple(value for role, value in found[1].items() if role not in ("density", "contrast"))
            key = bench, request.selected, shape
            answer.likely = self._kept("likely", key, lambda: visit(*self._with_another_density(answer, lateral)))

    def _unpacked(
        self, scenario: Scenario, raster: RasterSource | None
    ) -> tuple[core.Grid | RockMap | None, list[core.Body]]:
        if scenario.raster and not raster:
            advice = tr("The density raster of the scenario '{}' is no longer in the project.")
            raise core.InputError(advice.format(scenario.name))
        rocks = self._rock_map(Contents.unpacked(scenario.units)) if scenario.units else None
        bodies = Contents.unpacked(scenario.bodies).bodies() if scenario.bodies else []
        return rocks or (raster.load() if raster else None), bodies

    def _with_another_density(
        self, answer: Answer, lateral: core.Grid | RockMap | None
    ) -> tuple[core.Grid | RockMap | None, list[core.Body]]:
        selected, bodies = answer.request.selected, answer.bodies.bodies() if answer.bodies else []
        index = (answer.row_of(selected) or (-1,))[0]
        if selected and selected.kind == "unit" and answer.units and isinstance(lateral, RockMap):
            density = next((unit.density for unit in lateral.units if unit.index == index), np.nan)
            other = _nearer_standard(float(np.nan_to_num(density, nan=STANDARD_DENSITY)))
            return self._rock_map(answer.units.changed(selected.feature, {"density": other})), bodies
        for body in answer.model.ground.bodies:
            if body.index == index and not body.is_contrast:
                bodies[index] = replace(bodies[index], density=_nearer_standard(body.value))
        return lateral, bodies

    def _add_place(self, answer: Answer, trace: Trace) -> None:
        dem = answer.bench.terrain.dem
        places = self._kept("place", (trace,), lambda: Places(*to_lonlat(trace.wkt, *np.array(trace[:2]))))
        if not dem.has_data(places.longitude, places.latitude).all():
            raise core.InputError(tr("The DEM '{}' has no heights there.").format(dem.name))
        answer.at_place, answer.place = places, answer.bench.curves(answer.model, places)
        answer.place["s_total"] = answer.bench.sigma(answer.model, places)
        answer.notes += answer.bench.edge_notes(places)

    def _line(self, bench: Workbench, trace: Trace) -> tuple[SectionLine, Places]:
        def make() -> tuple[SectionLine, Places]:
            line = SectionLine(*trace, bench.terrain.dem, most_steps=_STEPS)
            return line, Places(line.longitude[line.on_dem], line.latitude[line.on_dem])

        return self._kept("line", (bench, trace), make)

    def _add_section(self, answer: Answer, trace: Trace) -> None:
        (line, places), model = self._line(answer.bench, trace), answer.model

        def shapes() -> tuple[Any, ...]:
            blocks = section_blocks(line, model.ground, model.rocks)
            return blocks, legend_blocks(blocks), block_labels(blocks, _MOST_IN_LEGEND)

        curves = _along(line.height, answer.bench.curves(model, places))
        blocks, answer.legend, answer.labels = self._kept("blocks", (line, model), shapes)
        answer.section = core.CrossSection.along(line, None, curves=curves, blocks=blocks, status=Statuses(), notes=[])
        answer.on_line = places
        answer.notes += answer.bench.edge_notes(places)
        if answer.request.scenario and answer.other_terms is not None:
            answer.other = (
                answer.request.scenario.name,
                _along(line.height, density_curves(answer.other_terms, places)),
            )

    def _survey(self, answer: Answer, source: Snapshot) -> tuple[core.Stations, LandSurvey]:
        def make() -> tuple[core.Stations, LandSurvey]:
            stations = source.read().stations(source.metres)
            return stations, LandSurvey(stations, answer.bench.terrain)

        return self._kept("survey", (answer.bench, source), make)

    def _add_stations(self, answer: Answer) -> None:
        request = answer.request
        if not (request.stations and _filled(request.stations)):
            return
        answer.stations, survey = self._survey(answer, request.stations)
        if not (answer.section and request.line):
            return
        line = self._line(answer.bench, request.line)[0]
        reach = corridor_reach(line, request.corridor or None)
        anomalies, places = self._kept(
            "corridor", (survey, line, reach), lambda: _placed(survey.in_corridor(line, reach))
        )
        answer.notes += anomalies.notes
        if not len(anomalies.rows):
            raise core.InputError(no_station_note(reach))
        found = misfits(anomalies, effects_of(answer.model.terms, places)[GRAVITY], request.regional)
        own = {name: getattr(answer.section, name) for name in ("curves", "blocks", "status", "notes")}
        answer.section = core.CrossSection.along(line, found, corridor=reach, **own)

    def all_misfits(self, answer: Answer) -> Misfits:
        """Of the whole survey or, if that is large, of the stations nearest to the line."""
        if not (answer.stations and answer.request.stations):
            raise core.InputError(tr("Choose a layer of gravity stations, and its fields, under Layers."))
        survey, near = self._survey(answer, answer.request.stations)[1], answer.on_line or answer.at_place
        around = near or answer.bench.terrain.dem.footprint
        chosen = nearest_stations(
            survey.longitude, survey.latitude, np.column_stack([around.longitude, around.latitude])
        )
        key = survey, chosen.tobytes()
        anomalies, places = self._kept("all", key, lambda: _placed(survey.anomalies(chosen)))
        if not len(anomalies.rows):
            raise core.InputError(tr("No station stands on the DEM's land. Check their CRS and their heights."))
        return misfits(anomalies, effects_of(answer.model.terms, places)[GRAVITY], answer.request.regional)

    def finished(self, answer: Answer) -> tuple[core.CrossSection, tuple[str, Curves] | None]:
        """An answer's section and its scenario's curves, with the slow parts that they may still lack."""
        bench, model, section, places = answer.bench, answer.model, answer.section, answer.on_line
        if not (section and places):
            raise core.InputError(tr("There is no section to save."))
        for piece in model.terms | (answer.other_terms or {}):
            piece.integrate_geoid()
        if not bench.deep_is_current(model):
            bench.follow_deep(model, places)
        section = replace(section, curves=_along(section.height, bench.curves(model, places)))
        other = _along(section.height, density_curves(answer.other_terms or {}, places))
        return section, (answer.other[0], other) if answer.other else None


def _add_parts(answer: Answer) -> None:
    ground, rocks, selected = answer.model.ground, answer.model.rocks, answer.request.selected
    for body in ground.bodies:
        selection = Selection("body", answer.bodies.rows[body.index]["id"] if answer.bodies else -1)
        answer.parts.append((selection, body.name, body.value))
        if selection == selected:
            place = np.array([body.centroid.longitude]), np.array([body.centroid.latitude])
            host = sigma_at(ground.density, STANDARD_DENSITY, *place)
            answer.centre = float(np.nan_to_num(ground.known_surface(*place)[0])), float(host[0])
    classes = rocks.classes() if rocks else {}
    answer.parts += [(("unit", name), name, members[0].density) for name, members in classes.items()]


def _is_same(first: Any, second: Any) -> bool:
    return first is second or (isinstance(first, (tuple, float, int, bytes)) and first == second)


def _workbench(request: Request) -> Workbench:
    ground = core.Ground(request.dem.open_dem())
    return Workbench(ground, request.disturbance.load() if request.disturbance else None, core.builtin_field())


def _filled(source: RasterSource | Snapshot | None) -> Contents | None:
    """A layer that nothing has been drawn in yet counts as none."""
    return contents if isinstance(source, Snapshot) and (contents := source.read()).rows else None


def _along(height: Floats, curves: Curves) -> Curves:
    """At all the points of a line, from those that have a ``height``."""
    whole = {name: np.full(len(height), np.nan) for name in curves}
    for name, values in curves.items():
        whole[name][np.isfinite(height)] = values
    return whole


def _placed(anomalies: Anomalies) -> tuple[Anomalies, Places]:
    return anomalies, Places(anomalies.longitude, anomalies.latitude)


def _nearer_standard(density: float) -> float:
    """And so as plausible as it was."""
    return density + (_TRIAL_CHANGE if density <= STANDARD_DENSITY else -_TRIAL_CHANGE)


@contextmanager
def _noting_faults(answer: Answer) -> Iterator[None]:
    """A wrong line, say, must not take the rest of the answer with it."""
    try:
        yield
    except core.InputError as error:
        answer.faults.append(worded(error.message))
