"""The effect of anomalous density on the geoid: Stokes(DTE) + Stokes(SITE) + PITE of those masses alone."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from ..gravity import condensation_effects
from ..numerics import Frame, clipped_box
from ..reference import GRS80, MGAL, RADIUS, ROUGH_GRAVITY, STANDARD_DENSITY
from ..runtime import (
    Floats,
    InputError,
    Message,
    Progress,
    Scratch,
    Workers,
    as_job,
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
    Cells,
    Extent,
    Footprint,
    Grid,
    GridResult,
    TiledJob,
    fill_grid,
    no_overlap,
    output_grid,
    overlap,
)
from ..topography import Ground, NewtonIntegrator
from .nested_stokes import Core, NestedPotential, Rotation, integrate_nested

WIDEST_OUTPUT = np.radians(25)

_UNITS = {"n_total": "m", "n_dte": "m", "n_site": "m", "n_pite": "m", "dte": "mGal", "n_lateral": "m", "n_3d": "m"}
_TOLERANCE = 0.01
"""Of Stokes's integral, as a share of its peak."""
_LEAST_ERROR = 5e-5  # m
_WIDEST_WHOLE_MODEL = np.radians(5)
"""A density model with a larger radius is integrated only up to ``_CUT_MARGIN`` around the output."""
_CUT_MARGIN = np.radians(3)
_MOST_STEPS = 50e6
_LONGEST_STEP = 200e3  # m
_POINTS_A_CALL = 500_000
_USUAL_SAMPLES = 400_000
"""About what Stokes's integral needs. It keeps the progress steady."""


