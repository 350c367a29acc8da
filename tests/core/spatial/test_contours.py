import numpy as np
import pytest

from orthogeoid.core.runtime.job import findings_apart
from orthogeoid.core.spatial.contouring import contours
from synthetic import geographic

CELL = 0.001
CONE = geographic(-np.hypot(*(np.indices((101, 101)) - 50)) * 0.001, 7, 0.05, CELL)


def test_the_contours_of_a_cone_are_circles_at_round_levels():
    found = contours(CONE)
    assert found.interval == 0.01
    by_level = {contour.level: contour for contour in found.levels}
    (ring,) = by_level[-0.03].lines
    np.testing.assert_allclose(np.hypot(*(ring - [7.0505, -0.0005]).T), 30 * CELL, rtol=1e-3)
    assert by_level[-0.03].lengths[0] == pytest.approx(2 * np.pi * 30 * 111.195, rel=1e-3)
    assert [level for level, contour in by_level.items() if contour.is_index and level] == [-0.05]


@pytest.mark.parametrize(("interval", "note"), [(1e-7, "over 500 contour levels"), (5, "few or no contours")])
def test_an_interval_that_cannot_serve_is_a_note(interval, note):
    with findings_apart() as notes:
        contours(CONE, interval)
    assert note in notes[0]
