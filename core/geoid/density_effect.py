"""The effect of anomalous density on the geoid: Stokes(DTE) + Stokes(SITE) + PITE of those masses alone."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..earth.constants import MGAL, RADIUS, STANDARD_DENSITY
from ..earth.normal_gravity import GRS80
from ..errors import InputError
from ..grids.coordinates import Footprint
from ..grids.grid import Grid
from ..grids.layout import GridResult, no_overlap, output_grid, strips
from ..grids.plausibility import overlap
from ..masses.gaps import void_notes
from ..masses.ground import Ground
from ..masses.newton import NewtonIntegrator
from ..progress import Progress, part, silent
from ..quadrature.frame import Box, Frame, clipped_box
from ..wording import length_text
from .condensation import condensation_effects
from .working_area import Rotation, StokesField

_UNITS = {"n_total": "m", "n_dte": "m", "n_site": "m", "n_pite": "m", "dte": "mGal", "n_lateral": "m", "n_3d": "m"}

_TOLERANCE, _LEAST_ERROR = 0.01, 5e-5
_WIDEST_WHOLE_MODEL, _CUT_MARGIN = np.radians(5), np.radians(3)
"""A model with a radius beyond the first is integrated only to the second around the output."""
_WIDEST_OUTPUT = np.radians(25)
_MOST_STEPS = 50e6
_POINTS_A_CALL = 500_000
_USUAL_SAMPLES = 400_000
"""About what Stokes's integral needs. It keeps the progress steady."""


def density_effect(
    ground: Ground,
    *,
    extent: tuple[float, float, float, float] | None = None,
    resolution: float | None = None,
    step: float | None = None,
    progress: Progress = silent,
) -> GridResult:
    """What to add to a geoid that was computed with the standard density.

    The bands are n_total = n_dte + n_site + n_pite (m), dte (mGal), and the same total in two parts: n_lateral of the
    ground's reference model and, for density in 3D, n_3d. ``extent`` and ``resolution`` are as in ``correction_grid``,
    and do not change the integration. ``step`` (m) fixes the finest cell of Stokes's integral; by default, cells are
    halved until the result settles to 1 % of its peak.
    """
    if not ground.has_density:
        raise InputError("There is no anomalous density. Give a density raster, bodies, strata or density levels.")
    notes = ground.notes + void_notes(ground)
    layout = output_grid(ground.dem, extent, resolution, notes)
    if not overlap(layout, ground.dem):
        raise no_overlap(layout, ground.dem)
    rotation, core, is_cut = _working_core(ground, layout)
    if step is not None and not (
        step > 0 and (core[2] - core[0]) * (core[3] - core[1]) * (RADIUS / step) ** 2 < _MOST_STEPS
    ):
        raise InputError(f"A step of {step:g} m gives more than {_MOST_STEPS:,.0f} cells. Give a larger one, or none.")
    integrator = NewtonIntegrator(ground, part(progress, 0, 0.01), rotation.footprint(core), only_anomalous=True)

    def anomalies(longitude: Floats, latitude: Floats, report: Progress) -> Floats:
        """DTE and SITE; with 3D density, of the reference model and of the rest apart."""
        values = np.empty((4 if ground.has_3d else 2, len(longitude)))
        for first in range(0, len(longitude), _POINTS_A_CALL):
            some = slice(first, min(first + _POINTS_A_CALL, len(longitude)))
            found = condensation_effects(
                integrator,
                longitude[some],
                latitude[some],
                None,
                part(report, first / len(longitude), some.stop / len(longitude)),
                pite=False,
            )
            values[:2, some] = found["dte_rho"], found["site_rho"]
            if ground.has_3d:
                values[2:, some] = found["dte_3d"], found["site_3d"]
                values[:2, some] -= values[2:, some]
        return values * MGAL

    share = _USUAL_SAMPLES / (_USUAL_SAMPLES + layout.values.size)
    stokes = StokesField(
        anomalies, rotation, core, rotation.box(layout.footprint), is_cut=is_cut, step=step, tolerance=_TOLERANCE,
        least_error=9.8 * _LEAST_ERROR, progress=part(progress, 0.01, share),
    )  # fmt: skip
    names = [name for name in _UNITS if name != "n_3d" or ground.has_3d]
    bands = {name: replace(layout, values=layout.values.copy(), name=name) for name in names}
    for rows, longitude, latitude in strips(layout):
        on_earth = np.isfinite(longitude)
        report = part(part(progress, share, 1), rows.start / layout.shape[0], rows.stop / layout.shape[0])
        for name, values in _cell_values(integrator, stokes, longitude[on_earth], latitude[on_earth], report).items():
            bands[name].values[rows][on_earth] = values
    progress(1.0)
    return GridResult(
        bands,
        notes + _integration_notes(ground, stokes, bands["n_total"], is_cut),
        {name: _UNITS[name] for name in bands},
    )


