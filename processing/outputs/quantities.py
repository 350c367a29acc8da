"""What our fields and bands are called in the names of layers and on maps."""

from __future__ import annotations

from ..text import tr


def quantity_name(field: str) -> str:
    """Empty for a field whose meaning depends on the algorithm, or that is not ours."""
    return {
        "c_total": tr("Correction to Helmert heights"),
        "c_terrain": tr("Height correction for the terrain"),
        "c_density": tr("Height correction for the rock's density"),
        "c_dens_3d": tr("Height correction for density in 3D"),
        "c_nt": tr("Height correction for the masses below the geoid"),
        "c_normal": tr("Height correction for normal gravity"),
        "c_shell": tr("Height correction for the Bouguer shell"),
        "c_mader": tr("Correction from Helmert to Mader heights"),
        "s_total": tr("Standard deviation of the height correction"),
        "s_terrain": tr("Standard deviation from the terrain"),
        "s_density": tr("Standard deviation from the density"),
        "s_nt": tr("Standard deviation from the masses below the geoid"),
        "s_quasi": tr("Standard deviation of the quasigeoid"),
        "sigma": tr("Standard deviation"),
        "h_change": tr("Change of height"),
        "residual": tr("Residual"),
        "res_loo": tr("Error when left out"),
        "res_demean": tr("Departure from the mean"),
        "mis_grav": tr("Misclosure"),
        "density": tr("Density of the topography"),
        "resolved": tr("Share of the density that gravity resolves"),
        "n_total": tr("Effect of density on the geoid"),
        "n_density": tr("Effect of density on the geoid"),
        "g_density": tr("Effect of density on gravity"),
        "misfit": tr("Observed less computed gravity"),
        "n_lateral": tr("Effect of lateral density on the geoid"),
        "n_3d": tr("What 3D density adds to the geoid"),
        "dte": tr("Direct topographic effect"),
        "site": tr("Secondary indirect topographic effect"),
        "pite": tr("Primary indirect topographic effect"),
        "geoid": tr("Geoid height"),
        "cogeoid": tr("Co-geoid height"),
        "quasigeoid": tr("Quasigeoid height"),
        "corrector": tr("Corrector surface"),
        "zeta": tr("Height anomaly"),
        "zeta_ell": tr("Height anomaly on the ellipsoid"),
        "zeta_lin": tr("Linear height anomaly"),
        "zeta_sigma": tr("Standard deviation of the height anomaly"),
        "free_air": tr("Free-air anomaly"),
        "bouguer": tr("Bouguer anomaly"),
        "helmert": tr("Helmert anomaly"),
        "nt_anom": tr("No-topography anomaly"),
        "nt_dist": tr("No-topography disturbance"),
        "dist": tr("Gravity disturbance"),
        "dist_sa": tr("Gravity disturbance in spherical approximation"),
        "anomaly": tr("Gravity anomaly"),
        "anom_cl": tr("Classical gravity anomaly"),
        "anom_sa": tr("Gravity anomaly in spherical approximation"),
        "anom_bg": tr("Simple Bouguer anomaly"),
        "anom_tr": tr("Topography-reduced gravity anomaly"),
        "anom_sigma": tr("Standard deviation of the gravity anomaly"),
        "gravity": tr("Gravity"),
        "grav_ell": tr("Gravity on the ellipsoid"),
        "attraction": tr("Gravitation"),
        "attr_ell": tr("Gravitation on the ellipsoid"),
        "potential": tr("Potential"),
        "pot_ell": tr("Potential on the ellipsoid"),
        "xi": tr("Deflection of the vertical, north–south"),
        "eta": tr("Deflection of the vertical, east–west"),
        "deflection": tr("Deflection of the vertical"),
        "t_rr": tr("Second radial derivative"),
    }.get(field, "")


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name
