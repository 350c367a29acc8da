import numpy as np
import pytest

from orthogeoid.core import InputError
from orthogeoid.core.runtime.messages import Message
from orthogeoid.core.spatial.points import locate_points


@pytest.fixture
def points():
    """The origin of the Swiss grid at Bern, a row without a position, one without a height, and one at the equator."""
    x, y = [2.6e6, np.nan, 2.6e6, 2.6e6], [1.2e6, 1.2e6, 1.2e6, -4e6]
    return locate_points(x, y, 2056, [550, 550, np.nan, 550], gravity=[1, 2, 3, 4], sigma=None)


def test_points_are_located_and_each_row_says_what_it_lacks(points):
    assert (points.longitude[0], points.latitude[0]) == pytest.approx((7.43863, 46.95108), abs=2e-5)
    assert points.usable.tolist() == [True, False, False, True]
    assert points.status()[:3] == ["ok", "no valid position", "no height"]
    assert points.status()[3].startswith("outside the area of its CRS")
    assert list(points.columns) == ["gravity"]
    with pytest.raises(InputError, match="'gravity' has the shape"):
        locate_points([7], [46], 4326, gravity=[1, 2])


def test_other_heights_keep_only_the_remarks_on_positions(points):
    before = points.status()
    other = points.with_heights([1e5, 0, 0, 0])
    assert other.status() == ["the height 100000 is not plausible in metres", before[1], "ok", before[3]]
    assert points.status() == before


def test_a_subset_has_its_own_copy_of_the_remarks(points):
    some = points.take([2, 0])
    some.exclude(np.array([True, True]), Message("test", "left out"))
    assert (some.status(), some.columns["gravity"].tolist()) == (["no height; left out", "left out"], [3, 1])
    assert (points.usable[0], points.status()[2]) == (True, "no height")
