"""What each column and band of our outputs holds: its unit, its label, and how its values are shown and checked."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ..runtime import Message
from .height_systems import SYSTEMS

# The roles, which say how values are coloured. Rasters store these words.
DIFFERENCE = "difference"
"""Values about 0."""
DENSITY = "density"
"""Values about the standard density."""
SIGMA = "sigma"
"""Values from 0 up."""
LEVEL = "level"
"""Values about nothing in particular."""

KINDS = {
    "height": Message("quantity", "heights above sea level"),
    "geopotential": Message("quantity", "geopotential numbers"),
    "dynamic": Message("quantity", "dynamic heights"),
    "normal": Message("quantity", "normal heights"),
    "normal-orthometric": Message("quantity", "normal-orthometric heights"),
    "orthometric": Message("quantity", "orthometric heights"),
    "helmert": Message("quantity", "Helmert heights"),
    "mader": Message("quantity", "Mader heights"),
    "niethammer": Message("quantity", "Niethammer heights"),
    "rigorous": Message("quantity", "rigorous orthometric heights"),
    "ellipsoidal": Message("quantity", "ellipsoidal heights"),
    "geoid": Message("quantity", "a geoid"),
    "quasigeoid": Message("quantity", "a quasigeoid"),
    "undulation": Message("quantity", "a geoid or quasigeoid"),
    "on_ellipsoid": Message("quantity", "height anomalies on the ellipsoid, which go with no kind of heights"),
    "cogeoid": Message("quantity", "a co-geoid, without the indirect effect"),
    "correction": Message("quantity", "corrections or differences"),
    "sigma": Message("quantity", "standard deviations"),
    "density": Message("quantity", "densities"),
    "gravity": Message("quantity", "whole gravity"),
    "anomaly": Message("quantity", "gravity anomalies"),
    "free_air": Message("quantity", "free-air anomalies"),
    "bouguer": Message("quantity", "Bouguer anomalies"),
    "helmert_anomaly": Message("quantity", "Helmert anomalies"),
    "nt_anomaly": Message("quantity", "no-topography anomalies"),
    "disturbance": Message("quantity", "gravity disturbances with the topography in them"),
    "nt_disturbance": Message("quantity", "no-topography gravity disturbances"),
    "functional": Message("quantity", "potentials, deflections or gradients"),
}
"""What an input may declare that it holds, with the words for it in messages."""

HEIGHT_KINDS = ("height", *(system for system in SYSTEMS if system != "geopotential"))
UNDULATIONS = ("undulation", "geoid", "quasigeoid")
FREE_AIR = ("free_air", "anomaly")
ANOMALIES = ("anomaly", "free_air", "bouguer", "helmert_anomaly", "nt_anomaly", "disturbance", "nt_disturbance")
"""Groups of kinds that a parameter may take. The first of each names the whole group."""

LONGEST_NAME = 10
"""Of a field in a shapefile, and so of any of ours."""

_DECIMALS = {"m": 4, "kg/m3": 0}
_UNIT_SIGNS = {"kg/m3": "kg/m³", "m2/s2": "m²/s²", "arcsec": "″", "urad": "µrad", "1": ""}


@dataclass(frozen=True)
class Quantity:
    """One column or band.

    Attributes:
        name: Of the column or band.
        unit: As files record it, in ASCII. "1" is that of a pure number.
        label: For the names of layers, the titles of maps and the rows of reports. It may be empty.
        role: DIFFERENCE, DENSITY, SIGMA or LEVEL.
        kind: A key of ``KINDS``, or empty. Outputs declare it, so that one given to the wrong parameter is caught.
    """

    name: str
    unit: str = ""
    label: str = ""
    role: str = LEVEL
    kind: str = ""

    @property
    def decimals(self) -> int:
        """How many a table shows."""
        return _DECIMALS.get(self.unit, 2)


def _rows(unit: str, role: str, kind: str, /, *unlabelled: str, **labelled: Message) -> Iterator[Quantity]:
    """Quantities that share a unit, a role and a kind. Only one that is ever shown needs a label."""
    for name, label in (dict.fromkeys(unlabelled, "") | labelled).items():
        yield Quantity(name, unit, label, role, kind)


_HEIGHTS = (
    *(Quantity(name, "m2/s2" if system == "geopotential" else "m", kind=system) for system, name in SYSTEMS.items()),
    *_rows("m", LEVEL, "height", "height", "h_station"),
    *_rows("m", LEVEL, "", "sea_depth", "depth", "distance", "offset"),
)
_CORRECTIONS = (
    *_rows(
        "m",
        DIFFERENCE,
        "correction",
        *("dem_offset", "res_rigor", "corr_ortho", "corr_norm", "corr_dyn"),
        c_total=Message("label", "Correction to Helmert heights"),
        c_terrain=Message("label", "Height correction for the terrain"),
        c_density=Message("label", "Height correction for the rock's density"),
        c_dens_3d=Message("label", "Height correction for density in 3D"),
        c_nt=Message("label", "Height correction for the masses below the geoid"),
        c_normal=Message("label", "Height correction for normal gravity"),
        c_shell=Message("label", "Height correction for the Bouguer shell"),
        c_mader=Message("label", "Correction from Helmert to Mader heights"),
        h_change=Message("label", "Change of height"),
        residual=Message("label", "Residual"),
        res_demean=Message("label", "Departure from the mean"),
        corrector=Message("label", "Corrector surface"),
    ),
    *_rows(
        "m",
        DIFFERENCE,
        "",
        *("surface", "res_fit", "mis_raw", "shift_e", "shift_n"),
        res_loo=Message("label", "Error when left out"),
        mis_grav=Message("label", "Misclosure"),
    ),
)
_GEOIDS = (
    *_rows("m", LEVEL, "geoid", geoid=Message("label", "Geoid height")),
    *_rows("m", LEVEL, "cogeoid", cogeoid=Message("label", "Co-geoid height")),
    *_rows("m", LEVEL, "undulation", "n_test", "n_model"),
    *_rows("m", LEVEL, "on_ellipsoid", zeta_ell=Message("label", "Height anomaly on the ellipsoid")),
    *_rows(
        "m",
        LEVEL,
        "quasigeoid",
        quasigeoid=Message("label", "Quasigeoid height"),
        zeta=Message("label", "Height anomaly"),
        zeta_lin=Message("label", "Linear height anomaly"),
    ),
    *_rows(
        "m",
        LEVEL,
        "",
        "pite_3d",
        n_ref=Message("label", "Reference spheroid"),
        n_near=Message("label", "Near zone"),
        n_far=Message("label", "Far zone"),
        pite_rho=Message("label", "Indirect effect of density"),
        pite_atm=Message("label", "Indirect effect of the atmosphere"),
        n_centre=Message("label", "Hörmander's correction"),
        n_zero=Message("label", "Zero-degree term"),
    ),
    *_rows("", LEVEL, "", coverage=Message("label", "Share of the cap with data")),
    *_rows(
        "m",
        DIFFERENCE,
        "correction",
        *("n_dte", "n_site", "n_pite"),
        pite=Message("label", "Primary indirect topographic effect"),
        n_total=Message("label", "Effect of density on the geoid"),
        n_density=Message("label", "Effect of density on the geoid"),
        n_lateral=Message("label", "Effect of lateral density on the geoid"),
        n_3d=Message("label", "What 3D density adds to the geoid"),
    ),
)
_GRAVITY = (
    *_rows(
        "mGal",
        LEVEL,
        "gravity",
        "g_used",
        gravity=Message("label", "Gravity"),
        grav_ell=Message("label", "Gravity on the ellipsoid"),
    ),
    *_rows("mGal", LEVEL, "", "g_checked", "g_helmert", "g_model", "gm_helmert", "gm_model", "regional"),
    *_rows(
        "mGal", LEVEL, "", "known", "known_0", "model", "effect", "atmosphere", "ell_dist", "ell_sphere", "separation"
    ),
    *_rows(
        "mGal",
        LEVEL,
        "anomaly",
        anomaly=Message("label", "Gravity anomaly"),
        anom_cl=Message("label", "Classical gravity anomaly"),
        anom_sa=Message("label", "Gravity anomaly in spherical approximation"),
        anom_tr=Message("label", "Topography-reduced gravity anomaly"),
    ),
    *_rows("mGal", LEVEL, "free_air", free_air=Message("label", "Free-air anomaly")),
    *_rows(
        "mGal",
        LEVEL,
        "bouguer",
        *("boug_simp", "boug_comp"),
        bouguer=Message("label", "Bouguer anomaly"),
        anom_bg=Message("label", "Simple Bouguer anomaly"),
    ),
    *_rows("mGal", LEVEL, "helmert_anomaly", helmert=Message("label", "Helmert anomaly")),
    *_rows("mGal", LEVEL, "nt_anomaly", nt_anom=Message("label", "No-topography anomaly")),
    *_rows("mGal", LEVEL, "nt_disturbance", nt_dist=Message("label", "No-topography disturbance")),
    *_rows(
        "mGal",
        LEVEL,
        "disturbance",
        dist=Message("label", "Gravity disturbance"),
        dist_sa=Message("label", "Gravity disturbance in spherical approximation"),
    ),
    *_rows(
        "mGal",
        DIFFERENCE,
        "correction",
        "terr_corr",
        dte=Message("label", "Direct topographic effect"),
        site=Message("label", "Secondary indirect topographic effect"),
    ),
    *_rows(
        "mGal",
        DIFFERENCE,
        "",
        *("dte_rho", "dte_3d", "site_rho", "site_3d", "cv_misfit", "bias", "correction", "observed"),
        *("g_diff", "d_terrain", "d_density", "d_nt", "d_normal", "d_shell"),
        g_density=Message("label", "Effect of density on gravity"),
        misfit=Message("label", "Observed less computed gravity"),
    ),
)
_FUNCTIONALS = (
    *_rows(
        "mGal",
        LEVEL,
        "functional",
        attraction=Message("label", "Gravitation"),
        attr_ell=Message("label", "Gravitation on the ellipsoid"),
    ),
    *_rows(
        "m2/s2",
        LEVEL,
        "functional",
        potential=Message("label", "Potential"),
        pot_ell=Message("label", "Potential on the ellipsoid"),
    ),
    *_rows(
        "arcsec",
        LEVEL,
        "functional",
        xi=Message("label", "Deflection of the vertical, north–south"),
        eta=Message("label", "Deflection of the vertical, east–west"),
        deflection=Message("label", "Deflection of the vertical"),
    ),
    *_rows("E", LEVEL, "functional", t_rr=Message("label", "Second radial derivative")),
    *_rows("urad", DIFFERENCE, "", "gradient"),
)
_DENSITIES = (
    *_rows("kg/m3", DENSITY, "density", density=Message("label", "Density of the topography")),
    *_rows("kg/m3", DENSITY, "", "prior"),
    *_rows("1", SIGMA, "", resolved=Message("label", "Share of the density that gravity resolves")),
)
_STANDARD_DEVIATIONS = (
    *_rows(
        "m",
        SIGMA,
        "sigma",
        *("s_geoid", "s_zeta"),
        sigma=Message("label", "Standard deviation"),
        s_total=Message("label", "Standard deviation of the height correction"),
        s_terrain=Message("label", "Standard deviation from the terrain"),
        s_density=Message("label", "Standard deviation from the density"),
        s_nt=Message("label", "Standard deviation from the masses below the geoid"),
        s_quasi=Message("label", "Standard deviation of the quasigeoid"),
        zeta_sigma=Message("label", "Standard deviation of the height anomaly"),
    ),
    *_rows(
        "m",
        SIGMA,
        "",
        *("res_sigma", "s_shift"),
        s_near=Message("label", "Standard deviation from the near zone"),
        s_far=Message("label", "Standard deviation from the far zone"),
        s_ref=Message("label", "Standard deviation from the reference spheroid"),
        s_dem=Message("label", "Standard deviation from the DEM"),
    ),
    *_rows(
        "mGal",
        SIGMA,
        "sigma",
        *("s_gravity", "g_sigma"),
        anom_sigma=Message("label", "Standard deviation of the gravity anomaly"),
    ),
    *_rows("mGal", SIGMA, "", "s_bias", "scatter"),
    *_rows("kg/m3", SIGMA, "sigma", s_column=Message("label", "Standard deviation of the whole column")),
    *_rows("kg/m3", SIGMA, "", "s_relief", "s_prior"),
)
_OTHERS = (
    *_rows("1", LEVEL, "", "redundancy", "w_test", "res_std", "cv_score", "tau", "used", "stations"),
    *_rows("km2", LEVEL, "", "area_km2"),
)
_QUANTITIES = {
    row.name: row
    for rows in (_HEIGHTS, _CORRECTIONS, _GEOIDS, _GRAVITY, _FUNCTIONALS, _DENSITIES, _STANDARD_DEVIATIONS, _OTHERS)
    for row in rows
}
"""By the names that we give. In the files of others, a name declares nothing."""


def quantity(name: str) -> Quantity:
    """The row of a column or band. One that has none gets a row with only its name."""
    return _QUANTITIES.get(name) or Quantity(name)


def field_kind(field: str) -> str:
    """The kind of a field that we wrote, even if it was cut short and numbered to make way for one of its name."""
    name = re.sub(r"_\d+$", "", field)
    if name != field and len(field) == LONGEST_NAME:
        name = min((whole for whole in _QUANTITIES if whole.startswith(name)), key=len, default=name)
    return quantity(name).kind


def unit_sign(unit: str) -> str:
    """A unit as a legend or a report prints it."""
    return _UNIT_SIGNS.get(unit, unit)


def wrong_quantity(what: str, found: str, wanted: str) -> Message:
    """``what`` names a layer or a field. ``found`` and ``wanted`` are kinds."""
    return Message(
        "wrong_quantity",
        "{what} declares that it holds {found}, but this parameter takes {wanted}.",
        what=what,
        found=KINDS[found],
        wanted=KINDS[wanted],
    )
