"""Bodies under flat ground 2000 m high at 45 N: closed forms on the axis of a disc, and harmonica's prisms."""

import harmonica
import numpy as np

PLANE = "+proj=aeqd +lat_0=45 +lon_0=7 +R=6371008.7714"
GROUND = 2000.0


def disc_gravity(disc):
    """On the ground over its middle (mGal), by Gauss's rule over the spherical caps that make it up."""
    radius = 6_371_008.7714
    nodes, weights = np.polynomial.legendre.leggauss(64)
    source = radius + disc.bottom + (nodes + 1) / 2 * (disc.top - disc.bottom)
    at, angle = radius + GROUND, disc.diameter / 2 / radius
    rim = np.sqrt((at - source) ** 2 + 4 * at * source * np.sin(angle / 2) ** 2)
    caps = (source / at) ** 2 * (1 + (source - at * np.cos(angle)) / rim)
    return 2 * np.pi * 6.6743e-11 * disc.contrast * (disc.top - disc.bottom) / 2 * (weights @ caps) / 1e-5


def dipping_prisms(half, top, bottom, dip, count=400):
    """A square slab that falls to the east, as thin prisms that are clipped to the ground."""
    edges = np.linspace(-half, half, count + 1)
    rise = -np.tan(np.radians(dip)) * (edges[1:] + edges[:-1]) / 2
    ends = [np.clip(end + rise, 0, GROUND) for end in (bottom, top)]
    prisms = np.column_stack([edges[:-1], edges[1:], np.full(count, -half), np.full(count, half), *ends])
    return prisms[prisms[:, 5] > prisms[:, 4]]


def prism_field(name, prisms, contrast, x, y, height=GROUND):
    place = [np.array(axis, float) for axis in np.broadcast_arrays(x, y, height)]
    return harmonica.prism_gravity(place, prisms, np.broadcast_to(contrast, len(prisms)), name, parallel=False)


def prism_geoid(prisms, contrast, x, y):
    """The effect on the geoid (m). Under flat ground, Stokes's integral gives back minus δV on the surface."""
    layer = np.column_stack([prisms[:, :4], np.tile([-0.05, 0.05], (len(prisms), 1))])
    condensed = contrast * (prisms[:, 5] - prisms[:, 4]) / 0.1
    below, above = (
        prism_field("potential", prisms, contrast, x, y, height)
        - prism_field("potential", layer, condensed, x, y, height)
        for height in (0.0, GROUND)
    )
    return (below - above) / 9.8062
