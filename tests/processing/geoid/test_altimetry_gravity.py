import numpy as np
import pytest
from in_qgis import column, points, run

from orthogeoid.core import read_grid
from reference.harmonics import write_model
from reference.lakes import LEVEL, Lake


def test_altimetry_gives_a_grid_tested_tracks_and_a_comparison(tmp_path):
    """The lake has the spectrum that the solver assumes: this checks the sigma's propagation, not its calibration."""
    lake, rng = Lake(900), np.random.default_rng(0)
    tracks = lake.tracks((-82, 41.5, -81, 42.3), 16, rng)
    tracks.height[40] += 0.5
    east, north = np.linspace(-81.8, -81.2, 20), np.full(20, 42.0)
    truth = lake.anomaly(east, north)
    shore = np.full(20, -82.05), np.linspace(41.5, 42.3, 20)
    found = run(
        "altimetrygravity", INPUT=points(tracks.x, tracks.y, h=tracks.height, name=tracks.track), HEIGHT_FIELD="h",
        TRACK_FIELD="name", MODEL=write_model(lake.field.model, tmp_path / "a.gfc"), OUTPUT_TRACKS="TEMPORARY_OUTPUT",
        GRAVITY=points(*shore, H=[LEVEL] * 20, dg=lake.anomaly(*shore)), GRAVITY_FIELD="dg", STATION_HEIGHT_FIELD="H",
        PROFILES=points(east, north, free_air=truth), COMPARISON="TEMPORARY_OUTPUT",
    )  # fmt: skip
    assert [row for row, status in enumerate(column(found["OUTPUT_TRACKS"], "status")) if "outlier" in status] == [40]
    anomaly, sigma = (read_grid(found["OUTPUT"], band=number) for number in (1, 2))
    misfit = anomaly.sample(east, north) - truth
    assert column(found["COMPARISON"], "ship_std")[0] == pytest.approx(misfit.std(ddof=1), rel=1e-3)
    assert sigma.sample(east, north).mean() < 10
    rows, columns = rng.permutation(np.argwhere(np.isfinite(sigma.values)))[:300].T
    errors = anomaly.values[rows, columns] - lake.anomaly(*anomaly.lonlat(columns, rows))
    # The sigma scales with a covariance that is estimated from 16 tracks. On this lake the errors are 1.2 times it.
    ratio = np.sqrt(np.mean((errors / sigma.values[rows, columns]) ** 2))
    assert 0.9 < ratio < 1.3
