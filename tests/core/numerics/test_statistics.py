import numpy as np
import pytest
from scipy import stats

from orthogeoid.core.numerics.statistics import robust_sigma


@pytest.mark.parametrize("quantile", [0.5, 0.75, 0.8, 0.9])
def test_a_robust_sigma_is_that_of_normal_errors_whatever_the_largest_are(quantile):
    errors = stats.norm.ppf((np.arange(10_000) + 0.5) / 10_000, scale=3)
    errors[:200] *= 1000
    assert robust_sigma(errors, quantile) == pytest.approx(3, rel=2e-3)
