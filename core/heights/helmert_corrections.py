"""All corrections to Helmert heights, for points that are known to be valid.

This runs Newton's and Poisson's integrals, and feeds them to the equations in ``santos_terms``.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ..checks import check_disturbance
from ..reference import GRS80, ROUGH_GRAVITY, STANDARD_DENSITY, expected_nt_term
from ..runtime import Floats, InputError, Message, Phrase, counted, findings, length_text, stage, warn
from ..spatial import Grid, Points, in_milligals, require_overlap, within
from ..topography import Gravitation, Ground, InputErrors, NewtonIntegrator
from . import santos_terms
from .sigmas import HeightSigmas
from .sources import model_plus_terrain

if TYPE_CHECKING:
    from ..models import ModelField, ModelPlusTerrain

SANTOS_TERMS = ("c_terrain", "c_density", "c_nt", "c_normal", "c_shell")
VOIDS_MOVE_HEIGHT = Phrase("voids_move_height", "voids in the DEM move the result by about {value:.1f} mm")

_COLUMNS = (*SANTOS_TERMS, "c_mader", "c_dens_3d", "surface")
_FOR_SIGMAS = ("height", "gravity", "per_density", "modelled_nt_sigma")
_LARGEST_DISTURBANCE = 2000.0
_SMALLEST_DISTURBANCE = 0.01
_COMMON_CONTRAST = 300.0


class HelmertCorrections:
    """Holds the integrators for one ground model and one checked no-topography disturbance (mGal, on the geoid).

    Where there is no disturbance, the ``model`` gives c_nt.
    """

    def __init__(
        self,
        ground: Ground,
        nt_disturbance: Grid | None,
        errors: InputErrors | None = None,
        model: ModelPlusTerrain | None = None,
    ) -> None:
        self._disturbance, self._model = nt_disturbance, model
        self.terms = computed_terms(ground, bool(nt_disturbance or model))
        self._sigmas = HeightSigmas(ground, nt_disturbance, errors) if errors else None
        self._newton = NewtonIntegrator(ground)
        if self._disturbance:
            # Imported here, because scipy's image filters add a tenth of a second to every other job.
            from ..gravity import PoissonIntegrator

            self._poisson = PoissonIntegrator(self._disturbance)

    def correct(
        self, longitude: Floats, latitude: Floats, height: Floats | None, gravity: Floats | None, on_surface: bool
    ) -> dict[str, Floats]:
        """Each term's correction, their sum c_total, c_mader, c_dens_3d, the ground's ``surface``, and any sigmas (m).

        Without ``height``, points lie on the surface. ``gravity`` (m/s²) is normal gravity where it is None or NaN.
        A term without its input is NaN, and left out of the sum.
        """
        found: dict[str, Floats] = {name: np.full(len(longitude), np.nan) for name in (*_COLUMNS, *_FOR_SIGMAS)}

        def receive(batch: Gravitation) -> None:
            at = batch.points
            own_height = batch.surface if height is None else height[at]
            own_gravity = GRS80.normal_gravity(latitude[at], own_height)
            if gravity is not None:
                own_gravity = np.where(np.isnan(gravity[at]), own_gravity, gravity[at])
            for name, term in self._gravity_terms(batch, latitude[at], own_height).items():
                found[name][at] = santos_terms.height_correction(term, own_height, own_gravity)
            found["surface"][at], found["height"][at], found["gravity"][at] = batch.surface, own_height, own_gravity

        share = 0.6 if self._disturbance or self._model else 1.0
        literal = None if on_surface else height
        with stage(0, share):
            self._newton.integrate(longitude, latitude, literal, receive)
        if self._disturbance:
            at = np.flatnonzero(self._disturbance.has_data(longitude, latitude))
            with stage(share, 1):
                found["c_nt"][at] = self._nt_correction(
                    longitude[at], latitude[at], found["height"][at], found["gravity"][at]
                )
        if self._model:
            at = np.flatnonzero(np.isnan(found["c_nt"]))
            with stage(1 if self._disturbance else share, 1):
                modelled = self._model.nt_term(longitude[at], latitude[at], found["height"][at])
            found["c_nt"][at] = santos_terms.height_correction(
                modelled["term"], found["height"][at], found["gravity"][at]
            )
            found["modelled_nt_sigma"][at] = modelled["sigma"]
        sigmas = self._sigmas.at(longitude, latitude, found, on_surface) if self._sigmas else {}
        return {name: found[name] for name in _COLUMNS} | {"c_total": self._total(found)} | sigmas

    def _gravity_terms(self, batch: Gravitation, latitude: Floats, own_height: Floats) -> dict[str, Floats]:
        """All terms (m/s²) but the disturbance's. Those of the masses hold at the height of the integration."""
        topography = batch.topography.real
        terms = {
            "c_normal": santos_terms.normal_term(latitude, own_height),
            "c_shell": santos_terms.shell_term(own_height),
            "c_terrain": santos_terms.terrain_term(topography, batch.height),
            "c_mader": santos_terms.mader_term(topography, batch.height),
        }
        if batch.anomalous:
            terms["c_density"] = santos_terms.density_term(batch.anomalous.real, batch.height)
        if batch.added_by_3d:
            terms["c_dens_3d"] = santos_terms.density_term(batch.added_by_3d.real, batch.height)
        if self._sigmas:
            terms["per_density"] = santos_terms.mass_term(topography, batch.height) / STANDARD_DENSITY
        return terms

    def _nt_correction(self, longitude: Floats, latitude: Floats, height: Floats, gravity: Floats) -> Floats:
        mean, at_surface = self._poisson.continue_upward(longitude, latitude, height)
        return santos_terms.height_correction(santos_terms.disturbance_term(mean, at_surface), height, gravity)

    def _total(self, found: dict[str, Floats]) -> Floats:
        """The whole correction (m), as the sum of those of the terms that have their input. Santos eq. 14, 58, 60.

            εH = -H / ḡ · (A + B + C + D + E)

        Where the disturbance has no data, it lacks C.
        """
        return np.sum([np.nan_to_num(found[name]) if name == "c_nt" else found[name] for name in self.terms], axis=0)


