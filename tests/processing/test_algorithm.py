"""What all algorithms share: how they are found, and one set of defaults in dialogs, scripts and Python."""

from types import SimpleNamespace

import numpy as np
import pytest
import rasterio
from in_qgis import Log, band, column, memory_layer, points, run
from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsRasterLayer,
    QgsVectorLayer,
)
from user_files import small_job, write_inputs

from orthogeoid import core
from orthogeoid.processing import heights
from orthogeoid.processing.provider import OrthoGeoidProvider
from synthetic import MM

READERS = {"boolean": "Boolean", "enum": "Enums", "number": "Double", "scale": "Double", "band": "Int"}
CHOSEN_FOR_THE_USER = ("source", "vector", "raster", "field")
NEW_ALGORITHM = """
from ..algorithm import Algorithm
from ..inputs import HeightField, Number, PointsInput
from ..outputs import NumberOutput, Result


class RaisedMean(Algorithm):
    def displayName(self):
        return "Raised mean"

    def inputs(self):
        return [PointsInput("Points"), HeightField("Height"), Number("RISE", "Rise", "In metres.", 10.0)]

    def outputs(self):
        return [NumberOutput("MEAN", "Mean")]

    def compute(self, points, height, rise):
        return Result({"MEAN": sum(height) / len(points.x) + rise})
"""
W0, ELLIPSOIDS_W0 = 62_636_855.69, 62_636_860.85


@pytest.fixture(scope="module")
def algorithms(qgis):
    return QgsApplication.processingRegistry().providerById("orthogeoid").algorithms()


@pytest.fixture(scope="module")
def folder(qgis, tmp_path_factory):
    write_inputs(folder := tmp_path_factory.mktemp("inputs"))
    return folder


@pytest.fixture(scope="module")
def valais(shared):
    """Three points from Zermatt up to the Gornergrat, with their heights as Z too."""
    layer = QgsVectorLayer(str(shared / "faults/model_defaults/p.geojson"))
    x, y = np.array([(one.geometry().vertexAt(0).x(), one.geometry().vertexAt(0).y()) for one in layer.getFeatures()]).T
    path = str(shared / "faults/model_defaults/dem.tif")
    return SimpleNamespace(layer=layer, x=x, y=y, H=np.array(column(layer, "H")), dem=path, grid=core.read_grid(path))


def test_an_algorithm_is_added_by_one_file_in_the_folder_of_its_group(tmp_path, monkeypatch):
    (tmp_path / "raised_mean.py").write_text(NEW_ALGORITHM)
    monkeypatch.setattr(heights, "__path__", [*heights.__path__, str(tmp_path)])
    provider = OrthoGeoidProvider(styler=None, composer=None)
    provider.refreshAlgorithms()
    algorithm, marks = provider.algorithm("raisedmean"), points([7, 8], [46, 46], H=[1000.0, 3000.0])
    assert (algorithm.group(), algorithm.icon().isNull()) == ("3. Heights", False)
    job = {"INPUT": marks, "HEIGHT_FIELD": "H", "HEIGHT_UNIT": 2}
    found = algorithm.processAlgorithm(job, QgsProcessingContext(), Log())
    assert found == {"MEAN": pytest.approx(2000 * 0.3048 + 10)}


def test_every_dialog_starts_with_the_defaults_of_a_script(algorithms, folder, project, monkeypatch):
    import processing
    from processing.tools import general

    monkeypatch.setattr(general, "iface", SimpleNamespace(mainWindow=lambda: None))
    marks = points([-84.25], [36.6], h_normal=[513.0], h_ell=[483.0])
    project.addMapLayers([marks, QgsRasterLayer(str(folder / "dem.tif"), "dem")])
    context = QgsProcessingContext()
    context.setProject(project)
    for algorithm in algorithms:
        dialog = processing.createAlgorithmDialog(algorithm.id())
        for definition in algorithm.parameterDefinitions():
            if definition.isDestination() or definition.type() in CHOSEN_FOR_THE_USER:
                continue
            name, default = definition.name(), definition.defaultValue()
            shown = dialog.mainWidget().wrappers[name].parameterValue()
            assert definition.defaultValueForGui() == default, (algorithm.name(), name)
            if default is not None:
                read = getattr(algorithm, f"parameterAs{READERS.get(definition.type(), 'String')}")
                assert read({name: shown}, name, context) == read({}, name, context), (algorithm.name(), name)
            elif definition.flags() & definition.Flag.FlagOptional:
                assert not shown and shown != 0, (algorithm.name(), name)  # noqa: PT018


