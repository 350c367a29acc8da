"""Gravity as an input: stations and grids of anomalies, and the methods that turn them into a geoid."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any

from ... import core
from ...core import geoid
from ...core.geoid import KERNELS
from ...core.gravity import ANOMALY_SAMPLINGS, BELOW_SEA_LEVEL, CONTINUATION_METHODS, GRIDDING_METHODS
from ..run import Run
from ..text import tr
from .field_names import FieldSample, Role
from .heights import check_quantity, check_system, metres_per_unit
from .layers import Features, Field, PointsInput, Rows
from .parameters import Arguments, Choice, Deferred, Input, Number, Switch, WholeNumber, unit_choice
from .rasters import GridInput, GridLayout

_GRAVITY = ("gravity", "free_air", "anomaly")
_OWN_STATIONS = ({"free_air", "h_station"},)
"""The fields by which the output of gravityanomalies is known."""
_USUAL_CAP = 0.75
"""Degrees."""


# Gravity at the points of another job


class ObservedGravity(Field):
    """It gives ``gravity`` (mGal), or None."""

    def __init__(self, help_text: str, *, layer: str = "INPUT", advanced: bool = False) -> None:
        label = tr("Observed gravity (mGal)")
        super().__init__("GRAVITY_FIELD", label, help_text, layer=layer, advanced=advanced, likely=FieldSample.gravity)

    def _read(self, run: Run, rows: Features, field: str) -> Any:
        check_quantity(rows, field, _GRAVITY)
        return rows.numbers(field)


class PointGravityInput(Input):
    """Gravity that was observed at points, or a grid to predict it from: ``gravity``, ``anomaly``, ``anomaly_kind``."""

    def __init__(self, layer: str = "INPUT", *, advanced: bool = False) -> None:
        super().__init__(
            ObservedGravity(
                tr(
                    "Gravity at each point. Where it is empty, it is predicted from the anomalies or the built-in "
                    "model."
                ),
                layer=layer,
                advanced=advanced,
            ),
            GridInput(
                "ANOMALY",
                tr("Gravity anomalies (mGal)"),
                tr(
                    "A grid to predict gravity from. Without it or the built-in model, normal gravity is a rough "
                    "stand-in."
                ),
                optional=True,
                advanced=advanced,
            ),
            Choice(
                "ANOMALY_KIND",
                tr("The anomalies are"),
                tr(
                    "Free-air anomalies hold for the mean height of their cells. With a DEM, they are carried to each "
                    "point's."
                ),
                {"free_air": tr("Free-air"), "bouguer": tr("Simple Bouguer")},
                "free_air",
                advanced=True,
            ),
        )

    def read(self, run: Run) -> Arguments:
        grid, kind = run.value("ANOMALY"), run.value("ANOMALY_KIND")
        return super().read(run) | {"anomaly": grid and Deferred(lambda: grid.geodetic_grid(kind))}


# Stations


def station_roles() -> dict[str, Role]:
    """The standard names are those that gravityanomalies writes."""
    return {
        "gravity": Role(tr("Observed gravity (mGal)"), ("free_air",), ("gravity", "g_obs", "g")),
        "height": Role(tr("Height of the stations (m)"), ("h_station",), ("height", "elevation")),
        "sigma": Role(tr("Sigma of each station (mGal)"), ("g_sigma",)),
        "used": Role(tr("Left out where this is 0"), ("used",)),
    }


def stations(
    rows: Rows, fields: Mapping[str, str], metres: float = 1.0, sigma: float = 1.0, **options: Any
) -> core.Stations:
    """``fields`` are by the keys of ``station_roles``. ``metres`` are in a unit of the heights.

    ``sigma`` (mGal) serves without a field of sigmas. The ``options`` are those of ``core.Stations``.
    """
    if not fields.keys() >= {"gravity", "height"}:
        raise core.InputError(tr("Choose the fields of '{}' that hold the gravity and the height.").format(rows.name))
    gravity, height = rows.numbers(fields["gravity"]), [value * metres for value in rows.numbers(fields["height"])]
    if "used" in fields:
        flags = rows.numbers(fields["used"])
        gravity = [math.nan if flag == 0 else value for value, flag in zip(gravity, flags, strict=True)]
    sigmas = rows.numbers(fields["sigma"]) if "sigma" in fields else sigma
    return core.Stations(rows.x, rows.y, height, gravity, rows.wkt, sigmas, **options)


def gravity_sigma() -> Number:
    meaning = tr("Of each station or cell on its own, where no field or band 'sigma' gives one.")
    return Number(
        "GRAVITY_SIGMA", tr("Sigma of the anomalies (mGal)"), meaning, 1.0, 3, advanced=True, argument="sigma"
    )


def station_sigma_field(layer: str) -> Field:
    meaning = tr("Of its anomaly: a metre in height makes 0.2 mGal.")
    return Field(
        "SIGMA_FIELD", tr("Sigma of each station (mGal)"), meaning, layer=layer, advanced=True, usual="g_sigma"
    )


class StationsInput(PointsInput):
    """Gravity stations with their fields. It gives ``stations``, or None if it is optional and unset.

    It also gives their ``points``, to add columns to, if asked ``with_layer``. Beside other points, which have
    HEIGHT_FIELD and HEIGHT_UNIT, the stations get STATION_HEIGHT_FIELD and STATION_UNIT.
    ``options`` names the further parameters that the algorithm has a use for.
    """

    def __init__(
        self,
        name: str = "GRAVITY",
        label: str = "",
        *,
        optional: bool = False,
        beside_points: bool = False,
        with_layer: bool = False,
        options: tuple[str, ...] = ("SIGMA_FIELD", "GRAVITY_SIGMA", "UNIT", "OUTLIER_LIMIT", "BELOW_SEA"),
    ) -> None:
        meaning = tr("Points in any CRS. For the output of 'Gravity anomalies at stations', leave the fields unset.")
        super().__init__(label or tr("Gravity stations"), meaning, name=name, optional=optional, argument="stations")
        self._with_layer = with_layer
        self._height_field = "STATION_HEIGHT_FIELD" if beside_points else "HEIGHT_FIELD"
        gravity = Field(
            "GRAVITY_FIELD",
            tr("Observed gravity (mGal)"),
            tr("In the IGSN71 or an absolute datum. Small values are taken as free-air anomalies."),
            layer=name,
            usual="free_air",
            likely=lambda sample: sample.gravity(or_anomalies=True),
            found_by_name=_OWN_STATIONS,
        )
        height = Field(
            self._height_field,
            tr("Height of the stations (m)"),
            tr("Above sea level. At sea, 0 or minus the water's depth."),
            layer=name,
            usual="h_station",
            likely=FieldSample.station_height,
            found_by_name=_OWN_STATIONS,
        )
        further: dict[str, Input] = {
            "SIGMA_FIELD": station_sigma_field(name),
            "GRAVITY_SIGMA": gravity_sigma(),
            "UNIT": unit_choice("STATION_UNIT" if beside_points else "HEIGHT_UNIT"),
            "OUTLIER_LIMIT": _outlier_limit(),
            "BELOW_SEA": _below_sea_level(),
        }
        self.parts = [gravity, height, *(further[name] for name in options)]

    def read(self, run: Run) -> Arguments:
        if (rows := run.value(self.name)) is None:
            return {self.argument: None}
        if run.is_set("GRAVITY_FIELD"):
            check_quantity(rows, run.value("GRAVITY_FIELD"), _GRAVITY)
        layer = {"points": rows} if self._with_layer else {}
        return {self.argument: read_stations(run, rows, "GRAVITY_FIELD", self._height_field), **layer}


def read_stations(run: Run, rows: Features, gravity_field: str, height_field: str) -> Deferred:
    """From the fields that these two parameters choose, and whichever options of stations the algorithm has."""
    parameters = {"gravity": gravity_field, "height": height_field, "sigma": "SIGMA_FIELD"}
    fields = {role: field for role, name in parameters.items() if (field := run.value(name))}
    metres, limit = 1.0, run.value("OUTLIER_LIMIT", 0.0)
    if run.is_set(height_field):
        check_system(rows, fields["height"], "height")
        metres = metres_per_unit(rows, run.value("STATION_UNIT", run.value("HEIGHT_UNIT", "")), fields["height"])
    # In the output of gravityanomalies, it is 0 for the stations that the screening or the user has set aside.
    if rows.find_field(["cv_score"]) and (used := rows.find_field(["used"])):
        note = tr("'{}' has been checked before: its field 'used' says which stations count, whatever the limit.")
        run.log(note.format(rows.name))
        fields["used"], limit = used, 0.0
    options = {"outlier_limit": limit, "below_sea_level": run.value("BELOW_SEA", BELOW_SEA_LEVEL[0])}
    sigma = run.value("GRAVITY_SIGMA", 1.0)
    return Deferred(lambda: stations(rows, fields, metres, sigma, **options))


def _outlier_limit() -> Number:
    meaning = tr("Stations with a larger leave-one-out misfit to their neighbours are left out. 0 keeps them all.")
    return Number("OUTLIER_LIMIT", tr("Outliers lie beyond (sigmas)"), meaning, 5.0, 1, advanced=True)


def _below_sea_level() -> Choice:
    labels = (
        tr("Find out, and say so"),
        tr("Dry land"),
        tr("The sea, with the stations on a ship"),
        tr("The sea, with the stations on its floor"),
    )
    meaning = tr(
        "For the stations with a negative height, which at sea is the water's depth, and for the DEM's low ground."
    )
    return _method("BELOW_SEA", tr("What lies below sea level"), meaning, BELOW_SEA_LEVEL, labels)


def _method(
    name: str, label: str, help_text: str, keys: Iterable[Any], labels: Iterable[str], advanced: bool = True
) -> Choice:
    """A choice among the core's own ``keys``, of which the first is the default."""
    options = dict(zip(keys, labels, strict=True))
    return Choice(name, label, help_text, options, next(iter(options)), advanced=advanced)


