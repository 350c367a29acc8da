"""The sigmas of the rigorous corrections.

They are our own propagation of the inputs' errors through the terms of ``santos_terms``. An error of the DEM is a sheet
of rock, and one of the disturbance a harmonic field. Under level ground, each has a simple response at every wavenumber
k, whose square is summed over the error's spectrum.
"""

from __future__ import annotations

from functools import cache

import numpy as np

from ..reference import MGAL, ROUGH_GRAVITY, SHEET_ATTRACTION, STANDARD_DENSITY, expected_nt_term
from ..runtime import Floats, Message, Phrase, findings_apart, length_text
from ..spatial import Grid, Points, in_milligals
from ..topography import Ground, InputErrors, RockErrors, sigma_at, void_count
from .unseen_ground import cell_size, hidden_octaves, roughness, surroundings

_SHEET = SHEET_ATTRACTION * STANDARD_DENSITY
_WAVENUMBERS = 2 * np.sqrt(-np.log((np.arange(24) + 0.5) / 24))
"""k · L for equal shares of the variance. With the correlation exp(-s² / L²), the share above k is exp(-k² L² / 4)."""
_LARGEST_OFFSET = 6.0
"""Times the roughness. A point further off the DEM stands on something other than hidden relief."""
_WORTH_A_NOTE, _MOST_PLACES = 0.003, 2000
_WORTH_A_REMARK = 0.01


class HeightSigmas:
    """For one ground model, one no-topography disturbance, and the ``errors`` of both."""

    def __init__(self, ground: Ground, disturbance: Grid | None, errors: InputErrors) -> None:
        self._dem, self._disturbance, self._errors = ground.dem, disturbance, errors
        with findings_apart():
            self._disturbance_sigma = in_milligals(errors.disturbance_grid)[0] if errors.disturbance_grid else None
        self._rock = RockErrors(ground.density, errors)
        self._surroundings = surroundings(ground)

    def at(self, longitude: Floats, latitude: Floats, found: dict[str, Floats], on_surface: bool) -> dict[str, Floats]:
        """The sigmas (m) of the corrections, with the three inputs taken as independent.

            s_terrain = |H| / g · σD        s_nt = |H| / g · σC        s_density = |∂c/∂ρ| · σρ
            s_total² = s_terrain² + s_density² + s_nt²

        Where c_nt was left out, s_nt is NaN, and s_total holds that term's expected size in its place.

        σD and σC (m/s²) are those of the terms D and C, which become lengths as in ``height_correction``. σD holds the
        DEM's errors, the relief that is finer than its cells, and the ground beyond its data. σρ (kg/m³) is
        the effective sigma of the rock around the point. ``found`` has the "height" H and the ground's "surface" (m),
        the "gravity" g (m/s²), "c_nt", "per_density": ∂c/∂ρ, the correction (m) for 1 kg/m³ in all the topography,
        and "modelled_nt_sigma": σC where a global model gave the term.
        """
        height, surface = found["height"], found["surface"]
        to_length = np.abs(height) / found["gravity"]
        level = surface if on_surface else height
        modelled, lacks_nt = found["modelled_nt_sigma"], np.isnan(found["c_nt"])
        s_nt = np.where(np.isnan(modelled), self._disturbance_sigma_at(longitude, latitude, height), modelled)
        s_nt = to_length * np.where(lacks_nt, expected_nt_term(height), s_nt)
        unseen = hidden_variance(self._dem, longitude, latitude, surface, height - surface if on_surface else 0.0)
        unseen += sum(one.variance(longitude, latitude, np.abs(height)) for one in self._surroundings)
        of_errors = self._terrain_sigma_at(longitude, latitude, level, surface)
        sigmas = {
            "s_terrain": to_length * np.hypot(of_errors, _SHEET * np.sqrt(unseen)),
            "s_density": np.abs(found["per_density"]) * self._rock.effective_sigma(longitude, latitude, surface),
            "s_nt": np.where(lacks_nt, np.nan, s_nt),
        }
        return {"s_total": np.sqrt(sigmas["s_terrain"] ** 2 + sigmas["s_density"] ** 2 + s_nt**2), **sigmas}

    def _terrain_sigma_at(self, longitude: Floats, latitude: Floats, level: Floats, surface: Floats) -> Floats:
        """The sigma (m/s²) of term D, for points at the height ``level`` (m).

            σD = 2πG ρ0 · σDEM · √(q · mean over k of T(k)²)        L = √(A / (π q))

        T is ``_sheet_response``, and q is ``_variance_kept``. The wavenumbers are those of a Gaussian correlation of
        length L (m), which keeps A (m²), the integral of the DEM's correlation.
        """
        errors, kept = self._errors, self._variance_kept(longitude, latitude)
        length = np.sqrt(errors.dem_area(float(np.prod(self._dem.cell_sides))) / (np.pi * kept))
        level = np.maximum(level, 1e-3)
        variance = sum(_sheet_response(scaled / length, level, surface) ** 2 for scaled in _WAVENUMBERS)
        return _SHEET * errors.dem * np.sqrt(kept * variance / len(_WAVENUMBERS))

    def _variance_kept(self, longitude: Floats, latitude: Floats) -> Floats:
        """The share of the DEM's variance that bilinear interpolation keeps, as the cells' errors partly cancel.

            q = product over both axes of 1 - 2 t (1 - t) (1 - r)

        t is the fraction of the way from one cell's centre to the next, and r the correlation of the two.
        """
        kept = np.ones(len(longitude))
        for place, side in zip(self._dem.pixels(longitude, latitude), self._dem.cell_sides, strict=True):
            fraction, correlation = place % 1, np.exp(-((side / max(self._errors.dem_length, 1e-3)) ** 2))
            kept *= 1 - 2 * fraction * (1 - fraction) * (1 - correlation)
        return kept

    def _disturbance_sigma_at(self, longitude: Floats, latitude: Floats, height: Floats) -> Floats:
        """The sigma (m/s²) of term C, or NaN without a disturbance.

            σC = σδg · F(H / d)

        σδg is the sigma of a cell, d (m) is its side, and F is ``_disturbance_response``.
        """
        if not self._disturbance:
            return np.full(len(height), np.nan)
        sigma = sigma_at(self._disturbance_sigma, self._errors.disturbance, longitude, latitude)
        in_cells = np.maximum(height, 0) / np.sqrt(np.prod(self._disturbance.cell_sides))
        return sigma * MGAL * np.interp(in_cells, *_disturbance_response())


