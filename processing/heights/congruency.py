"""The algorithm congruency."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ... import core
from ...core import spatial
from ...core.reference import SURFACES, SYSTEMS, TERMS
from ...core.runtime import Floats, Message, findings, warn
from ..algorithm import Algorithm
from ..inputs import (
    Arguments,
    Choice,
    Deferred,
    Features,
    GeoidInput,
    GeoidKind,
    GeoidSource,
    GridInput,
    GridsInput,
    GroundInput,
    HeightField,
    Input,
    Number,
    PointGravityInput,
    PointsInput,
    RasterSource,
    SystemChoice,
    UndulationsInput,
    difference_sigma_field,
    geoid_grid,
    geoid_model,
    unit_choice,
)
from ..outputs import NumberOutput, Output, Report, ReportOutput, Result, Table, TableOutput
from ..run import Run
from ..text import tr


class _GroundForGlobalModel(GroundInput):
    def read(self, run: Run) -> Arguments:
        if run.is_set("DEM") and run.value("GEOID").grid:
            run.log(tr("The DEM serves only a global model, so it is not used."))
            return {"ground": None}
        return super().read(run)


class _Corrections(PointsInput):
    """An output of correctheights. It gives ``corrections``: its terms at the points of INPUT, or None."""

    def read(self, run: Run) -> Arguments:
        if (corrected := run.value(self.name)) is None:
            return {"corrections": None}
        if not corrected.find_field(["c_terrain"]):
            advice = tr("'{}' has no field c_terrain. Give an output of 'Correct Helmert heights'.")
            raise core.InputError(advice.format(corrected.name))
        if run.get("String", "HEIGHT_FIELD") == SYSTEMS["rigorous"]:
            advice = tr("The heights in h_rigorous have the corrections already. Choose the Helmert heights.")
            raise core.InputError(advice)
        points = run.value("INPUT")
        return {"corrections": Deferred(lambda: _terms_at(points, corrected))}


def _terms_at(points: Features, corrected: Features) -> dict[str, Floats]:
    rows = spatial.coinciding((points.x, points.y), (corrected.x, corrected.y), points.wkt)
    if (rows < 0).all():
        raise core.InputError(tr("No point of '{}' lies on a point of '{}'.").format(corrected.name, points.name))
    terms = {name: np.array(corrected.optional_numbers(corrected.find_field([name]))) for name in TERMS}
    return {name: np.where(rows < 0, np.nan, values[rows]) for name, values in terms.items()}


class _LevelledSystem(SystemChoice):
    """It also gives ``reported_system``, which is as exact as the inputs allow."""

    def read(self, run: Run) -> Arguments:
        system, declared = run.value(self.name), run.value("INPUT").quantity(run.get("String", "HEIGHT_FIELD"))
        implied = "helmert" if run.is_set("CORRECTIONS") and system == "orthometric" else system
        return {"system": system, "reported_system": declared if declared in SYSTEMS else implied}


class Congruency(Algorithm):
    def displayName(self) -> str:
        return tr("Compare GNSS/levelling with a geoid")

    def tags(self) -> list[str]:
        return tr("congruency,residual,validation,quasigeoid,GPS,datum,statistics,report").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Shows how well GNSS heights, levelled heights and a geoid or quasigeoid agree, and where they do not.\n"
            "Give the ellipsoidal and the levelled height, or else their difference. Say which kind each side is: "
            "orthometric heights go with a geoid, and normal heights with a quasigeoid.\n"
            "<b>residual</b> is <b>n_test</b> (ellipsoidal minus levelled) minus <b>n_model</b>. Its mean is the "
            "vertical datum's offset, and the map shows <b>res_demean</b>, what is left without it. Outliers are "
            "flagged in <b>status</b>, and still count.\n"
            "The report has the statistics, corrector surfaces and the agreement over baselines. Weights, corrections "
            "and further models are under Advanced."
        )

    def inputs(self) -> list[Input]:
        height = HeightField(
            tr("Levelled height (m)"),
            tr("Orthometric or normal."),
            lambda run: run.value("HEIGHT_KIND"),
            optional=True,
            with_unit=False,
        )
        surfaces = tr("None"), tr("Plane"), tr("4 parameters"), tr("5 parameters"), tr("7 parameters")
        further: dict[str, Any] = {"optional": True, "advanced": True, "by_windows": True}
        return [
            PointsInput(tr("GNSS/levelling points"), tr("Points in any CRS.")),
            UndulationsInput(tr("From GNSS, on the model's ellipsoid."), height),
            height,
            _LevelledSystem(
                "HEIGHT_KIND",
                tr("The levelled heights are"),
                tr(
                    "By default, what the field declares, or else orthometric. For a model of the other kind they are "
                    "converted, if you give gravity or anomalies under Advanced."
                ),
                {"orthometric": tr("Orthometric"), "normal": tr("Normal")},
                usual="orthometric",
            ),
            GeoidInput(
                tr("Model (m)"),
                tr(
                    "A raster, a file in any format of 'Import a geoid grid', or a global model (.gfc). By default, "
                    "the built-in EGM2008 with the terrain of the DEM, as a geoid or a quasigeoid to suit the heights."
                ),
            ),
            GeoidKind(tr("The model is"), tr("A national model goes with the national heights.")),
            _GroundForGlobalModel(optional=True),
            difference_sigma_field(advanced=True),
            GridInput(
                "GEOID_SIGMA",
                tr("Standard deviation of the model (m)"),
                tr("It adds to the weights. By default, the model's own band 'sigma', if it has one."),
                **further,
            ),
            _Corrections(
                tr("Corrections to Helmert heights"),
                tr(
                    "The output of 'Correct Helmert heights' for these points. The report shows how each term changes "
                    "the fit."
                ),
                name="CORRECTIONS",
                in_crs_of="INPUT",
                optional=True,
                advanced=True,
            ),
            GridsInput("OTHER_GEOIDS", tr("Further geoids"), tr("Compared in one table."), **further),
            GridsInput("OTHER_QUASIGEOIDS", tr("Further quasigeoids"), tr("Compared in the same table."), **further),
            Choice(
                "SURFACE",
                tr("Add the fields of a corrector surface"),
                tr("The report compares them all in any case."),
                dict(zip(("", *SURFACES[1:]), surfaces, strict=True)),
                "",
                advanced=True,
            ),
            Number(
                "OUTLIER_LIMIT",
                tr("Outliers lie beyond (times the scatter)"),
                tr("Counted from the median, in a scatter that outliers do not inflate."),
                3.0,
                1,
                advanced=True,
            ),
            unit_choice("HEIGHT_UNIT"),
            PointGravityInput(advanced=True),
        ]

    def outputs(self) -> list[Output]:
        return [
            TableOutput(
                "OUTPUT", tr("Residuals"), tr("The points, coloured and sized by their residuals about the mean.")
            ),
            ReportOutput(),
            NumberOutput("COUNT", tr("Number of residuals")),
            NumberOutput("MEAN", tr("Mean, the vertical datum's offset (m)")),
            NumberOutput("STD", tr("Standard deviation (m)")),
            NumberOutput("RMS", tr("Root mean square (m)")),
            NumberOutput("MIN", tr("Minimum (m)")),
            NumberOutput("MAX", tr("Maximum (m)")),
            NumberOutput("OUTLIERS", tr("Number of outliers")),
            NumberOutput("WEIGHTED_MEAN", tr("Weighted mean (m)")),
            NumberOutput("VARIANCE_FACTOR", tr("A posteriori variance factor")),
        ]

    def compute(
        self,
        points: Features,
        undulation: Floats,
        system: str,
        reported_system: str,
        geoid: GeoidSource,
        geoid_kind: str,
        geoid_sigma: RasterSource | None,
        other_geoids: list[RasterSource],
        other_quasigeoids: list[RasterSource],
        surface: str,
        **options: Any,
    ) -> Result:
        models = _own_model(geoid, geoid_kind, geoid_sigma)
        for kind, sources in (("geoid", other_geoids), ("quasigeoid", other_quasigeoids)):
            models += [core.GeoidModel(geoid_grid(source, kind), kind) for source in sources]
        found = core.congruency(
            points.x,
            points.y,
            undulation,
            models,
            crs=points.wkt,
            kind="quasigeoid" if system == "normal" else "geoid",
            field=None if geoid.grid else geoid.field() or core.builtin_field(),
            **options,
        )
        add_input_findings(found)
        columns = residual_columns(found) | _surface_columns(found, surface) | {"status": found.status}
        statistics, line = found.statistics, tr("{} residuals: mean {:.4f} m, standard deviation {:.4f} m.")
        return Result(
            {
                "OUTPUT": Table(columns, added_to=points, shown="res_demean", sized=True, outliers=found.is_outlier),
                "REPORT": Report(core.congruency_report, found, points=points, height_system=reported_system),
                **{name: getattr(statistics, name.lower()) for name in ("COUNT", "MEAN", "STD", "RMS", "MIN", "MAX")},
                "OUTLIERS": found.is_outlier.sum(),
                "WEIGHTED_MEAN": found.weighted and found.weighted.mean,
                "VARIANCE_FACTOR": found.weighted and found.weighted.variance_factor,
            },
            settings=found.settings,
            summary=[line.format(statistics.count, statistics.mean, statistics.std)],
        )


def _own_model(geoid: GeoidSource, kind: str, sigma: RasterSource | None) -> list[core.GeoidModel]:
    """GEOID, unless it is a global model."""
    if not geoid.grid:
        if sigma:
            warn(Message("unused_input", "Without a model of your own, its standard deviation is not used."))
        return []
    model = geoid_model(geoid.grid, kind)
    return [replace(model, sigma=sigma.geodetic_grid("sigma")) if sigma else model]


def add_input_findings(found: core.Congruency | core.Assessment) -> None:
    """Let the report also list what the core found while the inputs were loaded."""
    found.notes[:] = findings()


def residual_columns(found: core.Congruency) -> dict[str, Any]:
    columns = {
        "n_test": found.n_test,
        "n_model": found.n_model,
        "residual": found.residual,
        "res_demean": found.residual - found.statistics.mean,
    }
    return columns | ({"res_sigma": found.sigma, "res_std": found.standardised} if found.weighted else {})


def _surface_columns(found: core.Congruency, surface: str) -> dict[str, Any]:
    if not surface:
        return {}
    if not (fit := found.surfaces.get(surface)):
        raise core.InputError(tr("There are too few points for that surface. Choose one with fewer parameters."))
    return {"surface": fit.fitted, "res_fit": found.residual - fit.fitted, "res_loo": fit.left_out}
