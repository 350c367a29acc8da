import numpy as np
import pytest
import rasterio
from in_qgis import Log, abstract, band, column, run
from qgis.core import QgsProcessingException, QgsRasterLayer

from orthogeoid.core import import_grid, read_grid
from synthetic import MM


def test_one_dialog_gives_a_geoid_that_can_be_tested_and_exported(loop, files, stations, marks, tmp_path):
    log = Log()
    found = run(
        "computegeoid", log, GRAVITY=stations, GRAVITY_FIELD="g", HEIGHT_FIELD="H", EXTENT=loop.extent_text(),
        STEP=loop.step, RESOLUTION=loop.step / 4, REPORT=str(tmp_path / "geoid.html"), OUTPUT_SIGMA="TEMPORARY_OUTPUT",
        **files,
    )  # fmt: skip
    with rasterio.open(found["OUTPUT"]) as raster:
        assert raster.descriptions[:3] == ("geoid", "quasigeoid", "sigma")
        sigma_bands = [raster.descriptions.index(name) + 1 for name in ("sigma", "s_quasi")]
    assert log.percents == sorted(log.percents)
    assert "kernel: least squares, degree" in abstract(QgsRasterLayer(found["OUTPUT"]))
    assert (tmp_path / "geoid.html").read_text().count("<img") == 5
    assert found["GOOD_PERCENT"] == pytest.approx(100 * np.mean(band(found["OUTPUT"], "sigma") <= 0.01), abs=0.1)
    sigma_map = QgsRasterLayer(found["OUTPUT_SIGMA"])
    legend = sigma_map.renderer().shader().rasterShaderFunction().colorRampItemList()
    sigmas = band(found["OUTPUT"], "sigma")
    assert len(legend) == 1 + np.ptp(np.searchsorted([0.005, 0.01, 0.02, 0.05, 0.1, 0.2], sigmas[sigmas >= 0]))
    for kind, field in enumerate(("N", "zeta")):
        fit = run(
            "congruency", INPUT=marks, UNDULATION_FIELD=field, GEOID=found["OUTPUT"], GEOID_KIND=kind, HEIGHT_KIND=kind
        )
        assert fit["STD"] < 10 * MM
        assert column(fit["OUTPUT"], "res_sigma") == pytest.approx(
            read_grid(found["OUTPUT"], band=sigma_bands[kind]).sample(*loop.marks), rel=1e-4
        )
    exported = run("exportgeoid", INPUT=found["OUTPUT"], SURFACE=1, OUTPUT=str(tmp_path / "zeta.isg"))["OUTPUT"]
    assert import_grid(exported).bands["value"].values == pytest.approx(
        band(found["OUTPUT"], "quasigeoid"), abs=0.06 * MM
    )
    assert "tide-free" in (tmp_path / "zeta.isg").read_text()


def test_missing_gravity_is_named(files, stations):
    with pytest.raises(QgsProcessingException, match="Give gravity stations"):
        run("computegeoid", **files)
    with pytest.raises(QgsProcessingException, match="hold the gravity and the height"):
        run("computegeoid", GRAVITY=stations, **files)
