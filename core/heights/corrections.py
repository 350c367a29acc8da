"""The corrections that turn Helmert heights into rigorous orthometric heights, at points and on a grid.

    correct_heights            takes the user's columns, and calls
    rigorous_heights           which checks the points, and calls
    HelmertCorrector.correct   which adds up the five corrections of
    _mass_corrections          terms A, B, D and E, from Newton's integral, and of
    nt_correction              term C, from the gravity field

The last two turn each term into a length with ``santos_terms.height_correction``. ``correction_grid`` calls the same
corrector for each tile of cells.
"""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from ..checks import (
    check_points,
    dem_offsets,
    observed_gravity,
    place_on_ground,
    remark_on_alerts,
    remark_on_void_effect,
    warn_of_dem_gaps,
)
from ..gravity import GravityField
from ..models import Builtin, ModelField, chosen_model
from ..reference import GRS80, ROUGH_GRAVITY, SIGMAS, STANDARD_DENSITY, expected_nt_term
from ..runtime import (
    Floats,
    InputError,
    Message,
    Phrase,
    Progress,
    Scratch,
    Statuses,
    Workers,
    as_job,
    counted,
    findings,
    length_text,
    on_cluster,
    silent,
    stage,
    warn,
)
from ..spatial import (
    MOST_CELLS,
    MOST_TILED_CELLS,
    WGS84,
    Grid,
    GridResult,
    Points,
    TiledJob,
    fill_grid,
    locate_points,
    no_overlap,
    output_grid,
    overlap,
    strips,
)
from ..topography import USUAL_ERRORS, Gravitation, Ground, InputErrors, NewtonIntegrator
from .santos_terms import (
    density_term,
    disturbance_term,
    height_correction,
    mader_term,
    mass_term,
    normal_term,
    rough_density_correction,
    shell_term,
    terrain_term,
)
from .sigmas import CorrectionSigmas, Limit, ranked_limits, remark_on_void_sigma, warn_of_coarse_dem

_COMMON_CONTRAST = 300.0  # kg/m³
_LEAST_VOID_EFFECT = 0.1  # mm
_CELLS_PROBED = 2000


@dataclass(frozen=True, eq=False)
class HeightCorrections:
    """Corrections to Helmert heights, one for each point. NaN marks what was not computed.

    Attributes:
        c_terrain: For the terrain roughness (m). It is also Niethammer's correction.
        c_density: For rock that is not of the standard density (m).
        c_nt: For the masses below the geoid, from the no-topography gravity disturbance (m).
        c_normal: For normal gravity, beyond Helmert's constant gradient (m).
        c_shell: For the spherical Bouguer shell, beyond Helmert's plate (m).
        c_total: The sum of those of the five terms above that were computed (m).
        h_rigorous: The Helmert height plus ``c_total`` (m).
        c_mader: Mader's approximation of ``c_terrain`` (m). It is not in the total.
        c_dens_3d: The part of ``c_density`` that the ground's reference model lacks (m), if it has density in 3D.
        dem_offset: The point's height minus the DEM's (m).
        status: "ok", or why a point has no result or needs a look.
        notes: What to know before using the results, such as the terms that the total lacks.
        s_total: The sigma of ``c_total`` (m), with the expected size of any term that it lacks. Like the other sigmas,
            it is None without the errors of the inputs.
        s_terrain: The sigma from the DEM's errors, the relief finer than its cells, and the ground beyond it (m).
        s_density: The sigma from the density's errors (m). It counts even without a density model.
        s_nt: The sigma from the disturbance's errors, or from what the global model cannot know (m).
        limits: What limits the result, the largest first. Each has a ``term``, its ``rms`` and ``largest`` sigma (m),
            its ``share`` of the variance, a ``cause`` and a ``remedy``. Empty without the errors of the inputs.
        settings: Where ``c_nt`` is from, for a file to record.
        longitude: Of each point (degrees).
        latitude: Of each point (degrees).
    """

    c_terrain: Floats
    c_density: Floats
    c_nt: Floats
    c_normal: Floats
    c_shell: Floats
    c_total: Floats
    h_rigorous: Floats
    c_mader: Floats
    c_dens_3d: Floats
    dem_offset: Floats
    status: Statuses
    notes: list[Message]
    s_total: Floats | None = None
    s_terrain: Floats | None = None
    s_density: Floats | None = None
    s_nt: Floats | None = None
    limits: list[Limit] = dataclasses.field(default_factory=list)
    settings: dict[str, str] = dataclasses.field(default_factory=dict)
    longitude: Floats | None = None
    latitude: Floats | None = None


