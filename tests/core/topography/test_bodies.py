"""Density in 3D: against harmonica's prisms, against the lateral model, and each form against the others."""

import harmonica
import numpy as np
import pytest
from affine import Affine
from shapely.geometry import MultiPolygon, Polygon, box

from orthogeoid.core import Body, DensityLevel, Grid, Ground, InputError, Stratum, correct_heights, topographic_effects
from synthetic import MM, disc, geographic, level, mountains, rocks, scattered

DEM = mountains()
LON, LAT = scattered(DEM, 40, margin=0.1)
SQUARE = box(7.05, 45.85, 7.15, 45.95)
PLANE = "+proj=aeqd +lat_0=45 +lon_0=7 +R=6371008.7714"


def effects(dem=DEM, lon=LON, lat=LAT, **model):
    """c_density (m), dte_rho (mGal) and pite_rho (m)."""
    ground, height = Ground(dem, world_relief=False, **model), dem.sample(lon, lat)
    helmert = topographic_effects(ground, lon, lat, height)
    return correct_heights(ground, lon, lat, height, field=None).c_density, helmert.dte_rho, helmert.pite_rho


def assert_same(found, expected, looser=1):
    assert np.abs(expected[0]).max() > 1 * MM
    for one, other, tolerance in zip(found, expected, (0.03 * MM, 0.015, 0.03 * MM), strict=True):
        np.testing.assert_allclose(one, other, atol=looser * tolerance, rtol=0)


def over_square(value, cells=1):
    return geographic(np.broadcast_to(value, (cells, cells)), 7.05, 45.95, 0.1 / cells)


def prism_terms(prisms, contrast, x, y):
    """The same three under flat ground 2000 m high, on a plane. The condensed masses are very thin prisms."""

    def field(name, height, blocks=prisms, density=contrast):
        return harmonica.prism_gravity(
            (x, y, np.full(len(x), height)), blocks, np.broadcast_to(density, len(blocks)), name, parallel=False
        )

    layer = np.column_stack([prisms[:, :4], np.full(len(prisms), -0.05), np.full(len(prisms), 0.05)])
    thin = {"blocks": layer, "density": contrast * (prisms[:, 5] - prisms[:, 4]) / 0.1}
    below, downward = field("potential", 0.0), field("g_z", 2000.0)
    c_density = -(below - field("potential", 2000.0) - 2000 * downward * 1e-5) / 9.80088
    return c_density, field("g_z", 2000.0, **thin) - downward, (below - field("potential", 0.0, **thin)) / 9.8062


def assert_matches_prisms(body, prisms, x, y):
    lon, lat = Grid(np.zeros((1, 1)), Affine.translation(-0.5, -0.5), PLANE).lonlat(x, y)
    found = effects(level(2000, 6, 46, shape=(240, 240)), lon, lat, bodies=[body])
    for one, other in zip(found, prism_terms(prisms, body.contrast, x, y), strict=True):
        np.testing.assert_allclose(one, other, rtol=0.01, atol=1e-3 * np.abs(other).max())


@pytest.mark.parametrize(("dip", "direction"), [(10, 90), (35, 270), (20, 180)])
def test_a_dipping_slab_clipped_by_surface_and_geoid_against_prisms(dip, direction):
    edges = np.linspace(-3000, 3000, 1201)
    middle, across = (edges[1:] + edges[:-1]) / 2, np.tile([-3000.0, 3000.0], (1200, 1))
    rise = np.tan(np.radians(dip)) * middle * (-1 if direction == 90 else 1)
    along = np.column_stack([edges[:-1], edges[1:]])
    prisms = np.column_stack(
        [
            *((across, along) if direction == 180 else (along, across)),
            *(np.clip(end + rise, 0, 2000) for end in (900, 1400)),
        ]
    )
    body = Body(
        box(-3000, -3000, 3000, 3000), crs=PLANE, contrast=500, top=1400, bottom=900, dip=dip, dip_direction=direction
    )
    x, y = np.array([[0.0, 0], [-1700, 400], [1900, -800], [300, 2100], [-3500, 0], [500, -2900]]).T
    assert_matches_prisms(body, prisms[prisms[:, 5] > prisms[:, 4]], x, y)


