"""A few rounds of what tests/long does at length."""

import random

import pytest

from reference.text_files import PARSERS, fuzz


@pytest.mark.parametrize("parser", PARSERS)
def test_a_file_is_read_right_or_refused(tmp_path, parser):
    outcomes, faults, _ = fuzz(PARSERS[parser], random.Random(0), tmp_path, 60)
    assert faults == []
    assert outcomes["refused"] > 10
