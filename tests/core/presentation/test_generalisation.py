import numpy as np
import pytest
import rasterio
from affine import Affine
from pyproj import Transformer
from scipy.ndimage import gaussian_filter
from scipy.spatial import cKDTree
from shapely.geometry import LineString, MultiLineString, Polygon

from orthogeoid import core
from orthogeoid.core.presentation.generalisation import write_relief
from orthogeoid.core.presentation.map_surface import MapSurface
from orthogeoid.core.presentation.sheets import MapScale, centred_on, flat_wkt
from orthogeoid.core.spatial.contouring import contours
from synthetic import geographic

WEST, NORTH = 2_600_000, 1_200_000


def swiss(values, cell):
    return core.Grid(values, Affine(cell, 0, WEST, 0, -cell, NORTH), "EPSG:2056", unit="m")


def test_a_bowl_gives_whole_circles_across_tiles_with_ticks_on_the_innermost():
    radius = np.hypot(*(np.indices((201, 201)) - 100)) * 100
    centre = np.array([WEST + 10_050, NORTH - 10_050])
    for sign in (1, -1):
        found = core.printed_contours(swiss(sign * (0.105 + radius / 1e5), 100), 100_000, interval=0.02)
        rings = [line for line in found.lines if abs(line.level) < 0.201]
        assert sorted(abs(line.level) for line in rings) == [0.12, 0.14, 0.16, 0.18, 0.2]
        for ring in rings:
            true = (abs(ring.level) - 0.105) * 1e5
            np.testing.assert_allclose(np.hypot(*(ring.vertices - centre).T), true, atol=3)
            assert (ring.vertices[0] == ring.vertices[-1]).all()
            assert ring.length == pytest.approx(2 * np.pi * true, rel=2e-3)
            # Higher values lie to the left.
            assert Polygon(ring.vertices).exterior.is_ccw == (sign < 0)
        assert [line.level for line in found.lines if line.is_low] == [0.12] * (sign > 0)
        assert {abs(line.level) for line in found.lines if line.is_index} == {0.2}


@pytest.fixture(scope="module")
def rough():
    """With a cliff and a void."""
    values = gaussian_filter(np.random.default_rng(3).normal(size=(120, 180)), 2) + 0.3 * (np.arange(180) > 70)
    values[50:60, 120:140] = np.nan
    return swiss(values, 100)


def test_lines_keep_within_their_tolerance_never_cross_and_have_no_specks(rough):
    found = core.printed_contours(rough, 125_000, interval=0.1)
    exact = {contour.level: contour.lines for contour in contours(rough, 0.1).levels}
    known = np.isfinite(gaussian_filter(np.pad(rough.values, 1, constant_values=np.nan), 0.5))
    for level, lines in exact.items():
        dense = cKDTree(np.concatenate([np.linspace(line[:-1], line[1:], 9).reshape(-1, 2) for line in lines]))
        for line in (line for line in found.lines if line.level == level):
            # The exact lines stop half a cell short of edges and voids.
            column, row = ((line.vertices - [WEST, NORTH]) // [100, -100]).astype(int).T + 1
            assert dense.query(line.vertices[known[row, column]])[0].max(initial=0) < 125 * found.tolerance
    assert found.tolerance < 1.5
    assert len(found.lines) > 100
    assert MultiLineString([line.vertices for line in found.lines]).is_simple
    assert min(line.length for line in found.lines) >= 3 * 125
    rings = [Polygon(line.vertices) for line in found.lines if LineString(line.vertices).is_ring]
    assert min(ring.area for ring in rings) >= 2 * 125**2


def test_the_interval_follows_from_the_scale(rough):
    intervals = [core.printed_contours(rough, scale).interval for scale in (150_000, 1_500_000)]
    assert intervals[1] >= 2 * intervals[0]
    assert "merge on the slopes" in core.printed_contours(rough, 1_500_000, interval=0.05).notes[0]


@pytest.mark.parametrize(
    ("west", "north", "shape", "crs"),
    [
        (6, 48, (8, 8), "EPSG:2056"),
        (178, -16, (8, 8), "EPSG:32760"),
        (252, 41, (8, 8), "EPSG:2232"),
        (0, -86, (8, 720), "EPSG:3031"),
    ],
)
def test_the_surface_is_the_grid_in_the_maps_crs(west, north, shape, crs):
    """Also across the antimeridian, in feet, and round a pole. The values are the map's eastings."""
    scale, places = MapScale(flat_wkt(crs), 2e6), geographic(np.zeros(shape), west, north, 0.5).centres()
    x, y = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform(*places)
    frame = centred_on((x.min(), y.min(), x.max(), y.max()), (110, 110), scale)
    surface = MapSurface(geographic(x, west, north, 0.5), scale, [frame])
    (tile,) = surface.tiles()
    eastings = surface.coordinates(*np.indices(tile.values.shape)[::-1])[0]
    assert np.isfinite(tile.values[2:-2, 2:-2]).all()
    # The grid is level in its outer half cell, and so near the pole.
    assert np.median(np.abs(tile.values - eastings)[2:-2, 2:-2]) < 0.05 * scale.millimetre


def test_sheets_meet_on_round_lines_cover_the_values_and_know_their_neighbours():
    values = np.ones((60, 90))
    values[:30, 60:] = np.nan
    sheets = core.sheet_index(swiss(values, 1000), 100_000, (305, 309))
    assert [sheet.name for sheet in sheets] == ["A1", "A2", "B1", "B2", "B3"]
    assert sheets[3].outline.bounds == (WEST + 30_000, NORTH - 60_000, WEST + 60_000, NORTH - 30_000)
    assert sheets[3].neighbours == {"north": "A2", "east": "B3", "west": "B1"}
    assert sheets[4].neighbours == {"west": "B2"}


@pytest.mark.parametrize(
    ("scale", "crs", "kind"),
    [(100, None, "too_many_sheets"), (1e-5, None, "bad_scale"), (1e5, "EPSG:4326", "scale_in_degrees")],
)
def test_a_series_that_cannot_be_is_refused(scale, crs, kind):
    with pytest.raises(core.InputError) as refusal:
        core.sheet_index(swiss(np.ones((60, 90)), 1000), scale, (300, 250), crs=crs)
    assert refusal.value.kind == kind


@pytest.mark.parametrize("sea", [0, 9])
def test_an_island_has_its_coast_and_is_lit_from_the_north_west(tmp_path, sea):
    cone = sea + np.maximum(3000 - np.hypot(*(np.indices((101, 101)) - 50)) * 100, 0)
    frame = (WEST, NORTH - 10_100, WEST + 10_100, NORTH)
    scale = MapScale(flat_wkt("EPSG:2056"), 200_000)
    (coast,) = write_relief(tmp_path / "a.tif", swiss(cone, 100), scale, [frame])
    np.testing.assert_allclose(np.hypot(*(coast.vertices - [WEST + 5050, NORTH - 5050]).T), 3000, atol=200)
    with rasterio.open(tmp_path / "a.tif") as shadows:
        facing, away, level = (
            one[0] for one in shadows.sample([(WEST + far, NORTH - far) for far in (4000, 6100, 500)])
        )
    # Slopes of 45° under a sun of 45°.
    assert (facing, away, level) == pytest.approx((1, 255, 1 + 254 * (1 - 0.5**0.5)), abs=3)
