"""Random gravity models, and the ways to compare them with pyharm and the ICGEM service."""

import numpy as np

from orthogeoid.core import GravityModel, ModelField
from orthogeoid.core.reference.normal_gravity import GRS80

SERVICE_COLUMNS = {
    "height_anomaly_ell": ("zeta_ell", 1e-4),
    "height_anomaly": ("zeta_lin", 1e-4),
    "second_r_derivative": ("t_rr", 1e-4),
    "gravitation": ("attr_ell", 1e-3),
    "potential_ell": ("pot_ell", 1e-3),
    "gravity_ell": ("grav_ell", 1e-3),
    "gravity_disturbance": ("dist", 1e-3),
    "gravity_disturbance_sa": ("dist_sa", 1e-3),
    "gravity_anomaly": ("anomaly", 1e-3),
    "gravity_anomaly_sa": ("anom_sa", 1e-3),
    "geoid": ("geoid", 3e-3),
    "dov_ns": ("xi", 0.01),
    "dov_ew": ("eta", 0.01),
    "dov_abs": ("deflection", 0.01),
}
"""Our name for each column of the ICGEM service's table, and the tolerance.

The geoid holds the service's own topography, of which 50 m make 3 mm here.
"""


def random_model(degree, seed=0, size=1e-5):
    """The normal field of GRS80, plus coefficients by Kaula's rule."""
    n = np.arange(degree + 1.0)[:, None]
    sigma = np.tril(np.where(n > 1, size / np.maximum(n, 1) ** 2, 0) * np.ones(degree + 1))
    cosine, sine = np.random.default_rng(seed).normal(size=(2, *sigma.shape)) * sigma
    sine[:, 0] = 0
    cosine[: len(GRS80.zonals), 0] += GRS80.zonals[: degree + 1]
    gm, radius = GRS80.geocentric_constant, GRS80.semimajor_axis
    return GravityModel(cosine, sine, gm, radius, "random", "tide_free", sigma / 10, sigma / 20)


def as_pyharm(model):
    import pyharm

    order, degree = np.triu_indices(model.max_degree + 1)
    cosine, sine = model.cosine[degree, order], model.sine[degree, order]
    return pyharm.shc.Shc.from_arrays(model.max_degree, cosine, sine, model.gm, model.radius)


def geocentric(latitude, height):
    """The spherical latitude (radians) and the radius on GRS80, by PROJ."""
    from pyproj import Transformer

    across, _, along = Transformer.from_pipeline("+proj=cart +ellps=GRS80").transform(0 * latitude, latitude, height)
    return np.arctan2(along, across), np.hypot(across, along)


def pyharm_points(longitude, latitude, height):
    import pyharm

    spherical, radius = geocentric(latitude, height + 0 * latitude)
    return pyharm.crd.PointSctr.from_arrays(spherical, np.radians(longitude), radius)


def write_model(model, path):
    degree, order = np.tril_indices(model.max_degree + 1)
    tables = (model.cosine, model.sine, model.cosine_sigma, model.sine_sigma)
    rows = zip(degree.tolist(), order.tolist(), *(table[degree, order].tolist() for table in tables), strict=True)
    with path.open("w") as file:
        file.write(
            f"product_type gravity_field\nearth_gravity_constant {model.gm:.10e}\nradius {model.radius}\n"
            f"max_degree {model.max_degree}\ntide_system {model.tide_system}\nerrors formal\nend_of_head ======\n"
        )
        file.writelines("gfc {:5} {:5} {:24.15e} {:24.15e} {:19.10e} {:19.10e}\n".format(*row) for row in rows)
    return str(path)


def whole_egm2008(shared):
    """Not packed, from the reference data."""
    stored, (cosine, sine) = np.load(shared / "data/models/EGM2008_2190.npz"), np.zeros((2, 2191, 2191))
    for table, name in ((cosine, "C"), (sine, "S")):
        table[np.tril_indices(2191)] = stored[name]
        table[:101, :101] = stored[f"{name}_low"]
    return GravityModel(cosine, sine, float(stored["GM"]), float(stored["R"]), "EGM2008", "tide_free")


def as_the_service(model, ellipsoid="GRS80", **options):
    """With the ICGEM service's choices: the ellipsoid's own W0, and the model's own tide system."""
    w0 = {"GRS80": 62_636_860.850, "WGS84": 62_636_851.7146}[ellipsoid]
    return ModelField(model, ellipsoid=ellipsoid, w0=w0, tide_system=None, **options)
