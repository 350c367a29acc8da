"""The algorithm continuedownward."""

from __future__ import annotations

from typing import Any

from ... import core
from ..algorithm import Algorithm
from ..inputs import (
    Arguments,
    DemInput,
    Field,
    GridInput,
    Input,
    PointsInput,
    RasterSource,
    SolverInput,
    gravity_sigma,
    read_stations,
)
from ..outputs import GridOutput, NumberOutput, Output, Report, ReportOutput, Result
from ..run import Run
from ..text import tr


class _ScatteredAnomalies(PointsInput):
    """It gives ``points`` as stations, and their field ``points_known``; or None."""

    def __init__(self) -> None:
        meaning = tr("For the output of 'Gravity anomalies at stations', leave the fields unset.")
        super().__init__(tr("Scattered anomalies, for least squares"), meaning, name="POINTS", optional=True)
        own: dict[str, Any] = {"layer": self.name, "advanced": True}
        self.parts = [
            Field(
                "ANOMALY_FIELD",
                tr("Their anomaly (mGal)"),
                tr("Of the same kind as the grid's."),
                usual="helmert",
                **own,
            ),
            Field("HEIGHT_FIELD", tr("Their height (m)"), tr("Above the geoid."), usual="h_station", **own),
            Field("SIGMA_FIELD", tr("Their sigma (mGal)"), tr("It gives their weights."), usual="g_sigma", **own),
        ]

    def read(self, run: Run) -> Arguments:
        if (rows := run.value(self.name)) is None:
            return {}
        return {
            "points": read_stations(run, rows, "ANOMALY_FIELD", "HEIGHT_FIELD"),
            "points_known": rows.numbers("known") if rows.find_field(["known"]) else None,
        }


class ContinueDownward(Algorithm):
    def displayName(self) -> str:
        return tr("4. Continue downward")

    def tags(self) -> list[str]:
        return tr("Poisson,Jacobi,Krylov,Tikhonov,least squares,airborne").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Solves Poisson's integral equation for the anomalies on the geoid, over the whole grid at once. "
            "Give it the output of 'Helmert anomalies', or any anomalies that are harmonic above the geoid, with a "
            "DEM.\n"
            "The bands are <b>anomaly</b>, on the geoid, and the <b>effect</b> of the continuation (mGal). Least "
            "squares adds <b>sigma</b>, and takes scattered points too, on the ground or in the air.\n"
            "Short wavelengths grow, noise included, so each method has its own regularisation. The report shows the "
            "convergence. Distrust the outer quarter of a degree."
        )

    def inputs(self) -> list[Input]:
        return [
            GridInput(
                "INPUT", tr("Anomalies on the surface (mGal)"), tr("The first band is continued."), argument="source"
            ),
            DemInput(
                tr("The heights (m) at which the anomalies lie, if they have no band 'height'."),
                optional=True,
                suggested=False,
            ),
            SolverInput(advanced=False),
            _ScatteredAnomalies(),
            gravity_sigma(),
        ]

    def outputs(self) -> list[Output]:
        return [
            GridOutput(tr("Anomalies on the geoid"), "mGal"),
            ReportOutput(),
            NumberOutput("ITERATIONS", tr("Iterations")),
            NumberOutput("MISFIT", tr("Root mean square misfit at the surface (mGal)")),
            NumberOutput("CONDITION", tr("Estimated condition number")),
            NumberOutput("VARIANCE_FACTOR", tr("A posteriori variance factor")),
        ]

    def compute(self, source: RasterSource, **options: Any) -> Result:
        further = {name: band for name in ("height", "sigma", "known", "known_0") if (band := source.band(name))}
        found = core.continue_downward({"anomaly": source.geodetic_grid("anomaly"), **further}, **options)
        return Result(
            {
                "OUTPUT": found,
                "REPORT": Report(core.geoid_report, found),
                "ITERATIONS": len(found.convergence.history) - 1,
                "MISFIT": found.convergence.misfit,
                "CONDITION": found.convergence.condition,
                "VARIANCE_FACTOR": found.convergence.variance_factor,
            }
        )
