import pytest

from orthogeoid.core.reference.quantities import _QUANTITIES, KINDS, LEVEL, Quantity, field_kind, quantity


def test_every_name_fits_a_shapefile_and_every_kind_has_words():
    assert max(map(len, _QUANTITIES)) <= 10
    assert {row.kind for row in _QUANTITIES.values()} <= {"", *KINDS}


def test_a_name_without_a_row_declares_nothing():
    assert quantity("slope") == Quantity("slope", unit="", label="", role=LEVEL, kind="")


@pytest.mark.parametrize(
    ("field", "kind"),
    [
        ("h_helmert", "helmert"),
        ("h_helmer_1", "helmert"),
        ("h_rigor_12", "rigorous"),
        ("zeta_1", "quasigeoid"),
        ("x_1", ""),
    ],
)
def test_a_field_keeps_its_kind_when_it_is_cut_short_and_numbered(field, kind):
    assert field_kind(field) == kind
