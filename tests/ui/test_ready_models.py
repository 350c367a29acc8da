import numpy as np
import pytest
from in_qgis import Log, column, memory_layer, points
from qgis.core import QgsVectorLayer

from orthogeoid import core
from orthogeoid.ui.menu import ready_model
from reference.harmonics import write_model
from synthetic import MM, level, save


def run_model(name, folder, outputs, **inputs):
    import processing

    model = ready_model(name)
    names = {one.description(): one.name() for one in model.destinationParameterDefinitions()}
    paths = {label: str(folder / f"{label}{extension}") for label, extension in outputs.items()}
    processing.run(model, inputs | {names[label]: path for label, path in paths.items()}, feedback=Log())
    return paths


def test_geology_to_congruency(qgis, tmp_path):
    dem, geoid = level(2000, 5, 48, 0.05, (80, 80)), level(50)
    found = run_model(
        "geology_to_congruency", tmp_path, {"Density": ".tif", "Heights": ".gpkg", "Residuals": ".gpkg"},
        GEOLOGY=memory_layer([("POLYGON((5 44,9 44,9 48,5 48,5 44))", 2970)], ["rho:double"], kind="Polygon"),
        DENSITY_FIELD="rho", INPUT=points([7.1, 7.2], [45.9, 45.8], H=[2000.0] * 2, gnss=[2050.0] * 2),
        HEIGHT_FIELD="H", ELLIPSOIDAL_FIELD="gnss", DEM=save(dem, tmp_path / "dem.tif"),
        GEOID=save(geoid, tmp_path / "n.tif"), BUILTIN_MODEL=False,
    )  # fmt: skip
    # Santos eq. 57, for a slab that is 300 kg/m3 too dense.
    slab = 2 * np.pi * 6.674e-11 * 300 * 2000**2 / 9.8
    assert column(QgsVectorLayer(found["Residuals"]), "residual") == pytest.approx([-slab] * 2, abs=2 * MM)


def test_gravity_to_geoid(qgis, loop, tmp_path):
    found = run_model(
        "gravity_to_geoid", tmp_path, {"Stations": ".gpkg", "Geoid": ".tif", "Export": ".gtx"},
        INPUT=points(loop.stations.x, loop.stations.y, H=loop.stations.height, g=loop.stations.gravity),
        GRAVITY_FIELD="g", HEIGHT_FIELD="H", DEM=save(loop.earth.dem, tmp_path / "dem.tif"), WORLD_RELIEF=False,
        DENSITY=save(loop.earth.density, tmp_path / "rho.tif"), MODEL=write_model(loop.model, tmp_path / "model.gfc"),
        EXTENT=loop.extent_text(), STEP=loop.step, RESOLUTION=loop.step,
    )  # fmt: skip
    assert (core.import_grid(found["Export"]).bands.popitem()[1].values - loop.cells["geoid"]).std() < 15 * MM