def test_the_defaults_are_those_of_the_interface(algorithms):
    wanted = dict.fromkeys(("BUILTIN_MODEL", "AUTO_KERNEL", "BUILTIN_ROCKS", "ADD_TERRAIN"), True)
    wanted |= {"FUNCTIONALS": [2], "W0": W0, "TIDE_SYSTEM": 1}
    for name, default in wanted.items():
        found = [one.defaultValue() for algorithm in algorithms if (one := algorithm.parameterDefinition(name))]
        assert found == [default] * max(len(found), 1), name


def test_a_parameter_that_an_algorithm_lacks_is_refused_by_name(algorithms, folder):
    for algorithm in algorithms:
        job = small_job(algorithm, folder, SimpleNamespace(url="")) | {"SMOOTHING": 2}
        assert algorithm.checkParameterValues(job, QgsProcessingContext())[1].endswith("has no parameter SMOOTHING.")
        assert not algorithm.run(job, QgsProcessingContext(), log := Log())[1]
        assert "has no parameter SMOOTHING." in log.errors[0]
    with pytest.raises(QgsProcessingException, match=r"no parameter densty\. Did you mean DENSITY\?"):
        run("correctiongrid", DEM=str(folder / "dem.tif"), densty=str(folder / "density.tif"))


def test_heights_are_the_same_by_every_way(valais):
    job, ground = {"INPUT": valais.layer, "HEIGHT_FIELD": "H", "DEM": valais.dem}, core.Ground(valais.grid)
    assessed, corrected = (run(name, **job)["OUTPUT"] for name in ("assessheights", "correctheights"))
    in_python = core.correct_heights(ground, valais.x, valais.y, valais.H)
    assert np.abs(in_python.c_nt).max() > 5 * MM
    for name in ("c_nt", "c_total", "h_rigorous", "s_total"):
        assert column(assessed, name) == pytest.approx(column(corrected, name), abs=1e-5 * MM, rel=0)
        assert column(corrected, name) == pytest.approx(getattr(in_python, name), abs=0.001 * MM, rel=0)
    converted = run("convertheights", **job)["OUTPUT"]
    normal = core.convert_heights(valais.x, valais.y, valais.H, "helmert", "normal", ground=ground)
    assert column(converted, "g_source") == normal.gravity_source == ["predicted"] * 3
    assert column(converted, "h_normal") == pytest.approx(normal.height, abs=0.001 * MM, rel=0)


@pytest.mark.parametrize("has_dem", [True, False])
@pytest.mark.parametrize("model", ["", "GGM05S.gfc"])
def test_points_grids_and_the_comparison_give_one_geoid(valais, shared, has_dem, model):
    dem, path = {"DEM": valais.dem} if has_dem else {}, str(shared / "data/models" / model) if model else None
    grid = run("modelgrid", **dem, MODEL=path, EXTENT="7.74,7.82,45.95,46.03", RESOLUTION=0.02)["OUTPUT"]
    x, y = (axis.ravel() for axis in core.read_grid(grid).centres())
    marks = points(x, y, N=np.full(len(x), 54.0))
    at_points = column(run("modelpoints", INPUT=marks, MODEL=path, **dem)["OUTPUT"], "geoid")
    compared = column(run("congruency", INPUT=marks, UNDULATION_FIELD="N", GEOID=path, **dem)["OUTPUT"], "n_model")
    assert band(grid, "geoid").ravel() == pytest.approx(at_points, abs=5 * MM)
    assert compared == pytest.approx(at_points, abs=5 * MM)
    if not model:
        layout = {"extent": (7.74, 45.95, 7.82, 46.03), "resolution": 0.02}
        in_python = core.model_grid(dem=valais.grid if has_dem else None, **layout).bands["geoid"]
        assert in_python.values.ravel() == pytest.approx(at_points, abs=5 * MM)


def test_at_sea_the_default_geoid_is_that_of_ngas_heights(shared):
    """NGA's grid is on WGS 84, whose axes are those of GRS80 to 0.1 mm."""
    official = core.import_grid(shared / "data/geoids/egm2008_geoid_2.5m_france_alps.tif").bands["value"]
    x, y = (axis.ravel() for axis in official.centres())
    at_sea = np.flatnonzero((np.abs(x + 1.7) < 0.2) & (np.abs(y - 44.5) < 0.2))
    found = column(run("modelpoints", INPUT=points(x[at_sea], y[at_sea]))["OUTPUT"], "geoid")
    assert found == pytest.approx(official.values.ravel()[at_sea], abs=10 * MM)


