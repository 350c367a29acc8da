"""Gravity at benchmarks from a global model plus terrain, improved by the misfits where it was observed."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..models import ModelPlusTerrain
from ..numerics import Covariance
from ..numerics import FormerCollocation as Collocation
from ..reference import MGAL, ROUGH_GRAVITY
from ..runtime import Flags, Floats, Message, Phrase, counted, length_text, stage
from ..spatial import Points

LEAST_TO_FIT = 60
USUAL_MISFITS = Covariance(np.array([5e3, 30e3]), np.array([6.0, 4.0]), 1.0)
"""For too few misfits to fit one: 3 mGal, from geology a few kilometres down and from the model's errors."""
_BLUNDER_SIGMAS = 5.0


@dataclass(frozen=True, eq=False)
class GravityPredictor:
    """For points at about these orthometric heights (m)."""

    model: ModelPlusTerrain
    height: Floats
    on_surface: bool

    def at(self, points: Points, wanted: Flags, observed: Floats) -> Floats:
        """In m/s², where ``wanted``, and NaN elsewhere. ``observed`` is in m/s², and NaN where there is none."""
        gravity, sigma = np.full((2, len(wanted)), np.nan)
        is_observed = points.usable & np.isfinite(observed)
        needed = (wanted | is_observed) & np.isfinite(self.height)
        wanted, is_observed = wanted & needed, is_observed & needed
        if not wanted.any():
            return gravity
        place = points.longitude[needed], points.latitude[needed]
        with stage(0, 0.9):
            found = self.model.predict(*place, self.height[needed], on_surface=self.on_surface)
        gravity[needed], sigma[needed] = found.gravity, found.s_gravity
        points.notes.append(self._note(wanted, sigma))
        if (lacking := np.count_nonzero(found.coverage[wanted[needed]] == 0)) > 0:
            points.notes.append(_without_dem_note(lacking))
        misfit = (observed - gravity) / MGAL
        is_blunder = is_observed & (np.abs(observed - gravity) > _BLUNDER_SIGMAS * sigma)
        remark = Phrase("gravity_off_model", "gravity is {value:+.0f} mGal off the model plus terrain")
        points.remark(is_blunder, remark, misfit)
        if (is_used := is_observed & ~is_blunder).any():
            gravity[wanted] += MGAL * _collocated(points, misfit, is_used, wanted)
        return np.where(wanted, gravity, np.nan)

    def _note(self, wanted: Flags, sigma: Floats) -> Message:
        effect = np.abs(self.height[wanted]) * sigma[wanted] / ROUGH_GRAVITY
        return counted(
            np.count_nonzero(wanted),
            "gravity_from_model",
            "Gravity at {count} point is predicted from {name}, with a sigma of {sigma:.0f} mGal. That is up to "
            "{length} in an orthometric height.",
            "Gravity at {count} points is predicted from {name}, with a sigma of {sigma:.0f} mGal. That is up to "
            "{length} in an orthometric height.",
            name=self.model.field.model.name,
            sigma=float(np.median(sigma[wanted])) / MGAL,
            length=length_text(float(effect.max())),
        )


def _without_dem_note(count: int) -> Message:
    return counted(
        count,
        "predicted_without_dem",
        "There is no DEM at {count} point, so its gravity lacks the terrain around it. In mountains a DEM halves the "
        "error.",
        "There is no DEM at {count} points, so their gravity lacks the terrain around them. In mountains a DEM halves "
        "the error.",
    )


def _collocated(points: Points, misfit: Floats, is_used: Flags, wanted: Flags) -> Floats:
    """The misfit (mGal) where it is ``wanted``. Far from all observed gravity it returns to 0."""
    count = np.count_nonzero(is_used)
    covariance = None if count >= LEAST_TO_FIT else USUAL_MISFITS
    place = points.longitude[is_used], points.latitude[is_used]
    collocation = Collocation(*place, misfit[is_used], mean=0.0, covariance=covariance)
    points.notes.append(
        counted(
            count,
            "misfits_collocated",
            "The {count} observed value is {mean:+.1f} mGal off the prediction, which was corrected near it.",
            "The {count} observed values are {mean:+.1f} mGal off the prediction on average, with an rms of {rms:.1f}. "
            "It was corrected near them.",
            mean=float(misfit[is_used].mean()),
            rms=float(np.sqrt(np.mean(misfit[is_used] ** 2))),
        )
    )
    return collocation.predict(points.longitude[wanted], points.latitude[wanted])[0]
