import numpy as np
import pytest

from orthogeoid import core
from orthogeoid.core.numerics.quadrature.interpolation import Steps, VolumeLattice
from orthogeoid.core.topography import column_sums
from synthetic import MM, mountains, rocks, scattered


@pytest.mark.parametrize("order", [4, 6])
def test_a_polynomial_below_the_order_is_interpolated_exactly(order):
    def polynomial(x, y, height):
        return np.column_stack([(x / 900) ** (order - 1) * y / 700, (height / 3000) ** (order - 1) - x * y / 1e6])

    x, y, height = np.random.default_rng(0).uniform([[-900], [-700], [0]], [[800], [600], [3000]], (3, 500))
    lattice = VolumeLattice(x, y, height, Steps(130.0, 400.0, order))
    found = lattice.interpolate(polynomial(lattice.x, lattice.y, lattice.height))
    assert found == pytest.approx(polynomial(x, y, height), abs=1e-5)


def test_crowded_points_get_from_the_lattice_what_each_would_on_its_own(monkeypatch):
    monkeypatch.setenv("ORTHOGEOID_CACHE_MB", "0")
    dem, lattices = mountains(), []
    ground, place = core.Ground(dem, density=rocks(dem)), scattered(dem, 12_000, margin=0.3)
    monkeypatch.setattr(column_sums, "VolumeLattice", lambda *given: lattices.append(1) or VolumeLattice(*given))
    crowded = core.correct_heights(ground, *place, dem.sample(*place), errors=None, field=None)
    assert lattices
    monkeypatch.setattr(column_sums, "_MOST_NODES_A_POINT", 0)
    alone = core.correct_heights(ground, *place, dem.sample(*place), errors=None, field=None)
    assert crowded.c_total == pytest.approx(alone.c_total, abs=0.02 * MM)
