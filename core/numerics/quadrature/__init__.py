"""Integration over the whole sphere around a point, shared by the Newton and Poisson integrals.

The sphere is mapped onto one stereographic plane (``frame``). Close to the point the data are sampled directly
(``zones.Disc``); further out each level of a ``pyramid`` serves one ring, twice as wide as the last. Neighbouring
zones fade into each other, so that results have no seams. docs/method.md gives the reasons and the errors.
"""
