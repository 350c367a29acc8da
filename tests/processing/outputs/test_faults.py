"""Runs that are killed, run out of disk, or share QGIS with another."""

import os
import signal
import subprocess
import time
from argparse import Namespace

import pytest
from harness.disks import disk_of
from in_qgis import Log, points, run
from qgis.core import QgsApplication, QgsProcessingAlgRunnerTask, QgsProcessingContext, QgsProcessingException

from orthogeoid import core
from orthogeoid.scripts.demo import demo
from synthetic import MM, mountains, rocks, save, scattered


def benchmarks(count):
    lon, lat = scattered(mountains(), count)
    return {"INPUT": points(lon, lat, H=mountains().sample(lon, lat)), "HEIGHT_FIELD": "H"}


@pytest.mark.parametrize("name", ["old.tif", "old.gpkg", "old.shp", "old.csv", "old.geojson"])
def test_a_full_disk_leaves_the_old_file(tmp_path, dem_file, name):
    algorithm, inputs = ("correctiongrid", {}) if name == "old.tif" else ("correctheights", benchmarks(2000))
    run(algorithm, DEM=dem_file, OUTPUT=str(tmp_path / name), **inputs)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with pytest.raises(QgsProcessingException, match="written"), disk_of(max(map(len, before.values())) - 9000):
        run(algorithm, DEM=dem_file, OUTPUT=str(tmp_path / name), **inputs)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_killed_run_leaves_the_old_file_and_the_next_resumes(tmp_path, root, own_cache):
    dem = save(mountains(shape=(2100, 40)), tmp_path / "dem.tif")
    (target := tmp_path / "old.tif").write_bytes(b"the old grid")
    command = [root / "run", "process", "run", "orthogeoid:correctiongrid", "--", f"DEM={dem}", f"OUTPUT={target}"]
    command.append("BUILTIN_MODEL=false")
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None and not any(own_cache.glob("tiles-*/*[0-9].npy")):
            time.sleep(0.02)
        os.kill(process.pid, signal.SIGKILL)
    assert target.read_bytes() == b"the old grid"
    log = Log()
    run("correctiongrid", log, DEM=dem, OUTPUT=str(target), BUILTIN_MODEL=False)
    assert any("Resumed" in warning for warning in log.warnings)
    expected = core.correction_grid(core.Ground(core.read_grid(dem)), field=None).bands["c_total"].values
    assert core.read_grid(target).values == pytest.approx(expected, abs=0.001 * MM)


def test_an_interrupted_qgis_process_does_not_end_with_status_0(tmp_path, root, dem_file, own_cache):
    (target := tmp_path / "old.tif").write_bytes(b"the old grid")
    job = [f"DEM={dem_file}", "RESOLUTION=0.0001", f"OUTPUT={target}"]
    command = [root / "run", "process", "run", "orthogeoid:correctiongrid", "--", *job]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        while process.poll() is None and not any(own_cache.glob("tiles-*")):
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        said = process.stdout.read()
    assert (process.returncode, "was interrupted" in said) == (1, True), said
    assert [(file, file.read_bytes()) for file in tmp_path.iterdir()] == [(target, b"the old grid")]


def test_the_demo_does_not_replace_its_own_input(tmp_path):
    save(mountains(shape=(20, 20)), dem := tmp_path / "correction.tif")
    with pytest.raises(core.OutputError, match=r"would overwrite 'correction\.tif'"):
        demo(Namespace(dem=dem, points=None, density=None, out=tmp_path))
    assert list(tmp_path.iterdir()) == [dem]


def test_two_algorithms_run_at_once_as_background_tasks(tmp_path, dem_file):
    jobs = {"correctiongrid": {"DEM": dem_file}, "densityeffect": {"DEM": dem_file, "RESOLUTION": 0.004, "STEP": 1000}}
    jobs["densityeffect"]["DENSITY"] = save(rocks(mountains()), tmp_path / "rocks.tif")
    kept, outcomes, overlapped = [], [], False
    for name, inputs in jobs.items():
        algorithm = QgsApplication.processingRegistry().algorithmById(f"orthogeoid:{name}")
        context, log = QgsProcessingContext(), Log()
        task = QgsProcessingAlgRunnerTask(algorithm, inputs | {"OUTPUT": str(tmp_path / f"{name}.tif")}, context, log)
        task.executed.connect(lambda succeeded, _: outcomes.append(succeeded))
        kept.append((task, context, log))
    for task, *_ in kept:
        QgsApplication.taskManager().addTask(task)
    while len(outcomes) < 2:
        QgsApplication.processEvents()
        overlapped |= all(0 < log.progress() < 100 for *_, log in kept)
        time.sleep(0.002)
    assert (outcomes, overlapped) == ([True, True], True)
    for name, inputs in jobs.items():
        alone = core.read_grid(run(name, **inputs)["OUTPUT"])
        assert core.read_grid(tmp_path / f"{name}.tif").values == pytest.approx(alone.values, abs=1e-4 * MM)