@pytest.mark.parametrize(("half_x", "half_y"), [(100, 100), (20, 2000)], ids=["plug", "dyke"])
def test_bodies_far_smaller_than_a_cell_against_prisms(half_x, half_y):
    body = Body(box(-half_x, -half_y, half_x, half_y), crs=PLANE, contrast=600, top_depth=10, bottom_depth=700)
    x, y = np.array([[0.0, 0], [half_x - 10, 50], [half_x + 30, 0], [400, 300], [-1500, 100]]).T
    assert_matches_prisms(body, np.array([[-half_x, half_x, -half_y, half_y, 1300, 1990.0]]), x, y)


def test_bodies_from_geoid_to_surface_equal_the_raster_in_the_alps(alps, alps_density):
    part = geographic(alps_density.values[120:150, 90:120], 6.75, 46, 1 / 120)
    bodies = [
        Body(box(6.75 + column / 120, 46 - (row + 1) / 120, 6.75 + (column + 1) / 120, 46 - row / 120), density=density)
        for (row, column), density in np.ndenumerate(part.values)
    ]
    lon, lat = scattered(part, 200, margin=-0.2)
    assert_same(effects(alps, lon, lat, bodies=bodies), effects(alps, lon, lat, density=part), looser=2)


def test_a_body_beyond_surface_and_geoid_is_clipped_to_them():
    expected = effects(density=over_square(3100))
    assert_same(effects(bodies=[Body(SQUARE, contrast=430, top=9000, bottom=-500)]), expected)
    assert_same(effects(density=over_square(2400), bodies=[Body(SQUARE, contrast=700)]), expected)
    assert_same(effects(density=rocks(over_square(0, 8), 4), bodies=[Body(SQUARE, density=3100)]), expected)


def test_strata_equal_bodies():
    bodies = [Body(SQUARE, density=1000, bottom_depth=120), Body(SQUARE, density=2100, top_depth=120, bottom_depth=500)]
    expected = effects(bodies=bodies)
    for kind, values in (("depth", (120, 500)), ("depth", (-120, -500)), ("thickness", (120, 380))):
        strata = [
            Stratum(over_square(value, 30), density, kind) for value, density in zip(values, (1000, 2.1), strict=True)
        ]
        assert_same(effects(strata=strata), expected)
    assert_same(
        effects(strata=[Stratum(over_square(1800), 2200, "height")]),
        effects(bodies=[Body(SQUARE, density=2200, bottom=1800)]),
    )


def test_a_sloping_interface_equals_a_dipping_body():
    heights = 1500 - np.tan(np.radians(8)) * (np.arange(400) - 199.5) * 20
    interface = Grid(np.tile(heights, (400, 1)), Affine(20, 0, -4000, 0, -20, 4000), PLANE)
    body = Body(box(-4000, -4000, 4000, 4000), crs=PLANE, density=2200, bottom=1500, dip=8, dip_direction=90)
    place = (level(2000, 6.5, 45.5, shape=(120, 120)), *scattered(interface, 30, margin=-0.2))
    assert_same(effects(*place, strata=[Stratum(interface, 2200, "height")]), effects(*place, bodies=[body]))


@pytest.mark.parametrize("depths", [False, True])
def test_levels_equal_bodies(depths):
    halves = box(7.05, 45.85, 7.1, 45.95), box(7.1, 45.85, 7.15, 45.95)
    names = ("top_depth", "bottom_depth") if depths else ("top", "bottom")
    model = {(0, 800) if depths else (800, 0): (2900, np.nan), (800, 2100) if depths else (2100, 800): (2300, 3000)}
    levels = [DensityLevel(over_square(row, 2), *ends, depths) for ends, row in model.items()]
    bodies = [
        Body(half, density=density, **dict(zip(names, ends, strict=True)))
        for ends, row in model.items()
        for half, density in zip(halves, row, strict=True)
        if density > 0
    ]
    assert_same(effects(density=rocks(DEM), levels=levels), effects(density=rocks(DEM), bodies=bodies))


def test_contrasts_add_up_and_later_densities_replace():
    inner = {"outline": disc(4000, 7.1, 45.9), "top": 1900, "bottom": 700}
    host = Body(SQUARE, density=2400)
    expected = np.add(effects(bodies=[host]), effects(bodies=[Body(**inner, contrast=600)]))
    assert_same(effects(bodies=[Body(**inner, contrast=600), host]), expected)
    assert_same(effects(bodies=[host, Body(**inner, density=3000)]), expected)
    assert_same(effects(strata=[Stratum(over_square(9000), 2400)], bodies=[Body(**inner, density=3000)]), expected)
    assert_same(effects(bodies=[Body(**inner, density=3000), host]), effects(bodies=[host]))