@as_job
def correct_heights(
    ground: Ground,
    x: ArrayLike,
    y: ArrayLike,
    height: ArrayLike,
    *,
    crs: Any = WGS84,
    gravity: ArrayLike | None = None,
    nt_disturbance: Grid | None = None,
    on_surface: bool = True,
    max_offset: float = 50.0,
    errors: InputErrors | None = USUAL_ERRORS,
    scheduler: str | None = None,
    field: ModelField | Builtin | None = "builtin",
    progress: Progress = silent,
) -> HeightCorrections:
    """Turn Helmert heights into rigorous orthometric heights, after Santos et al. (2006).

    Args:
        ground: The topography, and its density if that is known.
        x: Longitudes (degrees), or eastings in ``crs``.
        y: Latitudes (degrees), or northings in ``crs``.
        height: Helmert orthometric heights (m).
        crs: That of ``x`` and ``y``, in any form that pyproj takes.
        gravity: Observed at the points (mGal). Without it, normal gravity serves.
        nt_disturbance: The no-topography gravity disturbance on the geoid (mGal), for c_nt.
        on_surface: Take the terms that depend on the DEM on its surface, and scale them with the point's own height.
            Turn it off for points that really are above or below the ground.
        max_offset: Points further off the DEM (m) get a remark in their status.
        errors: Those of the inputs, from which the sigmas come. None leaves the sigmas out.
        scheduler: The address of a Dask cluster to compute on.
        field: The global model, or None for none. With the DEM it gives c_nt wherever the disturbance does not.
            Without either, the total lacks that term.
        progress: Called with the fraction done. It may raise ``Cancelled``.

    Returns:
        The corrections, the rigorous heights and their sigmas (m).
    """
    gravity_field = GravityField(
        ground, chosen_model(field), nt_disturbance=nt_disturbance, errors=errors or USUAL_ERRORS
    )
    points = locate_points(x, y, crs, height, dem=ground.dem)
    with on_cluster(scheduler):
        corrections = rigorous_heights(points, gravity_field, errors, gravity, on_surface, max_offset)
    warn(*points.summary())
    return corrections


def rigorous_heights(
    points: Points,
    gravity_field: GravityField,
    errors: InputErrors | None = None,
    observed: ArrayLike | None = None,
    on_surface: bool = True,
    max_offset: float = 50.0,
) -> HeightCorrections:
    """``correct_heights`` for ``points`` with Helmert heights, and any ``observed`` gravity (mGal)."""
    corrector = HelmertCorrector(gravity_field, errors)
    ground = corrector.ground
    place_on_ground(points, ground)
    gravity = None if observed is None else observed_gravity(points, observed)
    check_points(points, points.height, ground, gravity, on_surface=False)
    # A faulty grid is refused here, before the long work.
    has_disturbance = gravity_field.checked_nt_disturbance is not None

    longitude, latitude, height = points.usable_points()
    gravity = None if gravity is None else gravity[points.usable]
    task = {
        "longitude": longitude,
        "latitude": latitude,
        "height": height,
        "gravity": gravity,
        "on_surface": on_surface,
    }
    with stage(0, 0.9, Message("stage", "Computing the corrections to the heights…")):
        # This calls corrector.correct(**task): here, or in pieces on the job's cluster.
        found = Workers.of(corrector.correct).at(task)
    with stage(0.9, 1):
        remark_on_dem_voids(points, ground, task, found)
    found = {name: points.for_all(column) for name, column in found.items()}

    surface = found.pop("surface")
    remark_on_void_sigma(points, ground)
    warn_of_coarse_dem(ground.dem, points.longitude, points.latitude, surface)
    dem_offset = dem_offsets(points, ground, surface, max_offset, on_surface)
    warn_of_dem_gaps(ground, points)
    remark_on_missing_terms(points, gravity_field)
    return HeightCorrections(
        **found,
        h_rigorous=points.height + found["c_total"],
        dem_offset=dem_offset,
        status=points.status(),
        notes=findings(),
        limits=ranked_limits(found, ground.has_density, has_disturbance) if errors else [],
        settings=_nt_settings(gravity_field),
        longitude=points.longitude,
        latitude=points.latitude,
    )