# Grids of anomalies


class AnomaliesInput(GridInput):
    """A grid of free-air anomalies, for an algorithm that has GRAVITY_SIGMA. It gives ``anomalies``."""

    def __init__(self, name: str, label: str, *, optional: bool = False) -> None:
        meaning = tr("On the ground's surface: a raster, or a file in any format of 'Import a geoid grid'.")
        super().__init__(name, label, meaning, optional=optional, argument="anomalies")
        labels = tr("Find out from the DEM"), tr("Means over the cells"), tr("Points at the cell centres")
        meaning = tr("Means get the mean effects of the terrain. In mountains the two differ by tens of milligals.")
        self.parts = [
            _method("SAMPLING", tr("The grid's values are"), meaning, ANOMALY_SAMPLINGS, labels),
            gravity_sigma(),
        ]

    def read(self, run: Run) -> Arguments:
        source, sigma, sampling = run.value(self.name), run.value("GRAVITY_SIGMA"), run.value("SAMPLING")

        def load() -> core.AnomalyGrid:
            return core.AnomalyGrid(source.geodetic_grid("free_air"), source.band("sigma") or sigma, sampling)

        return {self.argument: source and Deferred(load)}


class GravityDataInput(Input):
    """Stations, a grid of anomalies, or both. It gives ``gravity``, as ``core.compute_geoid`` takes it."""

    def __init__(self) -> None:
        grid = AnomaliesInput("ANOMALY", tr("Or a grid of free-air anomalies (mGal)"), optional=True)
        super().__init__(StationsInput(optional=True), grid)

    def read(self, run: Run) -> Arguments:
        if not (given := [one for one in super().read(run).values() if one]):
            raise core.InputError(tr("Give gravity stations, or a grid of free-air anomalies."))
        return {"gravity": given[0] if len(given) == 1 else Deferred(lambda: tuple(one.get() for one in given))}