@as_job
def density_effect(
    ground: Ground,
    *,
    extent: Extent | None = None,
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
    layout = output_grid(ground.dem, extent, resolution, most=MOST_TILED_CELLS if scratch else MOST_CELLS)
    if not overlap(layout, ground.dem):
        raise no_overlap(layout.bounds, ground.dem)
    core = _checked_core(ground, layout.footprint, step)
    setup = partial(_prepared, ground, core.rotation.footprint(core.box))
    share = _USUAL_SAMPLES / (_USUAL_SAMPLES + layout.values.size)
    with on_cluster(scheduler):
        with stage(
            0, share, Message("stage", "Computing the gravity of the anomalous masses, and Stokes's integral of it…")
        ):
            workers = Workers(setup)
            stokes = _integrate(partial(_anomalies, workers, ground.has_3d), core, layout.footprint, step=step)
        names = [name for name in _UNITS if name != "n_3d" or ground.has_3d]
        job = TiledJob(
            names, lambda east, _: np.isfinite(east), {"height": None}, partial(_cell_values, stokes), (setup, step)
        )
        with stage(share, 1, Message("stage", "Adding the indirect effect in each cell…")):
            bands = fill_grid(layout, job, workers, scratch)
    ground.report_findings()
    _warn_of_limits(ground, core, stokes, bands["n_total"].overview.values)
    return GridResult(bands, findings(), {name: _UNITS[name] for name in bands})


def density_effect_at(ground: Ground, longitude: Floats, latitude: Floats, step: float | None) -> Floats:
    """The band n_total (m) of ``density_effect``, at places."""
    wanted = Footprint.around(longitude, latitude)
    core = _checked_core(ground, wanted, step)
    with stage(0, 0.99):
        workers = Workers(partial(_prepared, ground, core.rotation.footprint(core.box)))
        stokes = _integrate(partial(_anomalies, workers, False), core, wanted, step=step)
    found = workers.at({"longitude": longitude, "latitude": latitude, "height": None})
    total = _cell_values(stokes, found, longitude, latitude)["n_total"]
    _warn_of_limits(ground, core, stokes, total)
    return total


_integrate = partial(integrate_nested, tolerance=_TOLERANCE, least_error=ROUGH_GRAVITY * _LEAST_ERROR)


def _checked_core(ground: Ground, wanted: Footprint, step: float | None) -> Core:
    """The ``working_core``, if the ``step`` (m) suits it."""
    core = working_core(ground, wanted)
    if step and step > _LONGEST_STEP:
        raise InputError(
            Message(
                "step_too_large",
                "The step is {step:g} m; the limit is {most:g} m. Give a smaller one, or none.",
                step=step,
                most=_LONGEST_STEP,
            )
        )
    west, south, east, north = core.box
    area = (east - west) * (north - south)
    if step is not None and not (step > 0 and area * (RADIUS / step) ** 2 < _MOST_STEPS):
        raise InputError(
            Message(
                "step_too_small",
                "A step of {step:g} m gives more than {most:,.0f} cells. Give a larger one, or none.",
                step=step,
                most=_MOST_STEPS,
            )
        )
    return core


def _prepared(ground: Ground, region: Footprint) -> Callable[..., dict[str, Floats]]:
    return partial(condensation_effects, NewtonIntegrator(ground, region, only_anomalous=True))


def _anomalies(workers: Workers, has_3d: bool, longitude: Floats, latitude: Floats, step: float) -> Floats:
    """The DTE and the SITE (m/s²). With density in 3D, those of the reference model and then those of the rest."""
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


def working_core(ground: Ground, wanted: Footprint) -> Core:
    """The box around the anomalous masses. That of a very large model is cut to the surroundings of what is wanted."""
    if wanted.radius > WIDEST_OUTPUT:
        raise InputError(
            Message(
                "extent_too_large",
                "The extent ({extent}) is too large for one run. Keep it within 35 by 35 degrees.",
                extent=wanted.described(),
            )
        )
    model = ground.density_model
    masses = Footprint.union(model.footprints_3d + ([_data_footprint(model.lateral)] if model.lateral else []))
    if masses.radius <= _WIDEST_WHOLE_MODEL:
        rotation = Rotation(Frame.at_centre_of(masses))
        return Core(rotation, rotation.box(masses), False)
    rotation = Rotation(Frame.at_centre_of(wanted))
    west, south, east, north = np.add(rotation.box(wanted), _CUT_MARGIN * np.array([-1, -1, 1, 1]))
    limits = (west, south, east, north)
    if masses.radius > 1:
        return Core(rotation, limits, True)
    whole = rotation.box(masses)
    return Core(rotation, clipped_box(whole, limits), clipped_box(whole, limits) != whole)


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
    stokes: NestedPotential, found: dict[str, Floats], longitude: Floats, latitude: Floats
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


def _warn_of_limits(ground: Ground, core: Core, stokes: NestedPotential, total: Floats) -> None:
    error = (stokes.error or 0) / ROUGH_GRAVITY
    if error and error > max(_TOLERANCE * np.nanmax(np.abs(total)), 2 * _LEAST_ERROR):
        warn(
            Message(
                "stokes_not_converged",
                "With cells of {step:.0f} m, Stokes's integral may be off by {error}. To reduce that, set a "
                "smaller integration step, or clip the density model.",
                step=stokes.step,
                error=length_text(error),
            )
        )
    elif ground.density_model.bodies and stokes.step > 2 * ground.density_model.bodies.smallest_width:
        warn(
            Message(
                "bodies_too_narrow",
                "Some bodies are far narrower than the {step:.0f} m cells of Stokes's integral, so n_dte is "
                "rough around them. If they matter, set a smaller integration step, or run them without the "
                "distant bodies.",
                step=stokes.step,
            )
        )
    if core.is_cut:
        warn(
            Message(
                "density_model_cut",
                "The density model is very large. Beyond {margin:.0f} degrees from the extent it counts in the "
                "PITE, but its DTE is left out of Stokes's integral.",
                margin=np.degrees(_CUT_MARGIN),
            )
        )
    if ground.density_model.lateral and not ground.surface.regional_dem:
        _warn_if_beyond_dem(ground, _data_footprint(ground.density_model.lateral))


def _warn_if_beyond_dem(ground: Ground, footprint: Footprint) -> None:
    beyond = 1 - ground.dem.covers(footprint.longitude, footprint.latitude).mean()
    if beyond <= 0.1:
        return
    if ground.surface.world_relief:
        filler = Message("ground_is_world_relief", "the ground is the coarse world relief")
    else:
        filler = Message("ground_is_sea_level", "the ground is sea level, and so has no mass")
    warn(
        Message(
            "density_beyond_dem",
            "About {percent:.0f} % of the density raster lies outside the DEM, where {ground}.",
            percent=100 * beyond,
            ground=filler,
        )
    )
