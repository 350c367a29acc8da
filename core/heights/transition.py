"""TRANSITION: old names."""

from __future__ import annotations

from ..gravity import GravityField
from ..models import ModelField, ResidualTerrainModel
from ..reference import TERMS
from ..spatial import Grid
from ..topography import Ground, InputErrors
from .corrections import HelmertCorrector

SANTOS_TERMS = TERMS


def HelmertCorrections(ground: Ground, disturbance: Grid | None, errors: InputErrors) -> HelmertCorrector:
    return HelmertCorrector(GravityField(ground, None, nt_disturbance=disturbance), errors)


def checked_disturbance(grid: Grid, dem: Grid) -> Grid:
    from ..gravity.gravity_field import _checked_disturbance

    return _checked_disturbance(grid, dem)


def model_plus_terrain(model: ModelField | None, ground: Ground) -> ResidualTerrainModel | None:
    return ResidualTerrainModel(model, ground) if model else None
