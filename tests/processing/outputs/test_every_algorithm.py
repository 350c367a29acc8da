"""Whatever the provider lists leaves the user's files as they were. tests/long also cancels at the end."""

from itertools import product

import pytest
from harness.mirror import serving
from in_qgis import Log
from qgis.core import QgsApplication, QgsProcessingContext
from user_files import contents, old_outputs, open_drafts, small_job, write_inputs

from orthogeoid.processing.run import Run

FILE_TYPES = ("raster", "source", "vector", "layer", "multilayer", "file", "extent", "crs")


@pytest.fixture(scope="module")
def folder(qgis, tmp_path_factory):
    write_inputs(folder := tmp_path_factory.mktemp("my work"))
    return folder


@pytest.fixture(scope="module")
def jobs(folder):
    algorithms = QgsApplication.processingRegistry().providerById("orthogeoid").algorithms()
    with serving() as mirror:
        jobs = [(one, small_job(one, folder, mirror)) for one in algorithms]
        yield [(one, job, old_outputs(one, job)) for one, job in jobs]


@pytest.fixture(autouse=True)
def files_stay(folder, jobs):
    before = contents(folder)
    yield
    assert contents(folder) == before


def errors(algorithm, job, log=None):
    algorithm.run(job, QgsProcessingContext(), log := log or Log())
    return " ".join(log.errors)


def test_each_output_as_an_input_is_refused(jobs):
    for algorithm, job, outputs in jobs:
        inputs = [one for one in algorithm.parameterDefinitions() if one.type() in FILE_TYPES]
        # Each output as the first input, and each input as the first output.
        first_output = next(iter(outputs.values()))
        for source, output in [*product(inputs[:1], outputs.values()), *product(inputs[1:], [first_output])]:
            value = [str(output)] if source.type() == "multilayer" else str(output)
            said = errors(algorithm, job | {source.name(): value})
            assert f"would overwrite '{output.name}'" in said, (algorithm.name(), source.name())


def test_each_output_in_a_read_only_folder_is_refused(jobs, tmp_path):
    tmp_path.chmod(0o555)
    for algorithm, job, outputs in jobs:
        for name, path in outputs.items():
            assert "is read-only" in errors(algorithm, job | {name: str(tmp_path / path.name)}), algorithm.name()
    assert not contents(tmp_path)


def test_cancel_at_the_start_of_the_work(jobs, monkeypatch):
    begun = []

    def compute(run, work, original=Run.compute):
        # A run's first work only checks the packages.
        if run in begun:
            run.feedback.cancel()
        begun.append(run)
        return original(run, work)

    monkeypatch.setattr(Run, "compute", compute)
    for algorithm, job, _ in jobs:
        assert (errors(algorithm, job, log := Log()), log.isCanceled()) == ("", True), algorithm.name()


def test_no_draft_is_open_when_the_files_take_their_places(jobs, monkeypatch):
    left_open = []

    def last_chance(run, original=Run.finish_regardless):
        left_open.append(open_drafts())
        run.feedback.cancel()
        original(run)

    monkeypatch.setattr(Run, "finish_regardless", last_chance)
    # A raster with contours, and a table of points.
    for algorithm, job, _ in jobs:
        if algorithm.name() in ("modelgrid", "importpoints"):
            assert errors(algorithm, job) == ""
    assert left_open == [[], []]
