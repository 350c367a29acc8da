"""Removing or renaming what scripts rely on fails here. Fields and bands are checked at each run, by ``in_qgis``."""

import json

import pytest
from in_qgis import points
from interface import PROMISED, algorithm_names, check_columns, core_names
from qgis.core import QgsApplication

from orthogeoid import core


@pytest.fixture(scope="module")
def algorithms(qgis):
    provider = QgsApplication.processingRegistry().providerById("orthogeoid")
    return {algorithm.name(): algorithm_names(algorithm) for algorithm in provider.algorithms()}


def test_the_core_has_no_public_name_that_is_not_listed():
    assert set(core.__all__) == set(PROMISED["core"])


def test_every_algorithm_is_listed(algorithms):
    unlisted = {name: entry for name, entry in algorithms.items() if name not in PROMISED["algorithms"]}
    assert not unlisted, f"Add this to the algorithms in interface.json: {json.dumps(unlisted, indent=1)}"


@pytest.mark.parametrize("name", PROMISED["algorithms"])
def test_an_algorithm_keeps_its_parameters_choices_and_outputs(algorithms, name):
    assert algorithms[name] == PROMISED["algorithms"][name]


@pytest.mark.parametrize("name", PROMISED["core"])
def test_the_core_keeps_its_arguments(name):
    assert core_names(name) == PROMISED["core"][name]


def test_a_lost_field_is_noticed(qgis):
    with pytest.raises(AssertionError, match="lost a field"):
        check_columns("correctheights", {"OUTPUT": points([7.0], [46.0], c_total=[0.0])})


def test_the_manual_has_every_public_name(root):
    page = (root / "docs/api.md").read_text(encoding="utf-8")
    assert [name for name in core.__all__ if f" {name}\n" not in page] == []
