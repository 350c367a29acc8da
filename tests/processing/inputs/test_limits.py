import pytest
from in_qgis import Log
from oversized import oversized_jobs
from qgis.core import QgsApplication, QgsProcessingContext
from user_files import small_job, write_inputs

from orthogeoid import core


@pytest.fixture(scope="module")
def folder(qgis, tmp_path_factory):
    write_inputs(folder := tmp_path_factory.mktemp("limits"))
    return folder


def run_small(name, folder, **changes):
    algorithm = QgsApplication.processingRegistry().algorithmById(f"orthogeoid:{name}")
    job, context, log = small_job(algorithm, folder) | changes, QgsProcessingContext(), Log()
    assert algorithm.checkParameterValues(job, context)[0]
    algorithm.run(job, context, log)
    return " ".join(log.errors)


def test_a_job_past_a_limit_is_refused_without_reading_a_large_dem(folder, monkeypatch):
    def open_dem(path, original=core.open_dem, **options):
        assert "large" not in path
        return original(path, **options)

    monkeypatch.setattr(core, "open_dem", open_dem)
    for limit, (name, changes, refusal) in oversized_jobs(folder).items():
        assert refusal in run_small(name, folder, **changes), limit


def test_a_run_that_succeeds_prints_no_error_for_an_empty_band(folder, capfd):
    rock = folder / "rock.geojson"
    rock.write_text((folder / "units.geojson").read_text().replace('"basalt"', "2900"))
    density = str(folder / "without_sigma.tif")
    inputs = {"INPUT": str(rock), "LITHOLOGY_FIELD": None, "DENSITY_FIELD": "rock"}
    assert not run_small("builddensitymodel", folder, **inputs, OUTPUT=density)
    assert not run_small("correctiongrid", folder, DENSITY=density, OUTPUT_SIGMA=None)
    assert not run_small("correctionmap", folder, INPUT=density, DPI=50)
    assert "ERROR" not in capfd.readouterr().err