@dataclass(frozen=True, eq=False)
class HelmertCorrector:
    """Corrects Helmert heights at any number of valid points. With the ``errors`` of the inputs, it gives sigmas too.

    It prepares its integrator on first use, so that it can be sent to the workers of a cluster.
    """

    gravity_field: GravityField
    errors: InputErrors | None = None

    @property
    def ground(self) -> Ground:
        return cast(Ground, self.gravity_field.ground)

    @cached_property
    def _newton(self) -> NewtonIntegrator:
        return NewtonIntegrator(self.ground)

    @cached_property
    def _sigmas(self) -> CorrectionSigmas | None:
        return CorrectionSigmas(self.ground, self.errors) if self.errors else None

    def correct(
        self,
        longitude: Floats,
        latitude: Floats,
        height: Floats | None = None,
        gravity: Floats | None = None,
        on_surface: bool = True,
    ) -> dict[str, Floats]:
        """The corrections of ``HeightCorrections``, any sigmas, and the height of the ground's "surface", all in m.

            c_total = -H / ḡ · (A + B + C + D + E)

        Santos eq. 14, 58, 60. A term whose input is lacking is NaN, and left out of the sum. Without a ``height`` H,
        the points lie on the surface. ``gravity`` (m/s²) is normal gravity where it is None or NaN.
        """
        newton_share = 0.6 if self.gravity_field.has_no_topography else 1.0
        with stage(0, newton_share):
            formula = partial(_mass_corrections, latitude, height, gravity)
            found = self._newton.evaluate(formula, longitude, latitude, None if on_surface else height)
        height, gravity, per_density = found.pop("height"), found.pop("gravity"), found.pop("per_density")
        with stage(newton_share, 1):
            found["c_nt"], s_nt = nt_correction(self.gravity_field, longitude, latitude, height, gravity)
        optional = np.nan_to_num(found["c_density"]) + np.nan_to_num(found["c_nt"])
        found["c_total"] = found["c_terrain"] + found["c_normal"] + found["c_shell"] + optional

        if self._sigmas:
            surface = found["surface"]
            found["s_terrain"] = self._sigmas.terrain(longitude, latitude, height, surface, gravity, on_surface)
            found["s_density"] = self._sigmas.density(longitude, latitude, surface, per_density)
            found["s_nt"] = np.where(np.isnan(found["c_nt"]), np.nan, s_nt)
            # The three inputs are independent. Where c_nt is lacking, s_nt here is that term's expected size.
            found["s_total"] = np.sqrt(found["s_terrain"] ** 2 + found["s_density"] ** 2 + s_nt**2)
        return found


def _mass_corrections(
    latitude: Floats, height: Floats | None, gravity: Floats | None, batch: Gravitation
) -> dict[str, Floats]:
    """All corrections (m) but c_nt, for one ``batch`` of points at which Newton's integral has been evaluated.

    The terms of the masses hold at the batch's own height, usually the DEM's. Each is scaled with the point's height.
    """
    latitude = latitude[batch.points]
    height = batch.surface if height is None else height[batch.points]
    normal = GRS80.normal_gravity(latitude, height)
    gravity = normal if gravity is None else np.where(np.isnan(gravity[batch.points]), normal, gravity[batch.points])
    topography, lacking = batch.topography.real, np.full(len(height), np.nan)
    terms = {
        "c_normal": normal_term(latitude, height),
        "c_shell": shell_term(height),
        "c_terrain": terrain_term(topography, batch.height),
        "c_density": density_term(batch.anomalous.real, batch.height) if batch.anomalous else lacking,
        "c_dens_3d": density_term(batch.added_by_3d.real, batch.height) if batch.added_by_3d else lacking,
        "c_mader": mader_term(topography, batch.height),
        "per_density": mass_term(topography, batch.height) / STANDARD_DENSITY,
    }
    corrections = {name: height_correction(term, height, gravity) for name, term in terms.items()}
    return corrections | {"surface": batch.surface, "height": height, "gravity": gravity}