def test_a_models_file_gives_one_sea_level_wherever_it_is_given(shared, folder, tmp_path):
    """GGM05S is zero-tide. The gravity is its own, so that the computed geoid is the model's."""
    path, x, y = str(shared / "data/models/GGM05S.gfc"), [-150.0, -150.1, -149.9], [0.0, 0.1, 0.1]
    marks = points(x, y, H=[0.0] * 3, N=[0.0, 0.1, 0.2], h_ell=[10.0, 10.1, 10.2])
    own = column(run("modelpoints", INPUT=marks, MODEL=path, W0=ELLIPSOIDS_W0, TIDE_SYSTEM=0)["OUTPUT"], "geoid")
    # Bruns's formula for the lower W0; and k (9.9 - 29.6 sin²φ) cm from the zero tide, after Ekman (1989).
    expected = np.array(own) + (ELLIPSOIDS_W0 - W0) / 9.7803 - 0.3019 * 0.099
    sea = core.Grid(np.zeros((60, 60)), rasterio.Affine(0.05, 0, -151.5, 0, -0.05, 1.5), "EPSG:4326")
    core.write_grids(dem := str(tmp_path / "sea.tif"), {"height": sea})
    job = {"INPUT": marks, "HEIGHT_FIELD": "H", "GEOID": path}
    anomaly = run("modelgrid", MODEL=path, FUNCTIONALS=[5], DEM=dem, ADD_TERRAIN=False)["OUTPUT"]
    chain = {"ANOMALY": anomaly, "DEM": dem, "MODEL": path, "ATMOSPHERE": False, "SIGMAS": False}
    computed = run("computegeoid", **chain, EXTENT="-150.2,-149.8,-0.2,0.2")["OUTPUT"]
    found = {
        "modelpoints": column(run("modelpoints", INPUT=marks, MODEL=path)["OUTPUT"], "geoid"),
        "congruency": column(run("congruency", **job, UNDULATION_FIELD="N")["OUTPUT"], "n_model"),
        "convertheights": column(run("convertheights", **job, TO=7)["OUTPUT"], "h_ellips"),
        "assessheights": column(run("assessheights", **job, DEM=dem, ELLIPSOIDAL_FIELD="h_ell")["OUTPUT"], "n_model"),
        "convertraster": core.read_grid(run("convertraster", INPUT=dem, GEOID=path, TO=7)["OUTPUT"]).sample(x, y),
        "computegeoid": core.read_grid(computed).sample(x, y),
    }
    for name, values in found.items():
        assert values == pytest.approx(expected, abs=5 * MM), name


def test_gravity_is_taken_at_the_points_z_and_with_the_dems_terrain(valais):
    def gravity(layer, **more):
        return np.array(column(run("modelpoints", INPUT=layer, FUNCTIONALS=[10], **more)["OUTPUT"], "gravity"))

    assert gravity(valais.layer) == pytest.approx(gravity(valais.layer, HEIGHT_FIELD="H"), abs=1e-4)
    flat = memory_layer([(f"POINT Z({x} {y} 0)",) for x, y in zip(valais.x, valais.y, strict=True)], [], kind="PointZ")
    assert gravity(flat) == pytest.approx(gravity(points(valais.x, valais.y)), abs=1e-4)
    ground = core.Ground(valais.grid)
    with_terrain = core.model_points(
        core.builtin_field(), valais.x, valais.y, valais.H, functionals=["gravity"], terrain=ground
    )
    assert gravity(valais.layer, DEM=valais.dem) == pytest.approx(with_terrain.values["gravity"], abs=0.001)
    assert np.abs(gravity(valais.layer) - with_terrain.values["gravity"]).max() > 50


def test_height_anomalies_on_the_ellipsoid_are_no_geoid(valais):
    grid = run("modelgrid", FUNCTIONALS=[0], EXTENT="7.7,7.9,45.9,46.1", MAX_DEGREE=60)["OUTPUT"]
    job = {"INPUT": valais.layer, "HEIGHT_FIELD": "H", "GEOID": grid, "TO": 7}
    with pytest.raises(QgsProcessingException, match="go with no kind of heights"):
        run("convertheights", **job)
    with rasterio.open(grid, "r+") as as_released:
        as_released.update_tags(software="OrthoGeoid 0.1.0")
        as_released.update_tags(1, quantity="quasigeoid")
    with pytest.raises(QgsProcessingException, match="go with no kind of heights"):
        run("convertheights", **job)


