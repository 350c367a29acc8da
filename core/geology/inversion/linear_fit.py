"""Densities from design columns and priors, whatever bodies the columns are the attraction of."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from ...runtime import Floats, Message, listed

_ALIKE = 0.8
"""The correlation of two errors beyond which the data tell only a blend of the two."""


@dataclass(frozen=True, eq=False)
class LinearFit:
    change: Floats
    """From the priors."""
    covariance: Floats
    resolved: Floats
    """The share of each prior's variance that the data remove."""

    @property
    def sigma(self) -> Floats:
        return np.sqrt(np.diag(self.covariance))

    def confusion_notes(self, names: Sequence[str]) -> list[Message]:
        """Of the first columns, which have these ``names``."""
        count = len(names)
        sigma = np.maximum(self.sigma[:count], 1e-12)
        # Errors that correlate positively are those of a common level, and leave the difference known.
        alike = np.triu(self.covariance[:count, :count] / np.outer(sigma, sigma) < -_ALIKE, 1)
        pairs = [
            Message("both", "{first} and {second}", first=names[first], second=names[second])
            for first, second in np.argwhere(alike)
        ]
        if not pairs:
            return []
        return [
            Message(
                "not_told_apart",
                "The stations cannot tell these apart, and fix only a blend of their densities: {pairs}.",
                pairs=listed(pairs),
            )
        ]


def fit_columns(
    design: sparse.spmatrix | Floats,
    data: Floats,
    weight: Floats,
    prior_sigma: Floats,
    correlation: Floats | None = None,
) -> LinearFit:
    """Least squares with priors, for independent ``data`` from which the priors' own effect has been taken.

        covariance = (Aᵀ W A + (S R S)⁻¹)⁻¹        change = covariance Aᵀ W data

    A is the ``design``, W holds the data's inverse variances, and S the priors' sigmas, which may be 0. R is the
    ``correlation`` of the first priors' errors; the others are independent.
    """
    scaled = sparse.csr_matrix(design) @ sparse.diags(prior_sigma)
    weighted = sparse.diags(weight) @ scaled
    precision = np.eye(len(prior_sigma))
    if correlation is not None:
        precision[: len(correlation), : len(correlation)] = linalg.inv(correlation)
    inverse = linalg.cho_solve(linalg.cho_factor((scaled.T @ weighted).toarray() + precision), np.eye(len(precision)))
    return LinearFit(
        prior_sigma * (inverse @ (weighted.T @ data)),
        inverse * np.outer(prior_sigma, prior_sigma),
        np.where(prior_sigma > 0, np.clip(1 - np.diag(inverse), 0, 1), 0),
    )