def prepared(
    ground: Ground, disturbance: Grid | None, errors: InputErrors | None, field: ModelField | None
) -> Callable[..., Any]:
    """For ``Workers``."""
    return HelmertCorrections(ground, disturbance, errors, model_plus_terrain(field, ground)).correct


def computed_terms(ground: Ground, has_nt: bool) -> tuple[str, ...]:
    given = {"c_density": ground.has_density, "c_nt": has_nt}
    return tuple(name for name in SANTOS_TERMS if given.get(name, True))


def missing_term_notes(ground: Ground, has_nt: bool, highest: float) -> list[Message]:
    """What the total lacks, and how much that can be at a height of ``highest`` (m)."""
    notes = []
    if not ground.has_density:
        notes.append(
            Message(
                "lacks_density_term",
                "The total is partial: without a density model it lacks the density term, c_density. At the greatest "
                "height here, {height:.0f} m, rock that is {contrast:.0f} kg/m3 off the standard 2670 would "
                "make that term {size}.",
                height=highest,
                contrast=_COMMON_CONTRAST,
                size=length_text(santos_terms.rough_density_correction(_COMMON_CONTRAST, highest)),
            )
        )
    if not has_nt:
        notes.append(
            Message(
                "lacks_nt_term",
                "The total is partial: without the built-in model or a no-topography gravity disturbance it lacks the "
                "term c_nt. At the greatest height here, {height:.0f} m, that is typically {size}.",
                height=highest,
                size=length_text(float(expected_nt_term(np.array(highest))) * highest / ROUGH_GRAVITY),
            )
        )
    return notes


def nt_settings(disturbance: Grid | None, field: ModelField | None) -> dict[str, str]:
    """Where c_nt is from, for an output's metadata."""
    sources = [f"the disturbance '{disturbance.name}'"] if disturbance else []
    if field:
        sources.append(f"{field.model.name}, to degree {field.degree}, plus the terrain")
    return {"no_topography_term": "; where that has no data, ".join(sources) or "left out"}


def remark_on_disturbance(points: Points, grid: Grid, c_nt: Floats) -> None:
    """Where it is missing, or looks wrong."""
    points.heed(
        [note for note in findings() if note.kind == "disturbance_misfit"],
        grid.has_data(points.longitude, points.latitude),
    )
    remark = Message("no_disturbance_here", "no gravity disturbance here: the total lacks c_nt")
    points.remark(points.usable & np.isnan(c_nt), remark)


def checked_disturbance(grid: Grid, dem: Grid) -> Grid:
    """In mGal. It is refused if it is not a disturbance, or not where the DEM is."""
    grid, lowest, highest = in_milligals(grid)
    largest = max(-lowest, highest)
    if largest > _LARGEST_DISTURBANCE:
        raise InputError(
            Message(
                "not_a_disturbance",
                "The disturbance '{name}' runs from {lowest:g} to {highest:g}. It must be gravity minus normal "
                "gravity in mGal, which stays within ±{limit:g}.",
                name=grid.name,
                lowest=lowest,
                highest=highest,
                limit=_LARGEST_DISTURBANCE,
            )
        )
    if 0 < largest < _SMALLEST_DISTURBANCE:
        raise InputError(
            Message(
                "disturbance_unit",
                "The disturbance '{name}' stays within ±{largest:.2g}, so it seems to be in m/s2. "
                "Multiply it by 100000 to get mGal.",
                name=grid.name,
                largest=largest,
            )
        )
    require_overlap(grid, dem)
    check_disturbance(grid)
    held = grid.thinned.values
    if voids := round(np.count_nonzero(np.isnan(held)) * grid.values.size / held.size):
        warn(
            counted(
                voids,
                "disturbance_voids",
                "The disturbance '{name}' has {count} void cell. In the integral it takes the nearest value.",
                "The disturbance '{name}' has {count} void cells. In the integral they take the nearest value.",
                name=grid.name,
            )
        )
    return within(grid, -_LARGEST_DISTURBANCE, _LARGEST_DISTURBANCE)
