import numpy as np
import pytest

from orthogeoid.core.presentation.classes import Classes, Spread


def classes(values, unit="m", interval=None):
    return Classes.covering(Spread.of(np.asarray(values, float)), unit, interval)


def test_classes_cover_any_values_and_the_outer_ones_are_in_use():
    random = np.random.default_rng(1)
    for _ in range(300):
        size = 10 ** random.uniform(-3, 3)
        values = size * (random.uniform(-3, 3) + random.uniform(0, 1, 50) ** 3)
        interval = random.choice([None, float(f"{size * random.uniform(0.01, 0.5):.1g}")])
        found = classes(values, interval=interval)
        assert found.bounds[0] <= values.min() < found.bounds[1]
        assert found.bounds[-2] < values.max() <= found.bounds[-1]
        assert len(found.bounds) <= 14
        ratio = max(found.step / (interval or found.step), (interval or found.step) / found.step)
        assert ratio == pytest.approx(round(ratio))


def test_a_summit_is_covered_and_a_spike_gets_an_open_end():
    slope = np.linspace(-0.6, 0.05, 5000)
    summit, spike = classes([*slope, -1.04]), classes([*slope, -30])
    assert (summit.bounds[0], summit.bounds[-1], summit.open_below, summit.unit) == (-1.1, 0.1, False, "cm")
    assert (spike.bounds[1], spike.open_below, spike.open_above) == (-0.6, True, False)


def test_a_sea_of_zeros_has_a_class_of_its_own():
    coast = classes([*np.linspace(-0.1, 0.015, 3000), *np.linspace(-1e-6, 1e-6, 3000)])
    assert coast.bounds[-5:] == (-0.01, -0.002, 0.002, 0.01, 0.02)


@pytest.mark.parametrize(
    ("values", "unit"), [([-4e-4, 1e-4], "mm"), ([48.1, 48.3], "m"), ([0.2], "cm"), ([0], "mm"), ([np.nan], "mm")]
)
def test_the_unit_suits_the_size(values, unit):
    assert classes(values).unit == unit
