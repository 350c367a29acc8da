"""The built-in model, against the whole one, NGA's own geoid, and an independent satellite model."""

import pickle

import numpy as np
import pytest

from orthogeoid import core
from orthogeoid.core.models import builtin
from reference.harmonics import whole_egm2008


def test_the_packing_costs_under_a_millimetre_from_the_equator_to_the_pole(shared):
    whole, packed = whole_egm2008(shared), core.builtin_model()
    assert np.array_equal(packed.cosine[:101, :101], whole.cosine[:101, :101])
    place = np.random.default_rng(0).uniform(0, 360, 256), np.repeat([0, -40, 65, 89], 64)
    ours, theirs = (
        core.model_points(core.ModelField(model), *place, functionals=["zeta_ell", "dist_sa"]).values
        for model in (packed, whole)
    )
    for name, bound in (("zeta_ell", 1e-3), ("dist_sa", 0.1)):
        assert np.sqrt(np.mean((ours[name] - theirs[name]).reshape(4, -1) ** 2, axis=1)).max() < bound


def test_the_built_in_field_is_ngas_geoid_over_lowland(shared):
    nga = core.import_grid(shared / "data/geoids/egm2008_geoid_2.5m_france_alps.tif").bands["value"]
    # The Paris Basin, which is below 250 m: there the topographic term is under 7 mm, and that of 120 m leaves 5.
    longitude, latitude = (axis.ravel() / 24 for axis in np.meshgrid(np.arange(24, 72, 4), np.arange(1152, 1188, 4)))
    found = core.model_points(
        core.builtin_field(), longitude, latitude, 0 * latitude + 120, functionals=["geoid"], own_topography=True
    )
    assert found.values["geoid"] == pytest.approx(nga.sample(longitude, latitude), abs=0.01)


def test_the_error_model_follows_the_difference_from_a_satellite_model(shared):
    model, satellite = core.builtin_model(), core.read_model(shared / "data/models/GGM05S.gfc")
    # GRACE alone is well below EGM2008's errors from degree 80 to 130. It is not the model that they were taken from.
    band = np.s_[80:131, :131]
    found = np.sum((model.cosine[band] - satellite.cosine[band]) ** 2 + (model.sine[band] - satellite.sine[band]) ** 2)
    assert np.sqrt(np.sum(model.cosine_sigma[band] ** 2 + model.sine_sigma[band] ** 2) / found) == pytest.approx(
        1, 0.15
    )


def test_its_sigmas_are_the_same_at_every_latitude():
    found = core.model_points(core.builtin_field(), [0] * 4, [0, 30, 60, 89], functionals=["anom_sigma"])
    assert found.values["anom_sigma"] == pytest.approx(found.values["anom_sigma"][0], rel=0.02)


def test_a_worker_gets_it_by_name_and_nobody_can_change_it():
    field = core.builtin_field()
    assert field.series.degree == 2190
    assert len(packed := pickle.dumps(field)) < 100_000
    assert pickle.loads(packed).model is core.builtin_model()
    with pytest.raises(ValueError, match="read-only"):
        field.model.cosine[2, 0] = 0


def test_a_damaged_file_is_named(tmp_path, monkeypatch):
    (tmp_path / "cut.npz").write_bytes(builtin.FILE.read_bytes()[:100_000])
    monkeypatch.setattr(builtin, "FILE", tmp_path / "cut.npz")
    with pytest.raises(core.InputError) as refusal:
        builtin.builtin_model.__wrapped__()
    assert refusal.value.kind == "builtin_model_damaged"
