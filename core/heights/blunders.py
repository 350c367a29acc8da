"""Baarda's data snooping, for blunders in the sections and in the fixed values of a network."""

from __future__ import annotations

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from scipy import sparse

from ..arrays import Flags, Floats, Integers
from ..runtime.progress import Progress
from .network import LEAST_REDUNDANCY, Network

LEAST_LIMIT = 3.29
_MOST_BLUNDERS = 200
_MOST_TESTED_FIXED = 500


@dataclass(frozen=True, eq=False)
class Suspect:
    """One blunder: in one of these sections or fixed nodes, which no test can tell apart."""

    sections: Integers
    nodes: Integers
    sizes: Floats
    """What each section, and then each node, would be too high by."""


def find_blunders(
    network: Network, fixed: Flags, residuals: Floats, scatter: float, progress: Progress
) -> list[Suspect]:
    """Set the likeliest blunder aside and test again, so that it taints no neighbour.

    ``scatter`` is how many times worse than stated the levelling is on the whole.
    """
    if not network.freedom:
        return []
    count, weights = len(residuals), network.weights
    nodes = np.flatnonzero(fixed)[: _MOST_TESTED_FIXED * (fixed.sum() <= _MOST_TESTED_FIXED)]
    # A row for each possible blunder: what a unit of it does to the sections.
    patterns = sparse.vstack([sparse.identity(count), -network.incidence[:, nodes].T]).tocsr()
    weighted = patterns @ sparse.diags(weights)

    def response(row: int) -> Floats:
        pattern = patterns[row].toarray().ravel()
        values = network.solve(pattern, np.zeros(len(fixed)))
        return pattern - (values[network.end] - values[network.start])

    at_nodes = [(weighted[row] @ response(row))[0] for row in range(count, count + len(nodes))]
    variances = np.append(network.variances[1] * weights**2, at_nodes)
    least = LEAST_REDUNDANCY * (abs(patterns) @ weights)
    # One false alarm in twenty networks.
    limit = max(LEAST_LIMIT, NormalDist().inv_cdf(1 - 0.025 / network.freedom)) * max(scatter, 1)
    found: list[Suspect] = []
    removed: list[Floats] = []
    while len(found) < _MOST_BLUNDERS:
        progress(len(found) / _MOST_BLUNDERS)
        signals, testable = weighted @ residuals, variances > least
        tests = np.abs(signals) / np.sqrt(np.where(testable, variances, np.inf))
        if tests[worst := int(tests.argmax())] <= limit:
            break
        direction, row = response(worst), weighted[worst]
        for earlier in removed:
            direction -= earlier * (row @ earlier)
        removed.append(direction / np.sqrt(row @ direction))
        explained = (weighted @ removed[-1]) ** 2
        alike = np.flatnonzero(testable & (explained > (1 - 1e-5) * variances))
        found.append(
            Suspect(alike[alike < count], nodes[alike[alike >= count] - count], -signals[alike] / variances[alike])
        )
        residuals, variances = (
            residuals - removed[-1] * signals[worst] / np.sqrt(variances[worst]),
            variances - explained,
        )
        variances[alike] = 0
    return found
