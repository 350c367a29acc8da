import math

import numpy as np
import pytest

from orthogeoid.core import InputError
from orthogeoid.core.files.tables.cells import read_numbers


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ([1, 2.5, None], [1, 2.5, math.nan]),
        ([" 812.345 ", "1e3", "−3.5", "+.5", "１２"], [812.345, 1000, -3.5, 0.5, 12]),
        (["812,345", "1204,5"], [812.345, 1204.5]),
        (["1,204", "812.5"], [1204, 812.5]),
        (["1,204.5", "1.204,5", "1 204,5", "1\u00a0204.5", "1'204.5"], [1204.5] * 5),
        (["12", "n/a", "", "nan", "inf", "1_000", "12 m", True], [12] + [math.nan] * 7),
    ],
)
def test_cells_are_read_as_people_write_them(cells, expected):
    np.testing.assert_array_equal(read_numbers(cells, "H"), expected)


@pytest.mark.parametrize(
    ("cells", "message"),
    [(["BM 1", "BM 2"], "text such as 'BM 1'"), ([None, ""], "is empty"), (["7", "1,204"], "'1,204' in row 2")],
)
def test_a_column_without_clear_numbers_is_refused(cells, message):
    with pytest.raises(InputError, match=message):
        read_numbers(cells, "H")
