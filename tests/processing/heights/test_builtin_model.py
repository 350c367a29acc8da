"""What someone with only points and a DEM gets from each algorithm."""

from pathlib import Path

import numpy as np
import pytest
import rasterio
from affine import Affine
from in_qgis import Log, abstract, column, memory_layer, points, run
from qgis.core import QgsVectorLayer

from orthogeoid import core
from synthetic import MM, geographic, save

HELMERT, NORMAL, RIGOROUS, ELLIPSOIDAL = 3, 2, 6, 7
GEOID, ZETA = 2, 1


@pytest.fixture(scope="module")
def valais(alps, tmp_path_factory):
    """A DEM's file, and places on it from the Rhône to the summits."""
    dem = core.Grid(
        alps.values[600:1200, 1500:2100], alps.transform * Affine.translation(1500, 600), alps.crs, "valais"
    )
    longitude, latitude = dem.lonlat(np.linspace(150, 450, 12), np.linspace(130, 470, 12))
    return (
        save(dem, tmp_path_factory.mktemp("valais") / "valais.tif"),
        longitude,
        latitude,
        dem.sample(longitude, latitude),
    )


def values(layer, name):
    return np.array(column(layer, name), float)


def test_corrections_get_c_nt_and_a_total_sigma_that_covers_what_is_left_out(valais, tmp_path):
    dem, longitude, latitude, height = valais
    job = {"INPUT": points(longitude, latitude, H=height), "HEIGHT_FIELD": "H", "DEM": dem}
    without = run("correctheights", BUILTIN_MODEL=False, **job)["OUTPUT"]
    files = {"OUTPUT": str(tmp_path / "heights.gpkg"), "REPORT": str(tmp_path / "report.html")}
    found = QgsVectorLayer(run("correctheights", **job, **files)["OUTPUT"])
    c_nt = values(found, "c_nt")
    assert column(without, "c_nt") == column(without, "s_nt") == [None] * 12
    assert values(found, "c_total") - values(without, "c_total") == pytest.approx(c_nt, abs=0.001 * MM)
    left_out = np.sqrt(
        values(without, "s_total") ** 2 - values(without, "s_terrain") ** 2 - values(without, "s_density") ** 2
    )
    assert (left_out > values(found, "s_nt")).all()
    assert (np.abs(c_nt) < 3 * left_out).all()
    assert "EGM2008" in abstract(found)
    page = Path(files["REPORT"]).read_text(encoding="utf-8")
    assert page.index("unknown density") < page.index("too local for a global model") < page.index("extent of the DEM")
    assert "help most is a geological map" in page

    extent = f"{longitude[5] - 0.001},{longitude[5] + 0.001},{latitude[5] - 0.001},{latitude[5] + 0.001}"
    grids = {"OUTPUT": str(tmp_path / "c.tif"), "OUTPUT_SIGMA": str(tmp_path / "s.tif")}
    run("correctiongrid", DEM=dem, EXTENT=extent, RESOLUTION=0.002, **grids)
    for path, name in zip(grids.values(), ("c_nt", "s_nt"), strict=True):
        with rasterio.open(path) as raster:
            cell = raster.read(raster.descriptions.index(name) + 1)[0, 0]
        assert cell == pytest.approx(values(found, name)[5], abs=0.01 * MM)


def test_a_disturbance_wins_where_it_has_data(valais):
    dem, longitude, latitude, height = valais
    nothing = geographic(np.zeros((30, 30)), longitude[5] - 0.59, 46.6, 0.02, "zeros")
    ground = core.Ground(core.read_grid(dem))
    found = core.correct_heights(
        ground, longitude, latitude, height, nt_disturbance=nothing, field=core.builtin_field()
    )
    assert found.c_nt[:6] == pytest.approx(0, abs=1e-9)
    assert (np.abs(found.c_nt[6:]) > 0.01 * MM).all()
    assert found.status == ["the disturbance does not fit the built-in model"] * 6 + ["ok"] * (len(height) - 6)


