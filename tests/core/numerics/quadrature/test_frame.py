import numpy as np
from pyproj import Geod, Proj

from orthogeoid.core.numerics.quadrature.frame import CURVATURE, Frame
from orthogeoid.core.reference.constants import RADIUS

FRAME = Frame(170.0, -63.0)
LON, LAT = np.random.default_rng(0).uniform([[-180], [-89]], [[180], [89]], (2, 200))


def test_the_frame_is_projs_stereographic_projection():
    x, y = FRAME.project(LON, LAT)
    np.testing.assert_allclose([x, y], Proj(proj="stere", lon_0=170, lat_0=-63, R=RADIUS)(LON, LAT), rtol=1e-9)
    lon, lat = FRAME.lonlat(x, y)
    np.testing.assert_allclose([(lon - LON + 180) % 360 - 180, lat - LAT], 0, atol=1e-9)


def test_chords_follow_from_the_plane():
    x, y = FRAME.project(LON, LAT)
    arc = Geod(a=RADIUS, f=0).inv(LON[1:], LAT[1:], LON[:-1], LAT[:-1])[2]
    shrink = 1 / (1 + CURVATURE * (x * x + y * y))
    chord = np.hypot(np.diff(x), np.diff(y)) * np.sqrt(shrink[1:] * shrink[:-1])
    np.testing.assert_allclose(chord, 2 * RADIUS * np.sin(arc / (2 * RADIUS)), rtol=1e-9)
