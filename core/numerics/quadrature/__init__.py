"""Integration over the whole sphere around a point, shared by the Newton and Poisson integrals.

The sphere is mapped onto one stereographic plane (``frame``). Within a disc around the point, the data are sampled
directly (``sampling``, ``outlines``). Further out, each level of a ``pyramid`` serves one ring, twice as wide as the
last. Neighbouring ``zones`` fade into each other, so that results have no seams. ``sweep`` takes many points through
all this. docs/method.md gives the reasons and the errors.
"""
