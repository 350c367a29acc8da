"""Newton's integral is most of a geoid's time, and many tests compute theirs on the same ground."""

from contextlib import contextmanager, nullcontext
from copy import deepcopy

import numpy as np
import pytest

from orthogeoid.core.runtime.cache import fingerprint

_FOUND = {}


def _described(ground):
    """All that the integral depends on, but no names, so that a file is the same as the array that it holds."""
    if ground.has_3d or ground.surface.regional_dem or not isinstance(ground.dem.values, np.ndarray):
        return None
    grids = filter(None, (ground.dem, ground.density_model.lateral))
    return ground.surface.world_relief, [(one.values.astype(float), one.transform[:6], one.crs.name) for one in grids]


def _without_callbacks(arguments, options):
    return [value for value in (*arguments, *options, *options.values()) if not callable(value)]


@contextmanager
def integrating_once():
    """Within it, an integral whose inputs are those of an earlier one, bit for bit, gets a copy of its results."""
    from orthogeoid.core.topography.newton import NewtonIntegrator

    build, integrate = NewtonIntegrator.__init__, NewtonIntegrator.integrate

    def build_with_key(self, ground, *arguments, **options):
        build(self, ground, *arguments, **options)
        described = _described(ground)
        self.key = described and fingerprint(described, _without_callbacks(arguments, options))

    def integrate_once(self, longitude, latitude, height, receive, **options):
        if not self.key:
            integrate(self, longitude, latitude, height, receive, **options)
            return
        key = fingerprint(self.key, _without_callbacks((longitude, latitude, height), options))
        if key not in _FOUND:
            batches = []
            integrate(self, longitude, latitude, height, batches.append, **options)
            _FOUND[key] = batches
        for batch in deepcopy(_FOUND[key]):
            receive(batch)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(NewtonIntegrator, "__init__", build_with_key)
        patch.setattr(NewtonIntegrator, "integrate", integrate_once)
        yield


@pytest.fixture(autouse=True)
def _on_the_synthetic_earth(request):
    with integrating_once() if "loop" in request.fixturenames else nullcontext():
        yield