@pytest.mark.parametrize(
    ("given", "kernel"),
    [
        ({}, "least squares"),
        ({"CAP": 0.75}, "vanicek_kleusberg, degree 60, cap 0.75"),
        ({"KERNEL": 0}, "vanicek_kleusberg, degree 60, cap 0.75"),
        ({"DEGREE": 40}, "vanicek_kleusberg, degree 40, cap 0.75"),
        ({"AUTO_KERNEL": False}, "vanicek_kleusberg, degree 60, cap 0.75"),
    ],
)
def test_a_kernel_that_is_set_wins_even_at_its_usual_value(algorithms, folder, monkeypatch, given, kernel):
    def stop(*_, kernel=None, **__):
        raise core.InputError(str(kernel or "least squares"))

    monkeypatch.setattr(core, "compute_geoid", stop, raising=False)
    job = {"ANOMALY": str(folder / "anomalies.tif"), "DEM": str(folder / "dem.tif"), "MAX_DEGREE": 60}
    with pytest.raises(QgsProcessingException, match=kernel):
        run("computegeoid", **job, **given)


def test_the_builtin_rocks_serve_beside_a_table_of_ones_own(folder, tmp_path):
    (table := tmp_path / "rocks.csv").write_text("rock,density\nore,4000\n")
    job = {"INPUT": str(folder / "units.geojson"), "LITHOLOGY_FIELD": "rock", "RESOLUTION": 0.02, "TABLE": str(table)}
    assert np.nanmax(band(run("builddensitymodel", **job)["OUTPUT"], "density")) == pytest.approx(2900)
    own = core.RockTable.read(table)
    assert [own.match(name)[0].density for name in ("ore", "basalt")] == [4000, 2900]
    assert own.extended(builtin=False).match("basalt")[0] is None


def test_the_kind_of_heights_follows_the_field_unless_it_is_set(valais):
    marks = points(valais.x, valais.y, alt_ngf=valais.H)
    job, log = {"INPUT": marks, "HEIGHT_FIELD": "alt_ngf", "TO": 1, "BUILTIN_MODEL": False}, Log()
    unset, normal, helmert = (
        column(run("convertheights", log, **job, FROM=system)["OUTPUT"], "h_dynamic") for system in (None, 2, 3)
    )
    assert unset == normal != helmert
    assert sum("is taken as normal heights" in line for line in log.infos) == 1


@pytest.mark.parametrize("name", ["H_NormalOrthometric", "h_normal_ortho", "elev_normalised", "H_IGN"])
def test_a_name_that_only_resembles_normal_heights_declares_none(valais, name):
    job = {"INPUT": points(valais.x, valais.y, **{name: valais.H}), "HEIGHT_FIELD": name, "BUILTIN_MODEL": False}
    assert column(run("convertheights", **job, TO=3)["OUTPUT"], "h_helmert") == pytest.approx(valais.H, abs=1e-9)


@pytest.mark.parametrize("place", ["file", "project"])
def test_a_saved_model_that_sets_a_moved_parameter_is_refused(qgis, folder, tmp_path, place):
    def log_of_model_with(**values):
        step = QgsProcessingModelChildAlgorithm("orthogeoid:correctiongrid")
        step.setChildId("grid")
        usual = {"DEM": str(folder / "dem.tif"), "RESOLUTION": 0.1, "BUILTIN_MODEL": False, "INTERFACE_KIND": 0}
        for name, value in (usual | values).items():
            step.addParameterSources(name, [QgsProcessingModelChildParameterSource.fromStaticValue(value)])
        model, log = QgsProcessingModelAlgorithm("strata"), Log()
        model.addChildAlgorithm(step)
        in_project = QgsApplication.processingRegistry().providerById("project")
        if place == "file":
            model.toFile(str(tmp_path / "strata.model3"))
            model.setSourceFilePath(str(tmp_path / "strata.model3"))
        else:
            in_project.add_model(model)
        model.run({}, QgsProcessingContext(), log)
        in_project.clear()
        return " ".join(log.errors)

    assert "no longer takes INTERFACES." in log_of_model_with(INTERFACES=[str(folder / "dem.tif")], LEVELS="")
    assert log_of_model_with(INTERFACES=None, LEVELS="") == ""