# The methods along the Stokes-Helmert chain


def gridding_choice(*, advanced: bool = True) -> Choice:
    labels = tr("Kriging"), tr("Inverse distance squared"), tr("Inverse distance cubed")
    meaning = tr("Of the no-topography anomalies. Kriging fits its covariance to them, and is the most exact.")
    return _method("GRIDDING", tr("Gridding"), meaning, GRIDDING_METHODS, labels, advanced)


def atmosphere_switch() -> Switch:
    meaning = tr("0.87 mGal at sea level. Turn it off if your anomalies already have it.")
    return Switch("ATMOSPHERE", tr("Correct for the atmosphere"), meaning, True, advanced=True)


class SolverInput(Input):
    """The method of the downward continuation. It gives ``solver``."""

    def __init__(self, *, advanced: bool = True) -> None:
        labels = tr("Tikhonov"), tr("Jacobi, with Kingdon's tolerance"), tr("Krylov, to the noise"), tr("Least squares")
        meaning = tr("Least squares weighs the data by their sigmas, and takes scattered points at their own heights.")
        super().__init__(
            _method("METHOD", tr("Downward continuation"), meaning, CONTINUATION_METHODS, labels, advanced),
            Number(
                "NOISE",
                tr("Noise, for Jacobi and Krylov (mGal)"),
                tr(
                    "Jacobi: the data's precision, by default 0.005. Krylov: the misfit to stop at, by default from "
                    "the grid."
                ),
                advanced=True,
            ),
            Number(
                "DAMPING",
                tr("Regularisation parameter, for Tikhonov and least squares"),
                tr("0.01 continues wavelengths over four times the height in full. 0 gives the exact, noisy solution."),
                0.01,
                advanced=True,
            ),
        )

    def read(self, run: Run) -> Arguments:
        settings = [run.value(name) for name in ("METHOD", "NOISE", "DAMPING")]
        return {"solver": Deferred(lambda: core.Solver(*settings))}


