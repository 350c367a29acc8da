"""Which tests go to the same worker of pytest-xdist, so that a costly fixture is built only once."""

import pytest

COSTLY_FIXTURES = ("loop", "dist")
"""The tests of each make one group. These start first, and the files of all others fill the time beside them."""


def _rank(item):
    ranks = (rank for rank, name in enumerate(COSTLY_FIXTURES) if name in item.fixturenames)
    return next(ranks, len(COSTLY_FIXTURES))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    if not hasattr(config, "workerinput"):
        return
    items.sort(key=_rank)
    for item in items:
        item.add_marker(pytest.mark.xdist_group((*COSTLY_FIXTURES, item.path.stem)[_rank(item)]))
