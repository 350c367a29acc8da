import pytest
from in_qgis import column, run

from synthetic import MM


def test_the_search_gives_a_table_and_the_best_pair(loop, files, stations, marks):
    found = run(
        "optimisegeoid", INPUT=marks, UNDULATION_FIELD="N", GRAVITY=stations, GRAVITY_FIELD="g", HEIGHT_FIELD="H",
        DEGREES="20,160", CAPS="0,2 0,9", STEP=loop.step, **files,
    )  # fmt: skip
    assert column(found["OUTPUT"], "cap") == [0.2, 0.9, 0.2, 0.9]
    assert (found["BEST_DEGREE"], found["BEST_CAP"]) == (160, 0.9)
    assert found["STD"] == pytest.approx(min(column(found["OUTPUT"], "std")), abs=1e-7)
    # Against the true geoid the best pair leaves what the closed loop does, and so wins whichever point is left out.
    assert found["STD"] < 10 * MM
    assert found["CV_STD"] == pytest.approx(found["STD"], abs=1e-7)
