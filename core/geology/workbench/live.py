"""A density model that is being edited, over a terrain that is not.

``curves`` is quick, and gives what is known. The geoid and c_nt take seconds, and follow from another thread.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from ...heights import SANTOS_TERMS, HelmertCorrections, checked_disturbance, height_correction
from ...models import ModelField, ModelPlusTerrain
from ...reference import GRS80
from ...runtime import Floats, Message, findings_apart
from ...spatial import Grid
from ...topography import (
    USUAL_ERRORS,
    Body,
    EdgeWatch,
    Ground,
    RockErrors,
    checked_bodies,
    sort_out_massless,
    void_notes,
)
from .effects import CORRECTION, GRAVITY
from .pieces import PieceMaker, Places, Terms, added, effects_of, geoid_of
from .rock_map import RockMap
from .splitting import Splitter

_ROUGH_STEP = 1000.0

Curves = dict[str, Floats]


@dataclass(frozen=True, eq=False)
class Model:
    """One state of the density."""

    ground: Ground
    rocks: RockMap | None
    lateral: Terms
    buried: Terms
    notes: list[Message]

    @cached_property
    def terms(self) -> Terms:
        return added(self.lateral, self.buried)


class Workbench:
    def __init__(self, ground: Ground, nt_disturbance: Grid | None, field: ModelField | None) -> None:
        self.maker, self._field = PieceMaker(ground), field
        self.terrain, self.notes = self.maker.terrain, ground.notes + void_notes(ground)
        disturbance = checked_disturbance(nt_disturbance, ground.dem) if nt_disturbance else None
        self._corrections = HelmertCorrections(self.terrain, disturbance, USUAL_ERRORS)
        self._splitter = Splitter(self.maker)
        self._of_terrain: WeakKeyDictionary[Places, Curves] = WeakKeyDictionary()
        self._raster: tuple[Grid | None, Ground] = None, self.terrain
        self._rock_errors: tuple[Grid | None, RockErrors] = None, RockErrors(None, USUAL_ERRORS)
        self._deep: tuple[Terms, ModelPlusTerrain] | None = None

    def model(self, lateral: Grid | RockMap | None, bodies: Sequence[Body]) -> Model:
        rocks, raster = (lateral, lateral.grid) if isinstance(lateral, RockMap) else (None, lateral)
        if raster is not self._raster[0]:
            self._raster = raster, self.terrain.with_density(raster) if raster else self.terrain
        notes = self._raster[1].notes[len(self.terrain.notes) :] + (rocks.notes if rocks else [])
        with findings_apart() as on_bodies:
            ground = self.terrain.with_masses(self._raster[1].density, checked_bodies(bodies))
            sort_out_massless(ground.bodies, ground.known_surface, ground.world_relief)
        notes += on_bodies
        lateral_terms, buried = self._splitter.terms(ground)
        if (
            step := max((piece.step for piece in lateral_terms | buried if piece.allows_geoid), default=0)
        ) > _ROUGH_STEP:
            notes.append(
                Message(
                    "live_geoid_rough",
                    "The model is so wide that the geoid's curve rests on cells of {step:.0f} m, and may be off by "
                    "millimetres. 'Cross-section with gravity' refines them.",
                    step=step,
                )
            )
        return Model(ground, rocks, lateral_terms, buried, notes)

    def curves(self, model: Model, places: Places) -> Curves:
        """The "height", the corrections, "g_density" and "n_density", as ``CrossSection`` has them.

        n_density is NaN until each piece has its geoid. c_nt is that of the last model given to ``follow_deep``.
        """
        if places not in self._of_terrain:
            self._of_terrain[places] = self._corrections.correct(places.longitude, places.latitude, None, None, True)
        bare = self._of_terrain[places]
        found = {name: bare[name] for name in SANTOS_TERMS} | {"height": bare["surface"]}
        found |= density_curves(model.terms, places)
        if not model.ground.has_density:
            found |= {name: np.nan * found[name] for name in ("g_density", "c_density", "n_density")}
        found["c_nt"] = self._deep_term(places, bare)[0]
        return found | {"c_total": np.nansum([found[name] for name in SANTOS_TERMS], axis=0)}

    def sigma(self, model: Model, places: Places) -> Floats:
        """s_total (m) for the usual errors of the inputs, at places that have been given to ``curves``."""
        if (density := model.ground.density) is not self._rock_errors[0]:
            self._rock_errors = density, RockErrors(density, USUAL_ERRORS)
        bare = self._of_terrain[places]
        rock = self._rock_errors[1].effective_sigma(places.longitude, places.latitude, bare["surface"])
        s_density = bare["s_density"] * rock / USUAL_ERRORS.density
        return np.sqrt(bare["s_terrain"] ** 2 + s_density**2 + self._deep_term(places, bare)[1])

    def _deep_term(self, places: Places, bare: Curves) -> tuple[Floats, Floats]:
        """c_nt (m) from the disturbance or else the model, and its variance (m²), or that of its lack."""
        variance = np.maximum(bare["s_total"] ** 2 - bare["s_terrain"] ** 2 - bare["s_density"] ** 2, 0)
        if not self._deep:
            return bare["c_nt"], variance
        height, lacks = bare["surface"], np.isnan(bare["c_nt"])
        modelled = self._deep[1].nt_term(places.longitude, places.latitude, height)
        gravity = GRS80.normal_gravity(places.latitude, height)
        return (
            np.where(lacks, height_correction(modelled["term"], height, gravity), bare["c_nt"]),
            np.where(lacks, (height * modelled["sigma"] / gravity) ** 2, variance),
        )

    @property
    def has_deep_field(self) -> bool:
        return self._deep is not None

    def deep_is_current(self, model: Model) -> bool:
        return self._field is None or (self._deep is not None and not added(model.terms, less=self._deep[0]))

    def follow_deep(self, model: Model, places: Places) -> None:
        """What a global model leaves to the masses below the geoid depends on the density above it."""
        if self._field:
            deep = ModelPlusTerrain(self._field, model.ground)
            deep.nt_term(places.longitude, places.latitude, np.ones(len(places.longitude)))
            self._deep = model.terms, deep

    def edge_notes(self, places: Places) -> list[Message]:
        watch = EdgeWatch(self.terrain)
        watch.add(places.longitude, places.latitude, self.terrain.known_surface(places.longitude, places.latitude))
        return watch.notes("point")


def density_curves(terms: Terms, places: Places) -> Curves:
    effects = effects_of(terms, places)
    has_geoid = all(piece.has_geoid for piece in terms)
    geoid = geoid_of(terms, places) if has_geoid else np.full(len(places.longitude), np.nan)
    return {"g_density": effects[GRAVITY], "c_density": effects[CORRECTION], "n_density": geoid}
