"""What ``estimate_density`` returns."""

from __future__ import annotations

from dataclasses import dataclass, field

from ...runtime import Floats, Integers
from ...spatial import GridResult


@dataclass(frozen=True, eq=False)
class StationFit:
    """The stations that were used, for the report's plots."""

    longitude: Floats
    latitude: Floats
    positions: Floats
    height: Floats
    """In m."""
    free_air: Floats
    attraction: Floats
    """In mGal, and in mGal for 1 kg/m³."""
    density: Floats
    """As fitted (kg/m³)."""
    relief: Floats
    residual: Floats
    """Beyond what the neighbours predict: the attraction (mGal for 1 kg/m³), and what the fit leaves (mGal)."""
    information: Floats
    """The inverse variance of the density from this station alone."""
    member: Integers | None = None
    """Each station's class."""


@dataclass(frozen=True, eq=False)
class ClassFit:
    """A row for each class of rock."""

    names: list[str]
    columns: dict[str, Floats]


@dataclass(frozen=True, eq=False)
class DensityEstimate(GridResult):
    """The density of the relief, and what it rests on.

    Attributes:
        bands: "density" and its "sigma" (kg/m³), which are those of the relief; "resolved", the share from 0 to 1 of
            the prior's variance that gravity removes; and "s_column" (kg/m³), the sigma of the whole column from the
            geoid up. Heights and the geoid need the last, as the ``density_grid`` of ``InputErrors``.
        notes: What was assumed or left out, and what casts doubt on the result.
        units: The unit of each band.
        settings: What a file of it should record, in English.
        columns: A value for each rock unit, if there were any: "density", "sigma" (of the whole column, as
            ``build_density_model`` needs it), "s_relief" (of the relief), "prior" and "s_prior", all in kg/m³;
            "resolved"; and the number of "stations" on its class.
        stations: What the report plots of the stations.
        classes: What the report lists of the classes, or None without units.
    """

    columns: dict[str, Floats] = field(default_factory=dict)
    stations: StationFit | None = None
    classes: ClassFit | None = None
