"""The search for the best kernel, against each kernel's own geoid."""

from itertools import product

import numpy as np
import pytest

from orthogeoid import core
from synthetic import MM

DEGREES, CAPS = [120, 160], [0.6, 0.75]
CELLS = np.ix_([0, 9, 17, 26, 35], [0, 9, 17, 26, 35])


def leave_one_out(residuals):
    """The standard deviation of the points, each with the kernel (a row) that fits the others best."""
    count, judged = residuals.shape[1], []
    for point in range(count):
        best = np.delete(residuals, point, axis=1).std(axis=1).argmin()
        judged.append(residuals[best, point] - residuals[best].mean())
    return np.sqrt(np.sum(np.square(judged)) / (count - 1))


def test_the_table_and_the_leave_one_out_figure_are_those_of_single_runs(loop, exact_geoid):
    field, grid = loop.field(), exact_geoid.bands["quasigeoid"]

    def cogeoid(degree, cap):
        options = {"kernel": core.Kernel(degree=degree, cap=cap), "ground": loop.ground, "extent": loop.extent}
        return core.stokes_integral(exact_geoid.anomalies["helmert"], field, **options).bands["cogeoid"].values

    cogeoids = np.array([cogeoid(*pair)[CELLS].ravel() for pair in product(DEGREES, CAPS)])
    # The last pair is that of the whole run.
    models = grid.values[CELLS].ravel() + cogeoids - cogeoids[-1]
    # Noise that favours no kernel, so that the choice turns on the point left out.
    noise = np.random.default_rng(0).normal(0, 0.02, 25)
    design = np.column_stack([np.ones(25), *(models[:-1] - models[-1])])
    measured = models.mean(axis=0) + noise - design @ np.linalg.lstsq(design, noise, rcond=None)[0]
    marks = (axis[CELLS].ravel() for axis in grid.lonlat(*np.indices(grid.shape)[::-1]))
    found = core.optimise_geoid(
        loop.stations, loop.ground, field, *marks, measured, kind="quasigeoid", degrees=DEGREES, caps=CAPS,
        **loop.options,
    )  # fmt: skip
    residuals = measured - models
    stds = residuals.std(axis=1, ddof=1)
    assert found.std.ravel() == pytest.approx(stds, abs=0.1 * MM)
    assert found.mean.ravel() == pytest.approx(residuals.mean(axis=1), abs=0.1 * MM)
    assert found.std.min() == pytest.approx(np.std(measured - loop.cells["zeta"][CELLS].ravel(), ddof=1), abs=3 * MM)
    assert (found.best.degree, found.best.cap) == list(product(DEGREES, CAPS))[found.std.argmin()]
    # The fit of the best kernel, given out as the cross-validated figure, would not pass.
    assert leave_one_out(residuals) > stds.min() + 0.5 * MM
    assert found.cross_validated == pytest.approx(leave_one_out(residuals), abs=0.1 * MM)
    assert "the figure to publish" in core.geoid_report(found)