def chain_options() -> Input:
    """It gives ``step``, ``gridding``, ``solver`` and ``atmosphere``."""
    meaning = tr(
        "By default 1′ (0.0166666667), or that of a grid of anomalies. Ten times the cells take ten times as long."
    )
    cell = Number("STEP", tr("Cell size of the integrals (degrees)"), meaning, decimals=10, advanced=True)
    return Input(cell, gridding_choice(), SolverInput(), atmosphere_switch())


def geoid_layout() -> GridLayout:
    return GridLayout(
        tr("By default, that of the gravity data, as far as the DEM covers it."),
        tr("Of the output alone. By default about that of the integrals: 1′, or 2000 m."),
    )


def kernel_choice(*, optional: bool = False) -> Choice:
    labels = tr("Vaníček-Kleusberg"), tr("Stokes"), tr("Spheroidal (Wong-Gore)"), tr("Meissl"), tr("Featherstone")
    kinds, meaning = dict(zip(KERNELS, labels, strict=True)), tr("The first leaves the least to the far zone.")
    return Choice("KERNEL", tr("Kernel"), meaning, kinds, None if optional else KERNELS[0], advanced=True)


class KernelInput(Input):
    """Stokes's kernel, for an algorithm that has MODEL. It gives ``kernel``, unless the core is to choose it.

    With ``from_errors`` the degree, the cap and the kind have no default, so that it shows whether they are set.
    """

    def __init__(self, *, from_errors: bool = False) -> None:
        automatic = Switch(
            "AUTO_KERNEL",
            tr("Choose the degree and the cap from the errors"),
            tr(
                "Each wavelength comes from the model or from your gravity, whichever is better. It needs no "
                "benchmarks. If you set a degree, a cap or a kernel, or turn this off, those that are not set are 160, "
                "0.75° and Vaníček-Kleusberg."
            ),
            True,
        )
        super().__init__(
            *[automatic] * from_errors,
            WholeNumber(
                "DEGREE",
                tr("Reference degree"),
                tr("The model gives the wavelengths up to it, and your gravity the shorter ones. 160 is usual."),
            ),
            Number(
                "CAP",
                tr("Radius of the cap (degrees)"),
                tr("How far around each cell gravity is integrated. The data should reach so far beyond the extent."),
                None if from_errors else _USUAL_CAP,
            ),
            kernel_choice(optional=from_errors),
        )

    def read(self, run: Run) -> Arguments:
        kind, degree, cap, field = (run.value(name) for name in ("KERNEL", "DEGREE", "CAP", "MODEL"))
        if run.value("AUTO_KERNEL"):
            if not (kind or degree or cap):
                return {}
            run.log(tr("You set a degree, a cap or a kernel, so they were not chosen from the errors."))
        return {"kernel": Deferred(lambda: geoid.usual_kernel(field.get(), kind or KERNELS[0], degree, cap or None))}
