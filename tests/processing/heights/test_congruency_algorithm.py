import csv
from pathlib import Path

import numpy as np
import pytest
from in_qgis import Log, column, points, run
from pyproj import Transformer
from qgis.core import QgsProcessingException, QgsRasterLayer

from synthetic import MM, level, mountains, save, scattered


@pytest.mark.parametrize("imported", [False, True])
def test_auvergne(shared, imported):
    lat, lon, undulation = np.loadtxt(shared / "data/auvergne/gnss.dat").T
    geoid = str(shared / "data/auvergne/cshsoft_geoid.xyz")
    geoid = run("importgrid", INPUT=geoid)["OUTPUT"] if imported else geoid
    found = run("congruency", INPUT=points(lon, lat, n=undulation), UNDULATION_FIELD="n", GEOID=geoid, SURFACE=2)
    assert [found[name] for name in ("COUNT", "MEAN", "STD", "MIN", "MAX")] == pytest.approx(
        [75, -0.9230, 0.0333, -0.9950, -0.8430], abs=0.06 * MM
    )
    output = found["OUTPUT"]
    assert output.fields().names() == [
        "n",
        "n_test",
        "n_model",
        "residual",
        "res_demean",
        "surface",
        "res_fit",
        "res_loo",
        "status",
    ]
    sizes = [entry.symbol().size() for entry in output.renderer().ranges()]
    assert min(sizes[0], sizes[-1]) > 1.5 * min(sizes)


def test_colorado_with_a_report(shared, tmp_path):
    with (shared / "data/colorado/benchmarks.csv").open() as file:
        rows = list(csv.DictReader(file))
    lon, lat, h, height = (
        [row[key] for row in rows] for key in ("longitude", "latitude", "igs08_geodetic_ht", "navd88_orthometric_ht")
    )
    job = {"ELLIPSOIDAL_FIELD": "h", "HEIGHT_FIELD": "H", "GEOID": str(shared / "data/geoids/us_noaa_g1999u06.tif")}
    found = run("congruency", INPUT=points(lon, lat, h=h, H=height), **job, REPORT=str(tmp_path / "report.html"))
    assert (found["COUNT"], found["STD"]) == (509, pytest.approx(0.075, abs=0.0005))
    assert Path(found["REPORT"]).read_text().count("data:image/png") == 2


def test_corrections_from_another_layer_and_further_models(shared, dem_file, tmp_path):
    lon, lat = scattered(mountains(), 12, margin=0.2)
    height = mountains().sample(lon, lat)
    x, y = Transformer.from_crs(4326, 32632, always_xy=True).transform(lon[::-1], lat[::-1])
    corrected = run(
        "correctheights",
        INPUT=points(x, y, "EPSG:32632", H=height[::-1]),
        HEIGHT_FIELD="H",
        DEM=dem_file,
        BUILTIN_MODEL=False,
    )["OUTPUT"]
    layer = points(lon, lat, h=np.array(column(corrected, "h_rigorous"))[::-1] + 50, H=height)
    (other := tmp_path / "other.gri").write_text("45 47 6 8 2 2\n49 49\n49 49\n")
    job = {
        "INPUT": layer,
        "ELLIPSOIDAL_FIELD": "h",
        "HEIGHT_FIELD": "H",
        "GEOID": QgsRasterLayer(save(level(50), tmp_path / "geoid.tif"), "flat"),
    }
    found = run(
        "congruency",
        log := Log(),
        **job,
        CORRECTIONS=corrected,
        OTHER_QUASIGEOIDS=[str(other)],
        REPORT="TEMPORARY_OUTPUT",
    )
    page = Path(found["REPORT"]).read_text().replace("−", "")
    assert found["STD"] > 0.02
    assert "(c_shell)</td><td>12</td>" + "<td>0.00</td>" * 5 in page
    assert "other.gri (quasigeoid)" in page
    assert "compared as they are" in log.warnings[0]
    with pytest.raises(QgsProcessingException, match="Choose the fields"):
        run("congruency", INPUT=layer, GEOID=job["GEOID"])
