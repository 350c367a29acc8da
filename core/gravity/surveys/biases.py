"""The bias of each survey, from its misfits to a global model plus terrain.

A survey's mean misfit is not its bias: the model errs too, alike over tens of kilometres. So the biases come from
generalised least squares, with the covariance of the misfits. Surveys that overlap are then compared with each other,
and a lone one with the model.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial import cKDTree

from ...numerics import Covariance, Data, Targets, fit_covariance, kriging_weights
from ...runtime import Flags, Floats, Integers, advance
from ..predicted_gravity import LEAST_TO_FIT, USUAL_MISFITS

_SOUND = 0.5
"""The sigma (mGal) of the bias of a sound survey, and of what conventions such as the atmosphere's put into all."""
_SIGNIFICANT, _BLUNDER = 3.0, 6.0
_NEIGHBOURS, _GROWTH = 20, 1.1
_FREE, _DENSITY_SHARE = 1e4, 0.1
"""The prior sigmas of a bias (mGal) that is free, and of the share by which the terrain's attraction is off."""


@dataclass(frozen=True, eq=False)
class Biases:
    """For each survey (mGal); NaN for one without a station that can be used."""

    bias: Floats
    sigma: Floats
    is_clear: Flags
    is_blunder: Flags
    """For each station: it is far off the model, and its survey is not."""


def survey_biases(positions: Floats, misfit: Floats, terrain: Floats, survey: Integers, model_sigma: float) -> Biases:
    """``terrain`` is what the relief adds to the model (mGal), and ``model_sigma`` the error of its mean over the area.

        misfit = bias(survey) + common + share × terrain + the model's error + noise

    The share keeps light rock from passing for a bias of the surveys that stay in valleys.
    """
    count = int(survey.max()) + 1
    level = np.array([np.median(misfit[survey == one]) for one in range(count)])
    centred = misfit - level[survey]
    is_blunder = np.abs(centred) > _BLUNDER * max(2 * float(np.quantile(np.abs(centred), 0.9)) / 1.645, 1.0)
    kept = np.random.default_rng(0).permutation(np.flatnonzero(~is_blunder))
    members = sparse.csr_matrix((np.ones(len(kept)), survey[kept], np.arange(len(kept) + 1)), (len(kept), count))
    design = sparse.hstack([members, np.ones((len(kept), 1)), terrain[kept, None]], "csr")
    removed = level
    for done in range(2):
        advance(done / 2)
        rest = misfit[kept] - removed[survey[kept]]
        covariance = USUAL_MISFITS
        if len(kept) >= LEAST_TO_FIT:
            covariance = fit_covariance(positions[kept], np.zeros(len(kept)), rest - np.median(rest))
        whitening = _whitening(positions[kept], covariance)
        whitened = whitening @ design
        normal, right = (whitened.T @ whitened).toarray(), whitened.T @ (whitening @ misfit[kept])
        bias, sigma, is_clear = _tested(normal, right, float(np.hypot(model_sigma, _SOUND)))
        removed = np.where(is_clear, bias, 0)
    is_known = np.isin(np.arange(count), survey[kept])
    return Biases(np.where(is_known, bias, np.nan), np.where(is_known, sigma, np.nan), is_clear, is_blunder)


def _whitening(positions: Floats, covariance: Covariance) -> sparse.csr_matrix:
    """Vecchia's: each value minus its prediction from near ones before it, over that difference's sigma."""
    count = len(positions)
    noise = max(covariance.nugget, 0.01 * float(covariance.variances.sum()), 0.01)
    data = Data.at(positions, np.zeros(count), np.full(count, noise))
    rows, variances, first = [sparse.csr_matrix((1, count))], [covariance.variances.sum(keepdims=True)], 1
    while first < count:
        end = min(max(int(_GROWTH * first), first + 1), count)
        neighbours = cKDTree(positions[:first]).query(positions[first:end], range(1, min(_NEIGHBOURS, first) + 1))[1]
        weights, variance = kriging_weights(covariance, data, Targets.at(positions[first:end]), neighbours)
        rows, variances, first = [*rows, weights], [*variances, variance], end
    return sparse.diags((np.concatenate(variances) + noise) ** -0.5) @ (sparse.identity(count) - sparse.vstack(rows))


def _tested(normal: Floats, right: Floats, common: float) -> tuple[Floats, Floats, Flags]:
    """Each survey's bias against the sound ones and the model, its sigma, and whether it is significant.

    All surveys start as sound. The most significant is set free, and the rest are tested again. If they share more
    than the sigma of the ``common`` offset allows, all are set free, and so compared with the model alone.
    """
    count = len(right) - 2
    is_free = np.zeros(count, bool)
    while True:
        prior = np.append(np.where(is_free, _FREE, _SOUND), [common, _DENSITY_SHARE]) ** -2.0
        inverse = np.linalg.inv(normal + np.diag(prior))
        found, variance = inverse @ right, inverse.diagonal()
        # Each unknown as it would be without its own prior.
        alone = 1 / np.maximum(1 / variance - prior, _FREE**-2)
        estimate = found / variance * alone
        score = np.abs(estimate) / np.sqrt(alone + np.append(np.full(count, _SOUND), [common, np.inf]) ** 2)
        suspicion = np.where(is_free, 0, score[:count])
        if suspicion.max() > _SIGNIFICANT:
            is_free[np.argmax(suspicion)] = True
        elif score[count] > _SIGNIFICANT and not is_free.all():
            is_free[:] = True
        else:
            return estimate[:count], np.sqrt(alone[:count]), score[:count] > _SIGNIFICANT
