"""Coordinate systems, and distances on the sphere."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from ..reference import RADIUS
from ..runtime import Floats, InputError, Message

WGS84 = "EPSG:4326"


def parse_crs(crs: Any, owner: str) -> CRS:
    """A geographic or projected CRS from anything that pyproj takes.

    ``owner`` starts the sentence of a refusal: a ``Message`` such as "The point layer", or a name in quotes.
    """
    if crs is None or (isinstance(crs, str) and not crs.strip()):
        raise InputError(
            Message(
                "no_crs",
                "{owner} has no coordinate reference system (CRS). Assign the CRS that it was made in.",
                owner=owner,
            )
        )
    try:
        parsed = CRS.from_user_input(crs)
    except ProjError as error:
        raise InputError(
            Message(
                "unreadable_crs",
                "{owner} has a CRS that PROJ cannot read ({cause}). Assign a standard CRS.",
                owner=owner,
                cause=str(error),
            )
        ) from error
    if not (parsed.is_geographic or parsed.is_projected):
        raise InputError(
            Message(
                "crs_off_the_surface",
                "{owner} has the CRS '{crs}', which gives no place on the Earth's surface. "
                "Assign a geographic or projected CRS.",
                owner=owner,
                crs=parsed.name,
            )
        )
    return parsed


def horizontal_crs(crs: CRS) -> CRS:
    """The CRS without its heights, whether they are a vertical part or a third axis."""
    crs = (crs.sub_crs_list or [crs])[0]
    if len(crs.axis_info) == 2:
        return crs
    plane = crs.to_2d() if hasattr(crs, "to_2d") else CRS.from_json_dict(_without_third_axis(crs.to_json_dict()))
    return CRS.from_epsg(code) if (code := plane.to_epsg(90)) else plane


def _without_third_axis(description: dict[str, Any]) -> dict[str, Any]:
    """What ``to_2d`` does, for pyproj before 3.6."""
    description = {key: value for key, value in description.items() if key != "id"}
    for key in ("base_crs", "source_crs"):
        if key in description:
            description[key] = _without_third_axis(description[key])
    if system := description.get("coordinate_system"):
        description["coordinate_system"] = {"subtype": system["subtype"], "axis": system["axis"][:2]}
    return description


def transformed(transformer: Transformer, *axes: Floats, direction: str = "FORWARD") -> list[Floats]:
    """The transformed coordinates in the shape of the given ones, with NaN where PROJ has none."""
    # pyproj takes an array of one element for a scalar; the extra element keeps it an array.
    padded: Any = [np.append(axis, 0.0) for axis in axes]
    results = transformer.transform(*padded, direction=direction)  # type: ignore[call-overload]
    return [np.where(np.isfinite(values), values, np.nan)[:-1].reshape(np.shape(axes[0])) for values in results]


def on_own_datum(wkt: str, x: Floats, y: Floats) -> list[Floats]:
    """Longitude and latitude in the geographic CRS on which a CRS is based, and in the unit of that."""
    crs = horizontal_crs(CRS.from_wkt(wkt))
    return transformed(Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True), x, y)


@lru_cache(maxsize=32)
def _transformer(wkt: str) -> Transformer | None:
    """The transformer from WGS 84 to the CRS, or None if they are the same."""
    crs = CRS.from_wkt(wkt)
    if crs.equals(WGS84, ignore_axis_order=True):
        return None
    try:
        return Transformer.from_crs(WGS84, horizontal_crs(crs), always_xy=True)
    except ProjError as error:
        raise InputError(
            Message(
                "no_transformation",
                "PROJ knows no transformation from the CRS '{crs}' to WGS 84. Assign a standard CRS.",
                crs=crs.name,
            )
        ) from error


def _transform(wkt: str, first: Floats, second: Floats, direction: str) -> tuple[Floats, Floats]:
    if transformer := _transformer(wkt):
        first, second = transformed(transformer, first, second, direction=direction)
    return first, second


def from_lonlat(wkt: str, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats]:
    """Coordinates in a CRS, easting first. NaN where it has none."""
    return _transform(wkt, longitude, latitude, "FORWARD")


def to_lonlat(wkt: str, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Longitude and latitude (degrees, WGS 84). NaN for coordinates that are not on the Earth."""
    longitude, latitude = _transform(wkt, x, y, "INVERSE")
    on_earth = (np.abs(latitude) <= 90 + 1e-9) & (np.abs(longitude) <= 720)
    return np.where(on_earth, longitude, np.nan), np.where(on_earth, np.clip(latitude, -90, 90), np.nan)


def lonlat_on_own_datum(wkt: str, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """As ``to_lonlat``, but without a datum shift of under 5 m.

    Geoid grids are made to be used that way, and PROJ does so: the frames of GNSS differ too little to matter.
    """
    shifted = to_lonlat(wkt, x, y)
    longitude, latitude = (np.where(np.isfinite(shifted[0]), axis, np.nan) for axis in on_own_datum(wkt, x, y))
    is_close = not (RADIUS * angle_between(unit_vectors(*shifted), unit_vectors(longitude, latitude)) > 5).any()
    return (longitude, latitude) if is_close else shifted


def unit_vectors(longitude: Floats, latitude: Floats) -> Floats:
    """Directions from the Earth's centre, along a new last axis."""
    lon, lat = np.radians(longitude), np.radians(latitude)
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)


def angle_between(first: Floats, second: Floats) -> Floats:
    """The spherical distance (radians) between unit vectors a and b.

        ψ = 2 arcsin(|a − b| / 2)

    It is the angle of Kingdon eq. 3.16, taken from the chord because cos ψ loses the digits of a small angle.
    """
    return 2 * np.arcsin(np.minimum(np.linalg.norm(first - second, axis=-1) / 2, 1))


@dataclass(frozen=True, eq=False)
class Footprint:
    """Where something lies on the sphere."""

    longitude: Floats
    latitude: Floats
    """Points that span it, its outline included."""
    centre: Floats
    radius: float
    """The unit vector and angular radius of a cap that holds it."""

    @classmethod
    def around(cls, longitude: Floats, latitude: Floats) -> Footprint:
        longitude, latitude = np.ravel(longitude), np.ravel(latitude)
        directions = unit_vectors(longitude, latitude)
        mean = directions.mean(axis=0)
        centre = mean / np.linalg.norm(mean) if np.linalg.norm(mean) > 1e-6 else directions[0]
        return cls(longitude, latitude, centre, 1.05 * float(angle_between(directions, centre).max()))

    @classmethod
    def union(cls, parts: Sequence[Footprint]) -> Footprint:
        return cls.around(
            np.concatenate([part.longitude for part in parts]), np.concatenate([part.latitude for part in parts])
        )

    def described(self) -> Message:
        return Message(
            "footprint",
            "longitude {west:.3f} to {east:.3f}, latitude {south:.3f} to {north:.3f}",
            west=self.longitude.min(),
            east=self.longitude.max(),
            south=self.latitude.min(),
            north=self.latitude.max(),
        )

    def __str__(self) -> str:
        return str(self.described())