def hidden_variance(dem: Grid, longitude: Floats, latitude: Floats, surface: Floats, offset: Floats | float) -> Floats:
    """Of term D, from the relief that is finer than the DEM's cells, as that of an infinite sheet's thickness (m²).

        σ² = max(r², δ² / Σ v) · Σ v T(k)²

    The sums run over ``hidden_octaves``. r (m) is the DEM's ``roughness``, and T is ``_sheet_response``. A benchmark's
    ``offset`` δ (m) from the ``surface`` measures that relief at its own place.
    """
    if not (octaves := list(hidden_octaves(cell_size(dem)))):
        return np.zeros(len(surface))
    rough, level = roughness(dem, longitude, latitude), np.maximum(surface, 1e-3)
    measured = np.minimum(np.abs(offset), _LARGEST_OFFSET * rough) ** 2 / max(sum(share for _, share in octaves), 1)
    responses = [share * _sheet_response(k, level, level) ** 2 for k, share in octaves]
    return np.maximum(rough**2, measured) * np.sum(responses, axis=0)


def remark_on_voids(points: Points, ground: Ground) -> None:
    """Where no other remark names them. A collar cannot be filled, so only its sigma tells how much it matters."""
    if not (void_count(ground.dem) and (around := surroundings(ground))):
        return
    longitude, latitude, height = points.usable_points()
    variance = around[0].void_variance(longitude, latitude, np.abs(height))
    sigma = points.for_all(_SHEET * np.sqrt(variance) * np.abs(height) / ROUGH_GRAVITY)
    remark = Phrase("voids_blur_height", "voids of the DEM nearby make the result uncertain by {value:.0f} mm")
    points.remark(
        (sigma >= _WORTH_A_REMARK) & ~points.has_remark("voids_move_height", "next_to_dem_void"), remark, 1000 * sigma
    )


def coarseness_notes(dem: Grid, longitude: Floats, latitude: Floats, surface: Floats) -> list[Message]:
    """Where the size of the DEM's cells matters at these places, whose heights (m) are those of its ``surface``."""
    known = np.flatnonzero(np.isfinite(surface))
    some = known[:: len(known) // _MOST_PLACES + 1]
    variance = hidden_variance(dem, longitude[some], latitude[some], surface[some], 0.0)
    largest = float((_SHEET * np.sqrt(variance) * surface[some] / ROUGH_GRAVITY).max(initial=0))
    if largest < _WORTH_A_NOTE:
        return []
    return [
        Message(
            "coarse_dem",
            "The cells of the DEM '{name}' are {size:.0f} m wide. The relief that they cannot show gives the "
            "corrections a sigma of up to {largest}, and more on summits. A DEM of 90 m or finer mends that.",
            name=dem.name,
            size=cell_size(dem),
            largest=length_text(largest),
        )
    ]


def _sheet_response(k: Floats | float, level: Floats, surface: Floats) -> Floats:
    """The term of a sheet at the height S, at the wavenumber k (1/m), over the attraction 2πG ρ0 δ of its thickness δ.

        T(k) = (exp(-k S) - exp(-k |z - S|)) / (k z) ∓ exp(-k |z - S|)

    This is ``mass_term`` of the potential exp(-k |z - S|) / k, for a point at the height z (m). The upper sign holds
    above the sheet. A point on the surface moves with the DEM, and takes the lower one.
    """
    at_point = np.exp(-k * np.abs(level - surface))
    mean = (np.exp(-k * surface) - at_point) / (k * level)
    return mean - np.where(level > surface + 1e-2, at_point, -at_point)


@cache
def _disturbance_response() -> tuple[Floats, Floats]:
    """Heights z in cells, and the sigma F of term C for independent cells of sigma 1 that a cubic spline joins.

        F(z)² = ∬ B(u)² B(v)² ((1 - exp(-k z)) / (k z) - exp(-k z))² du dv        k = 2π √(u² + v²)
        B(u) = sinc⁴(u) · 3 / (2 + cos 2πu)

    u and v are in cycles a cell, and B is the spline's spectrum. The bracket is the mean of a harmonic field along the
    plumbline minus its value at the top.
    """
    cycles = (np.arange(120) + 0.5) / 80
    spline = np.sinc(cycles) ** 4 * 3 / (2 + np.cos(2 * np.pi * cycles))
    weights = 4 * np.outer(spline, spline) ** 2 / 80**2
    k = 2 * np.pi * np.hypot(cycles[:, None], cycles)
    heights = np.geomspace(1e-3, 100, 60)
    sigmas = [np.sqrt(np.sum(weights * (-np.expm1(-k * z) / (k * z) - np.exp(-k * z)) ** 2)) for z in heights]
    return np.append(0, heights), np.append(0, sigmas)