def _working_core(ground: Ground, layout: Grid) -> tuple[Rotation, Box, bool]:
    """The box in which the DTE is rough, and whether the masses go on beyond it."""
    if layout.footprint.radius > _WIDEST_OUTPUT:
        raise InputError(f"The extent ({layout.footprint}) is too large for one run. Keep it within 35 by 35 degrees.")
    masses = Footprint.union(ground.footprints_3d + ([_data_footprint(ground.density)] if ground.density else []))
    if masses.radius <= _WIDEST_WHOLE_MODEL:
        rotation = Rotation(Frame.at_centre_of(masses))
        return rotation, rotation.box(masses), False
    rotation = Rotation(Frame.at_centre_of(layout.footprint))
    west, south, east, north = np.add(rotation.box(layout.footprint), _CUT_MARGIN * np.array([-1, -1, 1, 1]))
    limits = (west, south, east, north)
    if masses.radius > 1:
        return rotation, limits, True
    whole = rotation.box(masses)
    return rotation, clipped_box(whole, limits), clipped_box(whole, limits) != whole


def _data_footprint(density: Grid) -> Footprint:
    """Of the cells that differ from the standard, so that a mostly empty raster costs no more than its contents."""
    rows, columns = (np.flatnonzero((np.abs(density.values - STANDARD_DENSITY) > 0).any(axis=axis)) for axis in (1, 0))
    if not len(rows):
        return density.footprint
    across, down = (np.linspace(index[0] - 0.5, index[-1] + 0.5, 65) for index in (columns, rows))
    longitude, latitude = density.lonlat(*np.meshgrid(across, down))
    return Footprint.around(longitude, latitude) if np.isfinite(longitude).all() else density.footprint


def _cell_values(
    integrator: NewtonIntegrator, stokes: StokesField, longitude: Floats, latitude: Floats, progress: Progress
) -> dict[str, Floats]:
    found = condensation_effects(integrator, longitude, latitude, None, progress)
    parts = stokes.at(longitude, latitude) / GRS80.normal_gravity(latitude, np.zeros_like(latitude))
    values = {"n_dte": parts[0::2].sum(axis=0), "n_site": parts[1::2].sum(axis=0), "n_pite": found["pite_rho"]}
    values["n_lateral"] = values["n_total"] = parts.sum(axis=0) + found["pite_rho"]
    if len(parts) > 2:
        values["n_3d"] = parts[2:].sum(axis=0) + found["pite_3d"]
        values["n_lateral"] = values["n_total"] - values["n_3d"]
    return {**values, "dte": found["dte_rho"]}


def _integration_notes(ground: Ground, stokes: StokesField, total: Grid, is_cut: bool) -> list[str]:
    notes = []
    if stokes.error and stokes.error / 9.8 > max(_TOLERANCE * np.nanmax(np.abs(total.values)), 2 * _LEAST_ERROR):
        notes.append(
            f"With cells of {stokes.step:.0f} m, Stokes's integral may be off by {length_text(stokes.error / 9.8)}. "
            "For less, set a smaller integration step, or clip the density model."
        )
    elif ground.bodies and stokes.step > 2 * ground.bodies.smallest_width:
        notes.append(
            f"Some bodies are far narrower than the {stokes.step:.0f} m cells of Stokes's integral, so "
            "n_dte is rough around them. If they matter, set a smaller integration step, "
            "or run them without the distant bodies."
        )
    if is_cut:
        notes.append(
            f"The density model is very large. Beyond {np.degrees(_CUT_MARGIN):.0f} degrees from the extent it counts "
            "in the PITE, but its DTE is left out of Stokes's integral."
        )
    if ground.density and not ground.regional_dem:
        footprint = _data_footprint(ground.density)
        if (beyond := 1 - ground.dem.covers(footprint.longitude, footprint.latitude).mean()) > 0.1:
            filler = "the coarse world relief" if ground.world_relief else "sea level, and so has no mass"
            notes.append(
                f"About {100 * beyond:.0f} % of the density raster lies outside the DEM, where the ground is {filler}."
            )
    return notes
