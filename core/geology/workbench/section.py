"""A cross-section: the ground along a line, and what its density does to gravity, heights and the geoid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ...geoid import density_effect_at
from ...gravity import Stations
from ...heights import correct_heights
from ...models import Builtin, chosen_field
from ...runtime import Floats, InputError, Message, Progress, Statuses, announce, as_job, findings_apart, silent, stage
from ...spatial import NO_HEIGHT, WGS84, Grid
from ...topography import Ground, NewtonIntegrator, RockTable, RockUnit
from .blocks import Block, section_blocks
from .effects import GRAVITY, surface_effects
from .line import SectionLine
from .observed import LandSurvey, Misfits, corridor_reach, misfits, no_station_note, require_regional
from .rock_map import RockMap

if TYPE_CHECKING:
    from ...models import ModelField

_TERMS = ("c_total", "c_terrain", "c_density", "c_nt", "c_normal", "c_shell")


@dataclass(frozen=True, eq=False)
class CrossSection:
    """Values at evenly spaced points on the ground along a line. NaN marks what was not computed.

    Attributes:
        x: Of each point, in the units of the line's CRS.
        y: Likewise.
        distance: Along the line from its first vertex (m), on the ellipsoid.
        height: That of the ground (m).
        curves: The corrections "c_total", "c_terrain", "c_density", "c_nt", "c_normal" and "c_shell" (m), as
            ``correct_heights`` gives them; "g_density", the anomalous masses' attraction on the ground (mGal); and
            "n_density", their effect on the geoid (m), which is n_total of ``density_effect``.
        blocks: What the line cuts through, for the figure.
        azimuths: The directions (degrees) in which its two ends point.
        status: For each point, "ok" or what is wrong with it.
        notes: What to know before using the section.
        stations: Those within the corridor, or None if there are none.
        station_distance: Of each of these along the line (m).
        station_offset: Of each to the left of the line (m).
        corridor: How far (m) to each side stations were taken.
        settings: What a file of it should record, in English.
    """

    x: Floats
    y: Floats
    distance: Floats
    height: Floats
    curves: dict[str, Floats]
    blocks: list[Block]
    azimuths: tuple[float, float]
    status: Statuses
    notes: list[Message]
    stations: Misfits | None = None
    station_distance: Floats | None = None
    station_offset: Floats | None = None
    corridor: float = 0.0
    settings: dict[str, str] = field(default_factory=dict)

    @classmethod
    def along(cls, line: SectionLine, stations: Misfits | None, **rest: Any) -> CrossSection:
        along, across = line.beside(stations.longitude, stations.latitude) if stations else (None, None)
        beside: dict[str, Any] = {"stations": stations, "station_distance": along, "station_offset": across}
        return cls(line.x, line.y, line.distance, line.height, azimuths=line.azimuths, **beside, **rest)


@as_job
def cross_section(
    ground: Ground,
    x: ArrayLike,
    y: ArrayLike,
    *,
    crs: Any = WGS84,
    spacing: float | None = None,
    units: Sequence[RockUnit] | None = None,
    units_crs: Any = WGS84,
    table: RockTable | None = None,
    stations: Stations | None = None,
    corridor: float | None = None,
    regional: str = "plane",
    nt_disturbance: Grid | None = None,
    field: ModelField | Builtin | None = "builtin",
    step: float | None = None,
    progress: Progress = silent,
) -> CrossSection:
    """The ground along a line, and the effects of its density in full 3D: masses beside the line count too.

    Args:
        ground: The topography and its density.
        x: Of the line's vertices: longitudes (degrees), or eastings in ``crs``.
        y: Their latitudes (degrees), or northings in ``crs``.
        crs: That of the line, which is straight in it. Anything that pyproj takes.
        spacing: Between the points (m), about. By default a cell of the DEM, within 200 to 1000 steps.
        units: Rock units, in place of a density raster. They become one as in ``build_density_model``.
        units_crs: That of their outlines.
        table: Gives the densities of named rocks; by default, the table that comes with OrthoGeoid.
        stations: Gravity on the ground, to hold the model against.
        corridor: Stations up to this far (m) to each side count. By default about a twentieth of the line's length.
        regional: The field that is taken out of them: "constant", "plane" or "quadratic".
        nt_disturbance: The no-topography gravity disturbance on the geoid (mGal), for c_nt.
        field: The global model, or None for none. It gives c_nt wherever the disturbance does not.
        step: The finest cell (m) of Stokes's integral, as in ``density_effect``.
        progress: Called with the fraction done. It may raise ``Cancelled``.

    Returns:
        The curves, the shapes for ``section_figure``, and the stations' misfits.
    """
    field = chosen_field(field)
    require_regional(regional)
    line = SectionLine(x, y, crs, ground.dem, spacing)
    reach, rocks = corridor_reach(line, corridor), None
    if units is not None:
        with stage(0, 0.05):
            rocks = RockMap(units, units_crs, table or RockTable.read())
        ground = with_rocks(ground, rocks)
    survey = LandSurvey(stations, ground) if stations else None
    inputs: dict[str, Any] = {"nt_disturbance": nt_disturbance, "field": field, "errors": None}
    with stage(0.05, 0.2), findings_apart():
        heights = correct_heights(ground, line.longitude, line.latitude, line.height, **inputs)
    notes, curves = list(heights.notes), {name: getattr(heights, name) for name in _TERMS}
    place = line.longitude[line.on_dem], line.latitude[line.on_dem]
    curves["g_density"], curves["n_density"] = np.full((2, len(line.distance)), np.nan)
    found = None
    if survey:
        with stage(0.2, 0.25):
            anomalies = survey.in_corridor(line, reach)
        notes += anomalies.notes if len(anomalies.rows) else [no_station_note(reach)]
        if len(anomalies.rows):
            with stage(0.25, 0.28):
                computed = attraction(ground, anomalies.longitude, anomalies.latitude)
            found = misfits(anomalies, computed, regional)
    if ground.has_density:
        with stage(0.28, 0.3):
            curves["g_density"][line.on_dem] = attraction(ground, *place)
        announce(Message("stage", "Integrating the effect on the geoid…"))
        with stage(0.3, 1):
            curves["n_density"][line.on_dem] = density_effect_at(ground, *place, step)
    return CrossSection.along(
        line,
        found,
        curves=curves,
        blocks=section_blocks(line, ground, rocks),
        # A point lacks its height only for want of a DEM, which it says already.
        status=Statuses([remark for remark in own if remark != NO_HEIGHT] for own in heights.status.remarks),
        notes=notes,
        corridor=reach,
        settings=heights.settings,
    )


def with_rocks(ground: Ground, rocks: RockMap) -> Ground:
    if ground.density:
        raise InputError(Message("raster_and_units", "Give a density raster or rock units, not both."))
    other = ground.with_density(rocks.grid)
    other.notes += rocks.notes
    return other


def attraction(ground: Ground, longitude: Floats, latitude: Floats) -> Floats:
    """Of the anomalous masses (mGal), on the surface."""
    if not ground.has_density:
        return np.zeros(len(longitude))
    with stage(0, 0.1):
        integrator = NewtonIntegrator(ground)
    with stage(0.1, 1):
        return surface_effects(integrator, longitude, latitude)[GRAVITY]
