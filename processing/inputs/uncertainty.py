"""The parameters for the errors of the inputs, and the map of sigmas."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsProcessingAlgorithm, QgsProcessingOutputNumber, QgsProcessingParameterRasterDestination

from ... import core
from ...core.presentation import Spread
from ..algorithm import Run
from ..outputs.contents import SIGMA
from ..outputs.grids import write_raster
from ..outputs.presentation import Reliability
from ..text import tr
from .ground import DENSITY
from .parameters import NT_DISTURBANCE, add, number
from .rasters import optional_raster

DEM_SIGMA = "DEM_SIGMA"
DEM_CORRELATION = "DEM_CORRELATION"
DENSITY_SIGMA = "DENSITY_SIGMA"
NT_SIGMA = "NT_SIGMA"
OUTPUT_SIGMA = "OUTPUT_SIGMA"
GOOD_PERCENT = "GOOD_PERCENT"

_GOOD = 0.01


def add_input_errors(algorithm: QgsProcessingAlgorithm, *, correlation: bool = True) -> None:
    for parameter, help_text in (
        (
            number(DEM_SIGMA, tr("Sigma of the DEM (m)"), 5.0, 2),
            tr("About 5 for SRTM, 2 for Copernicus, 0.2 for lidar."),
        ),
        (
            number(DEM_CORRELATION, tr("Correlation length of the DEM's errors (m)"), 300.0, 0),
            tr("The distance at which their correlation is down to 0.37. With 0, the cells are independent."),
        ),
        (
            number(DENSITY_SIGMA, tr("Sigma of the density (kg/m³)"), 150.0, 0),
            tr("The error is the same throughout a rock unit. A band 'sigma' in the density raster takes its place."),
        ),
    ):
        if correlation or parameter.name() != DEM_CORRELATION:
            add(algorithm, parameter, help_text, advanced=True)
    if algorithm.parameterDefinition(NT_DISTURBANCE):
        add(
            algorithm,
            number(NT_SIGMA, tr("Sigma of the disturbance (mGal)"), 2.0, 2),
            tr("Of each cell on its own. A band 'sigma' in the disturbance takes its place."),
            advanced=True,
        )


class ErrorSources:
    """Those parameters, as plain values that another thread can load."""

    def __init__(self, run: Run) -> None:
        names = {"dem": DEM_SIGMA, "dem_length": DEM_CORRELATION, "density": DENSITY_SIGMA}
        self._rasters = {"density_grid": optional_raster(run, DENSITY)}
        if run.algorithm.parameterDefinition(NT_DISTURBANCE):
            names["disturbance"], self._rasters["disturbance_grid"] = NT_SIGMA, optional_raster(run, NT_DISTURBANCE)
        self._numbers = {
            key: run.get("Double", name) for key, name in names.items() if run.algorithm.parameterDefinition(name)
        }

    def load(self) -> core.InputErrors:
        grids: dict[str, Any] = {key: raster.named_band("sigma") for key, raster in self._rasters.items() if raster}
        # A density from gravity has the relief's sigma in that band, and the whole column's in another.
        if (density := self._rasters["density_grid"]) and (column := density.named_band("s_column")):
            grids |= {"density_grid": column, "density_correlated": True}
        return core.InputErrors(**self._numbers, **grids)


def add_sigma_map(algorithm: QgsProcessingAlgorithm, help_text: str) -> None:
    label = tr("Where it is good to 1 cm")
    add(
        algorithm,
        QgsProcessingParameterRasterDestination(OUTPUT_SIGMA, label, optional=True, createByDefault=True),
        help_text,
    )
    algorithm.addOutput(
        QgsProcessingOutputNumber(GOOD_PERCENT, tr("Share of the grid with a sigma of at most 1 cm (%)"))
    )


def write_sigma_map(run: Run, bands: dict[str, core.Grid]) -> dict[str, Any]:
    """``bands`` are the total and its parts, or none."""
    if not bands:
        return {GOOD_PERCENT: None}
    name, total = next(iter(bands.items()))
    values = total.thinned.values
    share = 100 * float(np.mean(values[np.isfinite(values)] <= _GOOD))
    run.feedback.pushInfo(tr("The sigma is at most 1 cm over {:.0f} % of the grid.").format(share))
    if not run.is_set(OUTPUT_SIGMA):
        return {GOOD_PERCENT: share}
    look = Reliability(name, _GOOD, Spread.of(values))
    written = write_raster(run, OUTPUT_SIGMA, bands, dict.fromkeys(bands, "m"), look, 100, SIGMA)
    return {GOOD_PERCENT: share, OUTPUT_SIGMA: written}
