"""Damaged files, jobs that are too large, and cancelled runs, at a length that the usual tests cannot afford."""

import gzip
import random
import resource
import subprocess
import time
from contextlib import suppress
from unittest.mock import patch

import pytest
from interface import PROMISED
from oversized import oversized_jobs
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback
from user_files import contents, old_outputs, open_drafts, small_job, write_inputs

from orthogeoid import core
from orthogeoid.processing.run import Run
from reference.text_files import PARSERS, fuzz

ROUNDS = 2000
JUNK_SIZE = 250_000  # bytes
PATIENCE = 60  # seconds of processor time; a pattern that backtracks would take hours
MEMORY_CAP = 2_000_000_000  # bytes

MODEL = b"earth_gravity_constant 3.986004415E+14\nradius 6378136.3\nmax_degree 360\nend_of_head\n"
STARTS = (b"", b"lat,lon,H\n46.1,7.1,", b"lat lon H\n46.1 7.1 ", b"begin_of_head\nnrows = ", MODEL[:30], MODEL)
FILLERS = (b"9", b"1,", b"1 ", b" ", b"\n", b'"', b'" ', b"(", b"1.", b"1\xc2\xb0 ", b"a", b"-", b"!\n")


def algorithm_named(name):
    return QgsApplication.processingRegistry().algorithmById(f"orthogeoid:{name}")


@pytest.mark.parametrize("parser", PARSERS)
def test_thousands_of_random_files_are_read_right_or_refused(tmp_path, parser):
    outcomes, faults, _ = fuzz(PARSERS[parser], random.Random(1), tmp_path, ROUNDS)
    print(f"\n{parser}: {outcomes['read']} read, {outcomes['refused']} refused")
    assert faults == []


@pytest.mark.parametrize("read", [core.read_points, core.RockTable.read, core.import_grid, core.read_model])
def test_a_file_of_one_repeated_piece_is_soon_read_or_refused(tmp_path, read):
    for start in STARTS:
        for filler in FILLERS:
            (path := tmp_path / "junk.txt").write_bytes(start + filler * (JUNK_SIZE // len(filler)) + b"x")
            began = time.process_time()
            with suppress(core.InputError):
                read(path)
            assert time.process_time() - began < PATIENCE, (start, filler)


@pytest.mark.parametrize("filler", [b"\n", b"gfc 0 0 1.0 0.0\n", b"trnd 2 0 0.0 0.0\n"])
def test_a_small_model_that_unpacks_to_8_gb_is_soon_refused(tmp_path, filler):
    packed = gzip.compress(filler * (JUNK_SIZE // len(filler)))
    (path := tmp_path / "model.gz").write_bytes(gzip.compress(MODEL) + packed * (8_000_000_000 // JUNK_SIZE))
    began = time.process_time()
    with pytest.raises(core.InputError):
        core.read_model(path)
    assert time.process_time() - began < PATIENCE


def test_a_job_past_a_limit_is_refused_within_2_gb(qgis, root, tmp_path):
    def capped():
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))

    write_inputs(tmp_path)
    for limit, (name, changes, refusal) in oversized_jobs(tmp_path).items():
        job = small_job(algorithm_named(name), tmp_path) | changes
        given = [(key, one) for key, value in job.items() for one in (value if isinstance(value, list) else [value])]
        command = [root / "run", "process", "run", f"orthogeoid:{name}", "--"]
        command += [f"{key}={value}" for key, value in given if value is not None]
        done = subprocess.run(command, capture_output=True, text=True, preexec_fn=capped, check=False)
        assert done.returncode, limit
        assert refusal in done.stderr, limit


def stock(mirror, shared):
    """With what the small jobs of the downloads ask for."""
    mirror.add_list(shared, 90)
    mirror.add_tile(36, -85, lambda longitude, latitude: 500 + 0 * longitude * latitude)
    mirror.add_geoids(shared)
    place = "getmodel/gfc/" + "0" * 64 + "/GGM05S.gfc"
    model = b"earth_gravity_constant 3.986004415e14\nradius 6378136.3\nmax_degree 2\nend_of_head\n"
    model += b"gfc 0 0 1 0\ngfc 2 0 -4.84e-4 0\ngfc 2 1 0 0\ngfc 2 2 2.4e-6 -1.4e-6\n"
    mirror.files |= {"tom_longtime": f'<a href="/{place}">'.encode(), place: model}


@pytest.mark.parametrize("percent", [0, 50, 101], ids=["at the start", "half way", "when all is written"])
@pytest.mark.parametrize("name", PROMISED["algorithms"])
def test_a_cancelled_run_leaves_the_users_files_as_they_were(qgis, shared, mirror, tmp_path, name, percent):
    algorithm, feedback, left_open = algorithm_named(name), QgsProcessingFeedback(), []
    stock(mirror, shared)
    write_inputs(tmp_path)
    old_outputs(algorithm, job := small_job(algorithm, tmp_path, mirror))
    before = contents(tmp_path)

    def last_chance(run, finish=Run.finish_regardless):
        left_open.extend(open_drafts())
        feedback.cancel()
        finish(run)

    feedback.progressChanged.connect(lambda done: feedback.cancel() if done >= percent else None)
    with patch.object(Run, "finish_regardless", last_chance):
        assert algorithm.run(job, QgsProcessingContext(), feedback) == ({}, True)
    assert contents(tmp_path) == before
    assert left_open == []