def nt_correction(
    gravity_field: GravityField, longitude: Floats, latitude: Floats, height: Floats, gravity: Floats
) -> tuple[Floats, Floats]:
    """c_nt and its sigma (m), for points at a Helmert ``height`` (m) with this surface ``gravity`` (m/s²).

    Where nothing gives the no-topography field, c_nt is NaN, and the sigma is its expected size.
    """
    mean, at_point, sigma = gravity_field.no_topography(longitude, latitude, height)
    return height_correction(disturbance_term(mean, at_point), height, gravity), np.abs(height) * sigma / gravity


def remark_on_dem_voids(
    points: Points, ground: Ground, task: dict[str, Any], found: dict[str, Floats], term: str = "c_terrain"
) -> None:
    """Repeat a ``task`` of the corrector with the DEM's voids filled, and remark where that moves the ``term``."""
    change = None
    if filled := ground.with_voids_filled():
        again = Workers.of(HelmertCorrector(GravityField(filled, None)).correct).at(task)
        change = 1000 * (again[term] - found[term])
    remark = Phrase("voids_move_height", "voids in the DEM move the result by about {value:.1f} mm")
    remark_on_void_effect(points, ground, change, _LEAST_VOID_EFFECT, remark)


def remark_on_missing_terms(points: Points, gravity_field: GravityField) -> None:
    """Say which terms the total lacks, and at which points the disturbance has no data or looks wrong."""
    if disturbance := gravity_field.checked_nt_disturbance:
        has_data = disturbance.has_data(points.longitude, points.latitude)
        remark_on_alerts(points, [note for note in findings() if note.kind == "disturbance_misfit"], has_data)
        if not gravity_field.model:
            remark = Message("no_disturbance_here", "no gravity disturbance here: the total lacks c_nt")
            points.remark(points.usable & ~has_data, remark)
    _warn_of_missing_terms(gravity_field, float(points.height[points.usable].max(initial=0)))


def _warn_of_missing_terms(gravity_field: GravityField, highest: float) -> None:
    """With the size that each can have at the ``highest`` place (m)."""
    if not cast(Ground, gravity_field.ground).has_density:
        warn(
            Message(
                "lacks_density_term",
                "The total is partial: without a density model it lacks the density term, c_density. At the greatest "
                "height here, {height:.0f} m, rock that is {contrast:.0f} kg/m3 off the standard 2670 would "
                "make that term {size}.",
                height=highest,
                contrast=_COMMON_CONTRAST,
                size=length_text(rough_density_correction(_COMMON_CONTRAST, highest)),
            )
        )
    if not gravity_field.has_no_topography:
        warn(
            Message(
                "lacks_nt_term",
                "The total is partial: without the built-in model or a no-topography gravity disturbance it lacks the "
                "term c_nt. At the greatest height here, {height:.0f} m, that is typically {size}.",
                height=highest,
                size=length_text(float(expected_nt_term(np.array(highest))) * highest / ROUGH_GRAVITY),
            )
        )


def _nt_settings(gravity_field: GravityField) -> dict[str, str]:
    """Where c_nt is from, for an output's metadata."""
    disturbance, model = gravity_field.nt_disturbance, gravity_field.model
    sources = [f"the disturbance '{disturbance.name}'"] if disturbance else []
    if model:
        sources.append(f"{model.name}, to degree {model.degree}, plus the terrain")
    return {"no_topography_term": "; where that has no data, ".join(sources) or "left out"}


