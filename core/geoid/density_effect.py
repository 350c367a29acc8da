"""The effect of anomalous density on the geoid: Stokes(DTE) + Stokes(SITE) + PITE of those masses alone."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from ..gravity import condensation_effects
from ..numerics import Box, Frame, clipped_box
from ..reference import GRS80, MGAL, RADIUS, ROUGH_GRAVITY, STANDARD_DENSITY
from ..runtime import (
    Floats,
    InputError,
    Message,
    Progress,
    Scratch,
    Workers,
    announce,
    as_job,
    length_text,
    on_cluster,
    silent,
    stage,
    warn,
)
from ..spatial import (
    MOST_CELLS,
    MOST_TILED_CELLS,
    Cells,
    Footprint,
    Grid,
    GridResult,
    TiledJob,
    fill_grid,
    no_overlap,
    output_grid,
    overlap,
)
from ..topography import Ground, NewtonIntegrator, void_notes
from .nested_stokes import Anomalies, Rotation, StokesField

_UNITS = {"n_total": "m", "n_dte": "m", "n_site": "m", "n_pite": "m", "dte": "mGal", "n_lateral": "m", "n_3d": "m"}

_TOLERANCE, _LEAST_ERROR = 0.01, 5e-5
_WIDEST_WHOLE_MODEL, _CUT_MARGIN = np.radians(5), np.radians(3)
"""A model with a radius beyond the first is integrated only to the second around the output."""
WIDEST_OUTPUT = np.radians(25)
_MOST_STEPS, _LONGEST_STEP = 50e6, 200e3
_POINTS_A_CALL = 500_000
_USUAL_SAMPLES = 400_000
"""About what Stokes's integral needs. It keeps the progress steady."""


@as_job
def density_effect(
    ground: Ground,
    *,
    extent: tuple[float, float, float, float] | None = None,
    resolution: float | None = None,
    step: float | None = None,
    scheduler: str | None = None,
    scratch: Scratch | None = None,
    progress: Progress = silent,
) -> GridResult:
    """The effect of anomalous density: what to add to a geoid that was computed with the standard density.

    Args:
        ground: The topography, with a density raster, bodies, strata or density levels.
        extent: West, south, east and north, in the DEM's CRS; by default the DEM's.
        resolution: The output's cell size, in the units of the DEM's CRS. It does not change the integration.
        step: The finest cell (m) of Stokes's integral. By default, cells are halved until the result settles to 1 % of
            its peak.
        scheduler: The address of a Dask scheduler; by default this machine's threads do the work.
        scratch: Keeps finished tiles on disk, so that the grid can be larger than memory, and resumed.
        progress: Receives the finished fraction, and cancels by raising ``Cancelled``.

    Returns:
        The bands n_total = n_dte + n_site + n_pite (m) and dte (mGal), and the same total in two parts: n_lateral of
        the ground's reference model and, for density in 3D, n_3d.
    """
    if not ground.has_density:
        raise InputError(
            Message(
                "no_anomalous_density",
                "There is no anomalous density. Give a density raster, bodies, strata or density levels.",
            )
        )
    notes = list(ground.notes)
    layout = output_grid(ground.dem, extent, resolution, most=MOST_TILED_CELLS if scratch else MOST_CELLS)
    if not overlap(layout, ground.dem):
        raise no_overlap(layout, ground.dem)
    rotation, core, is_cut = working_core(ground, layout.footprint)
    _check_step(step, core)
    setup = partial(_prepared, ground, rotation.footprint(core))
    share = _USUAL_SAMPLES / (_USUAL_SAMPLES + layout.values.size)
    announce(Message("stage", "Computing the gravity of the anomalous masses, and Stokes's integral of it…"))
    with on_cluster(scheduler):
        with stage(0, 0.01):
            workers = Workers(setup)
        anomalies = partial(_anomalies, workers, ground.has_3d)
        with stage(0.01, share):
            stokes = _stokes_field(anomalies, (rotation, core, is_cut), layout.footprint, step)
        names = [name for name in _UNITS if name != "n_3d" or ground.has_3d]
        job = TiledJob(
            names, lambda east, _: np.isfinite(east), {"height": None}, partial(_cell_values, stokes), (setup, step)
        )
        announce(Message("stage", "Adding the indirect effect in each cell…"))
        with stage(share, 1):
            bands = fill_grid(layout, job, workers, scratch)
    notes += void_notes(ground) + _integration_notes(ground, stokes, bands["n_total"].thinned.values, is_cut)
    notes += _beyond_dem_notes(ground)
    return GridResult(bands, notes, {name: _UNITS[name] for name in bands})