def test_gnss_heights_become_heights_above_the_swiss_geoid_and_return(valais, shared):
    dem, longitude, latitude, height = valais
    swiss = core.import_grid(shared / "data/geoids/ch_swisstopo_chgeo2004_ETRS89_LHN95.tif").bands["value"]
    gnss = height + swiss.sample(longitude, latitude)
    job = {"DEM": dem}
    layer = points(longitude, latitude, h=gnss, levelled=height)
    there = run("convertheights", INPUT=layer, HEIGHT_FIELD="h", FROM=ELLIPSOIDAL, TO=RIGOROUS, **job)["OUTPUT"]
    rigorous = values(there, "h_rigorous")
    # The two vertical datums differ by a few decimetres; the model's own sigma is 15 cm.
    assert np.abs(rigorous - height).max() < 0.5
    assert np.std(rigorous - height) < 0.15
    assert set(column(there, "g_source")) == {"predicted"}
    back = run("convertheights", INPUT=there, HEIGHT_FIELD="h_rigorous", FROM=RIGOROUS, TO=ELLIPSOIDAL, **job)["OUTPUT"]
    assert values(back, "h_ellips") == pytest.approx(gnss, abs=0.5 * MM)

    # By way of the quasigeoid, gravity and five terms, or straight from the geoid. They differ only in how the short
    # wavelengths, of a centimetre or two, are continued down.
    compared = run(
        "congruency", INPUT=layer, ELLIPSOIDAL_FIELD="h", HEIGHT_FIELD="levelled", DEM=dem, REPORT="TEMPORARY_OUTPUT"
    )
    assert gnss - values(compared["OUTPUT"], "n_model") == pytest.approx(rigorous, abs=0.03)
    assert "EGM2008" in Path(compared["REPORT"]).read_text(encoding="utf-8")

    import processing

    options = {"OUTPUT": "TEMPORARY_OUTPUT"}
    modelled = processing.run("orthogeoid:modelpoints", {"INPUT": layer, "DEM": dem, **options})["OUTPUT"]
    assert values(modelled, "geoid") == pytest.approx(values(compared["OUTPUT"], "n_model"), abs=0.01 * MM)


def test_levelling_from_a_gnss_height_agrees_with_the_conversion(valais):
    dem, longitude, latitude, height = valais
    names, job = [f"P{number}" for number in range(12)], {"DEM": dem}
    layer = points(longitude, latitude, H=height)
    number, gnss = (
        run("convertheights", INPUT=layer, HEIGHT_FIELD="H", FROM=HELMERT, TO=target, **job)["OUTPUT"]
        for target in (0, ELLIPSOIDAL)
    )
    gravity = values(number, "g_used") * 1e-5
    rise = np.diff(values(number, "geopot")) / ((gravity[1:] + gravity[:-1]) / 2)
    rows = zip([""] * 11, names[:-1], names[1:], rise.tolist(), strict=True)
    known = [float(values(gnss, "h_ellips")[0])] + [None] * 11
    adjusted = run(
        "adjustlevelling",
        SECTIONS=memory_layer(rows, ["a:string", "b:string", "dh:double"], kind="None"),
        BENCHMARKS=points(longitude, latitude, name=names, known=known),
        FROM_FIELD="a",
        TO_FIELD="b",
        DIFFERENCE_FIELD="dh",
        ID_FIELD="name",
        FIXED_FIELD="known",
        FIXED_SYSTEM=ELLIPSOIDAL,
        SYSTEM=HELMERT,
        **job,
    )["OUTPUT"]
    assert values(adjusted, "h_helmert") == pytest.approx(height, abs=0.5 * MM)


def test_terrain_is_added_only_where_it_has_a_meaning(valais, tmp_path):
    dem, *_ = valais
    log, target = Log(), str(tmp_path / "model.tif")
    run(
        "modelgrid",
        log,
        DEM=dem,
        FUNCTIONALS=[0, ZETA],
        RESOLUTION=0.05,
        MAX_DEGREE=360,
        OUTPUT=target,
    )
    assert any("No terrain was added to zeta_ell" in warning for warning in log.warnings)
    with rasterio.open(target) as raster:
        assert raster.descriptions == ("zeta_ell", "zeta", "s_zeta")
        assert "EGM2008" in raster.tags()["model"]


def test_a_gap_in_local_gravity_is_filled_with_the_whole_model(valais):
    dem, *_ = valais
    ground, field = core.Ground(core.read_grid(dem)), core.builtin_field()
    longitude, latitude = np.random.default_rng(0).uniform([[7.27], [46.02]], [[7.33], [46.48]], (2, 80))
    height = ground.dem.sample(longitude, latitude)
    gravity = core.convert_heights(longitude, latitude, height, "helmert", "normal", ground=ground, field=field).gravity
    found = core.gravity_anomalies(core.Stations(longitude, latitude, height, gravity), ground, field=field)
    # What is left to grid is Helmert's anomaly minus its known part. For gravity that the model plus terrain has
    # predicted that is nothing, so a gap gets just that gravity. The degrees beyond 1080 alone are worth 3 mGal.
    assert np.std(found.values["helmert"] - found.values["known"]) < 1