@as_job
def correction_grid(
    ground: Ground,
    *,
    extent: tuple[float, float, float, float] | None = None,
    resolution: float | None = None,
    nt_disturbance: Grid | None = None,
    mader: bool = False,
    errors: InputErrors | None = None,
    scheduler: str | None = None,
    scratch: Scratch | None = None,
    field: ModelField | Builtin | None = "builtin",
    progress: Progress = silent,
) -> GridResult:
    """The corrections of ``correct_heights`` for a point on the DEM at each cell's centre, with normal gravity.

    Args:
        ground: The topography, and its density if that is known.
        extent: West, south, east and north, in the DEM's CRS. By default, the DEM's own.
        resolution: The cell size, in the units of the DEM's CRS. By default, the DEM's own.
        nt_disturbance: The no-topography gravity disturbance on the geoid (mGal), for c_nt.
        mader: Add the band c_mader.
        errors: Those of the inputs. With them, s_total and the sigmas of the terms are added.
        scheduler: The address of a Dask cluster to compute on.
        scratch: Within one, a run that was stopped resumes, and the bands of a large grid stay on disk, for
            ``write_grids``.
        field: The global model, or None for none. With the DEM it gives c_nt wherever the disturbance does not.
            Without either, the total lacks that term.
        progress: Called with the fraction done. It may raise ``Cancelled``.

    Returns:
        Bands in metres: c_total, each term that has its input, c_mader if wanted, c_dens_3d for density in 3D, and any
        sigmas. Cells off the DEM are NaN.
    """
    gravity_field = GravityField(
        ground, chosen_model(field), nt_disturbance=nt_disturbance, errors=errors or USUAL_ERRORS
    )
    corrector = HelmertCorrector(gravity_field, errors)
    names = _band_names(ground, gravity_field.has_no_topography, mader, errors is not None)
    layout = output_grid(ground.dem, extent, resolution, most=MOST_TILED_CELLS if scratch else MOST_CELLS)
    if not overlap(layout, ground.dem):
        raise no_overlap(layout.bounds, ground.dem)
    job = TiledJob(
        names=[*names, "surface"],
        wanted=ground.dem.has_data,
        options={},
        finish=partial(_without_partial_totals, nt_disturbance is not None),
        inputs=corrector,
    )
    with on_cluster(scheduler), stage(0, 1, Message("stage", "Computing the corrections in each cell…")):
        bands = fill_grid(layout, job, Workers.of(corrector.correct), scratch)
    surface = bands.pop("surface")
    _check_coverage(ground, surface, bands["c_total"])
    _warn_of_missing_terms(gravity_field, float(np.nanmax(surface.overview.values)))
    return GridResult(bands, findings(), dict.fromkeys(bands, "m"), _nt_settings(gravity_field))


def _band_names(ground: Ground, has_nt: bool, has_mader: bool, has_sigmas: bool) -> list[str]:
    is_wanted = {"c_density": ground.has_density, "c_nt": has_nt, "c_mader": has_mader, "c_dens_3d": ground.has_3d}
    is_wanted |= dict.fromkeys(SIGMAS, has_sigmas) | {"s_nt": has_sigmas and has_nt}
    names = ("c_total", "c_terrain", "c_density", "c_nt", "c_normal", "c_shell", "c_mader", "c_dens_3d", *SIGMAS)
    return [name for name in names if is_wanted.get(name, True)]


def _without_partial_totals(has_disturbance: bool, found: dict[str, Floats], *_: Floats) -> dict[str, Floats]:
    """A grid has no status field, and a total that lacks a term in places would pass for a real step."""
    if has_disturbance:
        found["c_total"] = np.where(np.isnan(found["c_nt"]), np.nan, found["c_total"])
    return found


def _check_coverage(ground: Ground, surface: Grid, total: Grid) -> None:
    """Refuse an empty grid, and count the cells that lack an input. A grid on disk is judged by its overview."""
    overview = surface.overview
    weight, on_dem = surface.values.size / overview.values.size, np.isfinite(overview.values)
    if not on_dem.any():
        raise no_overlap(surface.bounds, ground.dem)
    if not np.isfinite(total.overview.values).any():
        raise InputError(
            Message(
                "no_disturbance_in_extent",
                "The gravity disturbance has no data in the extent. Choose another extent, or leave it out.",
            )
        )
    ground.report_findings()
    if off_dem := round(weight * np.count_nonzero(~on_dem)):
        warn(
            counted(
                off_dem,
                "cells_off_dem",
                "The DEM has no data at {count} cell of the grid, left as nodata.",
                "The DEM has no data at {count} cells of the grid, left as nodata.",
            )
        )
    if without_nt := round(weight * np.count_nonzero(on_dem & np.isnan(total.overview.values))):
        warn(
            counted(
                without_nt,
                "cells_without_disturbance",
                "The disturbance has no data at {count} cell, where c_nt and c_total are nodata.",
                "The disturbance has no data at {count} cells, where c_nt and c_total are nodata.",
            )
        )
    cells = np.flatnonzero(on_dem)[:: np.count_nonzero(on_dem) // _CELLS_PROBED + 1]
    row, column = np.unravel_index(cells, overview.shape)
    warn_of_coarse_dem(ground.dem, *overview.lonlat(1.0 * column, 1.0 * row), overview.values[row, column])
    near_edge = sum(ground.surface.count_near_edge(x, y, overview.values[rows]) for rows, x, y in strips(overview))
    ground.surface.warn_of_edge(round(weight * near_edge), are_cells=True)