def density_effect_at(ground: Ground, longitude: Floats, latitude: Floats, step: float | None) -> Floats:
    """The band n_total (m) of ``density_effect``, at places."""
    wanted = Footprint.around(longitude, latitude)
    rotation, core, is_cut = area = working_core(ground, wanted)
    _check_step(step, core)
    with stage(0, 0.01):
        workers = Workers(partial(_prepared, ground, rotation.footprint(core)))
    with stage(0.01, 0.99):
        stokes = _stokes_field(partial(_anomalies, workers, False), area, wanted, step)
    with stage(0.99, 1):
        found = workers.at({"longitude": longitude, "latitude": latitude, "height": None})
    total = _cell_values(stokes, found, longitude, latitude)["n_total"]
    warn(*_integration_notes(ground, stokes, total, is_cut) + _beyond_dem_notes(ground))
    return total


def _stokes_field(
    anomalies: Anomalies, area: tuple[Rotation, Box, bool], wanted: Footprint, step: float | None
) -> StokesField:
    rotation, core, is_cut = area
    limits = {"tolerance": _TOLERANCE, "least_error": ROUGH_GRAVITY * _LEAST_ERROR}
    return StokesField(anomalies, rotation, core, rotation.box(wanted), is_cut=is_cut, step=step, **limits)


def _check_step(step: float | None, core: Box) -> None:
    if step and step > _LONGEST_STEP:
        raise InputError(
            Message(
                "step_too_large",
                "The step is {step:g} m; the limit is {most:g} m. Give a smaller one, or none.",
                step=step,
                most=_LONGEST_STEP,
            )
        )
    area = (core[2] - core[0]) * (core[3] - core[1])
    if step is not None and not (step > 0 and area * (RADIUS / step) ** 2 < _MOST_STEPS):
        raise InputError(
            Message(
                "step_too_small",
                "A step of {step:g} m gives more than {most:,.0f} cells. Give a larger one, or none.",
                step=step,
                most=_MOST_STEPS,
            )
        )


def _prepared(ground: Ground, region: Footprint) -> Callable[..., dict[str, Floats]]:
    return partial(condensation_effects, NewtonIntegrator(ground, region, only_anomalous=True))


def _anomalies(workers: Workers, has_3d: bool, longitude: Floats, latitude: Floats, step: float) -> Floats:
    """DTE and SITE; with 3D density, of the reference model and of the rest apart."""
    values = np.empty((4 if has_3d else 2, len(longitude)))
    for first in range(0, len(longitude), _POINTS_A_CALL):
        some = slice(first, min(first + _POINTS_A_CALL, len(longitude)))
        task = {"longitude": longitude[some], "latitude": latitude[some], "height": None, "pite": False}
        with stage(first, some.stop, of=len(longitude)):
            found = workers.at(task | {"averaged": step})
        values[:2, some] = found["dte_rho"], found["site_rho"]
        if has_3d:
            values[2:, some] = found["dte_3d"], found["site_3d"]
            values[:2, some] -= values[2:, some]
    return values * MGAL


def working_core(ground: Ground, wanted: Footprint) -> tuple[Rotation, Box, bool]:
    """The box in which the DTE is rough, and whether the masses go on beyond it."""
    if wanted.radius > WIDEST_OUTPUT:
        raise InputError(
            Message(
                "extent_too_large",
                "The extent ({extent}) is too large for one run. Keep it within 35 by 35 degrees.",
                extent=wanted.described(),
            )
        )
    masses = Footprint.union(ground.footprints_3d + ([_data_footprint(ground.density)] if ground.density else []))
    if masses.radius <= _WIDEST_WHOLE_MODEL:
        rotation = Rotation(Frame.at_centre_of(masses))
        return rotation, rotation.box(masses), False
    rotation = Rotation(Frame.at_centre_of(wanted))
    west, south, east, north = np.add(rotation.box(wanted), _CUT_MARGIN * np.array([-1, -1, 1, 1]))
    limits = (west, south, east, north)
    if masses.radius > 1:
        return rotation, limits, True
    whole = rotation.box(masses)
    return rotation, clipped_box(whole, limits), clipped_box(whole, limits) != whole