def test_holes_and_bow_ties_keep_the_right_area():
    hole = disc(3000, 7.1, 45.9)
    whole, inner = (effects(bodies=[Body(outline, contrast=400)]) for outline in (SQUARE, hole))
    assert_same(effects(bodies=[Body(SQUARE.difference(hole).wkb, contrast=400)]), np.subtract(whole, inner))
    assert_same(effects(bodies=[Body(MultiPolygon([SQUARE, hole]), contrast=400)]), whole)
    bow_tie = Body(
        "POLYGON((7.05 45.85, 7.15 45.95, 7.15 45.85, 7.05 45.95, 7.05 45.85))", contrast=400, name="the tie"
    )
    halves = [Body(Polygon([(x, 45.85), (7.1, 45.9), (x, 45.95)]), contrast=400) for x in (7.05, 7.15)]
    assert_same(effects(bodies=[bow_tie]), effects(bodies=halves))
    assert "repaired with all its parts kept, for the tie" in Ground(DEM, bodies=[bow_tie]).notes[0]


def test_levels_and_strata_outside_the_ground_are_named():
    empty = DensityLevel(over_square(np.nan), 900, 0)
    for model in (
        {"levels": [DensityLevel(over_square(2900), -1000, -4000)]},
        {"strata": [Stratum(over_square(5000), 2000, "height")]},
    ):
        assert "wholly outside the ground" in Ground(DEM, **model).notes[0]
    assert "has no data" in Ground(DEM, levels=[empty, DensityLevel(over_square(2900), 2000, 900)]).notes[0]
    with pytest.raises(InputError, match="Depths count downwards"):
        Ground(DEM, levels=[DensityLevel(over_square(2900), -1000, 0, depths=True)])


def test_grams_are_converted_and_named():
    assert_same(effects(bodies=[Body(SQUARE, density=2.9)]), effects(bodies=[Body(SQUARE, contrast=0.23)]))
    assert_same(effects(bodies=[Body(SQUARE, density=2.9)]), effects(density=over_square(2900)))
    assert Ground(DEM, bodies=[Body(SQUARE, density=2.67, name="plug")]).notes == [
        "Densities were taken as g/cm3 for plug (2.67)."
    ]


@pytest.mark.parametrize(
    ("place", "note"),
    [
        ({"outline": SQUARE, "top": 6000, "bottom": 5000}, "No effect comes from lost"),
        ({"outline": SQUARE, "top": -100, "bottom": -900}, "No effect comes from lost"),
        ({"outline": box(20, 10, 21, 11)}, "Outside the DEM, and so without effect"),
        ({"outline": None}, "no outline with an area"),
    ],
)
def test_a_body_outside_the_ground_has_no_effect_and_is_named(place, note):
    bodies = [Body(SQUARE, contrast=300, top=1500), Body(**place, contrast=500, name="lost")]
    (found,) = Ground(DEM, world_relief=False, bodies=bodies).notes
    assert note in found
    assert "lost" in found
    assert_same(effects(bodies=bodies), effects(bodies=bodies[:1]))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            {"contrast": 1, "top": 500, "bottom": 900},
            r"bottom of body 2 \(height 900 m\) is above its top \(height 500 m\)",
        ),
        ({"contrast": 1, "top_depth": 900, "bottom_depth": 500}, r"bottom of body 2 \(depth 500 m\) is above"),
        ({"contrast": 1, "top": 900, "top_depth": 500}, "top of body 2 is given both"),
        ({"contrast": 1, "bottom_depth": -500}, "body 2 has a depth of -500"),
        ({}, "neither a density nor a contrast for body 2"),
        ({"contrast": 1, "density": 2000}, "both a density and a contrast for body 2"),
        ({"density": -200}, "density of body 2 is -200"),
        ({"contrast": 0.3}, "body 2 is 0.3, which looks like g/cm3"),
        ({"contrast": 1, "dip": 30}, "dip for body 2, but no dip direction"),
        ({"contrast": 1, "dip": 90, "dip_direction": 0}, "dip of body 2 is 90"),
        ({"contrast": 1, "crs": None}, "body 2 has no coordinate reference system"),
    ],
)
def test_a_wrong_body_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        Ground(DEM, bodies=[Body(SQUARE, contrast=300), Body(SQUARE, **arguments)])
