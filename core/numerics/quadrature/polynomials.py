"""Polynomial interpolation between a few nodes."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...runtime import Floats


def chebyshev_nodes(first: float, last: float, count: int) -> Floats:
    """Nodes from a = ``first`` to b = ``last``, n = ``count`` of them.

        x(k) = (a + b) / 2 + (b − a) / 2 · cos(π (k + ½) / n)

    They are the zeros of the Chebyshev polynomial of degree n.
    """
    return (first + last) / 2 + (last - first) / 2 * np.cos(np.pi * (np.arange(count) + 0.5) / count)


def lagrange_weights(nodes: Floats, places: Floats) -> Iterator[Floats]:
    """Each node's weight at all the places.

        w(k, x) = Π (x − x(j)) / (x(k) − x(j)),    over j ≠ k

    These are Lagrange's basis polynomials.
    """
    for index, node in enumerate(nodes):
        weight = np.ones(np.shape(places))
        for other in np.delete(nodes, index):
            weight *= (places - other) / (node - other)
        yield weight