def _data_footprint(density: Grid) -> Footprint:
    """Of the cells that differ from the standard, so that a mostly empty raster costs no more than its contents."""
    if isinstance(density.values, Cells):
        return density.footprint
    rows, columns = (np.flatnonzero((np.abs(density.values - STANDARD_DENSITY) > 0).any(axis=axis)) for axis in (1, 0))
    if not len(rows):
        return density.footprint
    across, down = (np.linspace(index[0] - 0.5, index[-1] + 0.5, 65) for index in (columns, rows))
    longitude, latitude = density.lonlat(*np.meshgrid(across, down))
    return Footprint.around(longitude, latitude) if np.isfinite(longitude).all() else density.footprint


def _cell_values(
    stokes: StokesField, found: dict[str, Floats], longitude: Floats, latitude: Floats
) -> dict[str, Floats]:
    """The effects on the geoid (m) of the anomalous masses. Kingdon 2009 eq. 15, 22.

        n_dte = R / (4πγ) ∬ S(ψ) DTE dΩ,  n_site = R / (4πγ) ∬ S(ψ) SITE dΩ
        n_total = n_dte + n_site + PITE

    The SITE comes from the potential at the surface, where the paper has that on the geoid by mistake.
    """
    parts = stokes.at(longitude, latitude) / GRS80.normal_gravity(latitude, np.zeros_like(latitude))
    values = {"n_dte": parts[0::2].sum(axis=0), "n_site": parts[1::2].sum(axis=0), "n_pite": found["pite_rho"]}
    values["n_lateral"] = values["n_total"] = parts.sum(axis=0) + found["pite_rho"]
    if len(parts) > 2:
        values["n_3d"] = parts[2:].sum(axis=0) + found["pite_3d"]
        values["n_lateral"] = values["n_total"] - values["n_3d"]
    return {**values, "dte": found["dte_rho"]}


def _integration_notes(ground: Ground, stokes: StokesField, total: Floats, is_cut: bool) -> list[Message]:
    notes = []
    error = (stokes.error or 0) / ROUGH_GRAVITY
    if error and error > max(_TOLERANCE * np.nanmax(np.abs(total)), 2 * _LEAST_ERROR):
        notes.append(
            Message(
                "stokes_not_converged",
                "With cells of {step:.0f} m, Stokes's integral may be off by {error}. To reduce that, set a "
                "smaller integration step, or clip the density model.",
                step=stokes.step,
                error=length_text(error),
            )
        )
    elif ground.bodies and stokes.step > 2 * ground.bodies.smallest_width:
        notes.append(
            Message(
                "bodies_too_narrow",
                "Some bodies are far narrower than the {step:.0f} m cells of Stokes's integral, so n_dte is "
                "rough around them. If they matter, set a smaller integration step, or run them without the "
                "distant bodies.",
                step=stokes.step,
            )
        )
    if is_cut:
        notes.append(
            Message(
                "density_model_cut",
                "The density model is very large. Beyond {margin:.0f} degrees from the extent it counts in the "
                "PITE, but its DTE is left out of Stokes's integral.",
                margin=np.degrees(_CUT_MARGIN),
            )
        )
    return notes


def _beyond_dem_notes(ground: Ground) -> list[Message]:
    if not ground.density or ground.regional_dem:
        return []
    footprint = _data_footprint(ground.density)
    beyond = 1 - ground.dem.covers(footprint.longitude, footprint.latitude).mean()
    if beyond <= 0.1:
        return []
    if ground.world_relief:
        filler = Message("ground_is_world_relief", "the ground is the coarse world relief")
    else:
        filler = Message("ground_is_sea_level", "the ground is sea level, and so has no mass")
    return [
        Message(
            "density_beyond_dem",
            "About {percent:.0f} % of the density raster lies outside the DEM, where {ground}.",
            percent=100 * beyond,
            ground=filler,
        )
    ]
