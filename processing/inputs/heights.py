"""Heights and geoids as inputs: their systems and units, held against what their layers and files declare."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsWkbTypes

from ... import core
from ...core.files import is_model_file
from ...core.reference import HEIGHT_KINDS, KINDS, SYSTEMS, UNDULATIONS, metres_in, wrong_quantity
from ...core.runtime import Message, alert, refuse, warn
from ..run import Run, warn_for_every_row
from ..text import tr, worded
from .field_names import OWN_SYSTEMS, FieldSample, named_system
from .layers import Features, Field, NumberField
from .parameters import Arguments, Choice, Input, unit_choice
from .rasters import GridInput, RasterSource
from .sources import has_feet, vertical_feet, vertical_system

_NAMED_SYSTEMS = {"h_ell": "ellipsoidal", **OWN_SYSTEMS}
_ORTHOMETRIC = {"orthometric", "helmert", "mader", "niethammer", "rigorous"}
_SYSTEM_OF = {"geoid": "orthometric", "quasigeoid": "normal"}


# Height systems


def system_labels() -> dict[str, str]:
    return {
        "geopotential": tr("Geopotential number (m²/s²)"),
        "dynamic": tr("Dynamic"),
        "normal": tr("Normal"),
        "helmert": tr("Helmert orthometric"),
        "mader": tr("Mader orthometric"),
        "niethammer": tr("Niethammer orthometric"),
        "rigorous": tr("Rigorous orthometric"),
        "ellipsoidal": tr("Ellipsoidal"),
    }


def contradicts(declared: str, taken: str) -> bool:
    """Whether two height systems are known to differ. "height" is any above sea level.

    Normal-orthometric heights serve as any levelled kind.
    """
    if not declared or ("normal-orthometric" in (declared, taken) and "ellipsoidal" not in (declared, taken)):
        return False
    if "height" in (declared, taken):
        return bool({declared, taken} & {"ellipsoidal", "geopotential"})
    return declared != taken and not ("orthometric" in (declared, taken) and {declared, taken} <= _ORTHOMETRIC)


class SystemChoice(Choice):
    """The system of the heights in HEIGHT_FIELD. It gives ``system``.

    Unset, it is what the field's metadata, its name or its layer's CRS declare, and failing those the ``usual`` one.
    """

    def __init__(
        self, name: str, label: str, help_text: str, systems: Mapping[str, str], usual: str, argument: str = "system"
    ) -> None:
        super().__init__(name, label, help_text, systems, argument=argument)
        self._usual = usual

    def value(self, run: Run) -> Any:
        if run.is_set(self.name) or not run.is_set("HEIGHT_FIELD"):
            return super().value(run) or self._usual
        points = run.value("INPUT")
        field = points.field(run.get("String", "HEIGHT_FIELD"))
        named = points.quantity(field) or named_system(field)
        found = named if named in SYSTEMS else vertical_system(points.crs)
        if found not in self.keys or found == self._usual:
            return self._usual
        note = tr("{} is taken as {}, as its name or its layer declares.")
        run.log(note.format(points.label(field), worded(KINDS[found])))
        return found


# Fields of heights


def check_quantity(rows: Features, field: str, takes: Sequence[str]) -> None:
    """Refuse a field that declares another kind of quantity than its parameter ``takes``."""
    if (found := rows.quantity(field) or takes[0]) not in takes:
        refuse(wrong_quantity(rows.label(field), found, takes[0]))


def check_system(rows: Features, field: str, system: str) -> None:
    """The same for heights of a ``system``, of which "height" is any above sea level, and "" any at all."""
    others = [] if system == "geopotential" else [one for one in HEIGHT_KINDS if not contradicts(system, one)]
    check_quantity(rows, field, [system or "height", *others])
    if not system or field in rows.units:
        return
    # These are only hints: a copy of an output keeps just the fields' names, and a CRS speaks of the whole layer.
    of_crs = "" if system in ("ellipsoidal", "geopotential") else vertical_system(rows.crs)
    if contradicts(found := _NAMED_SYSTEMS.get(field.lower(), of_crs), system):
        warn_for_every_row(
            Message(
                "height_system_hinted",
                "{field} was taken as {taken}, but its name or its layer's CRS says {found}. Check which it holds.",
                field=rows.label(field),
                taken=KINDS[system],
                found=KINDS[found],
            ),
            Message("height_system_hinted", "the input may hold {found}", found=KINDS[found]),
        )


def metres_per_unit(rows: Features, chosen: str, field: str = "") -> float:
    """Of a layer's heights: by the ``chosen`` unit, or else by its CRS."""
    # An output keeps the CRS of its input, which may say feet, but what we wrote into it is in metres.
    if field in rows.units:
        return 1.0
    unit = chosen or vertical_feet(rows.crs)
    if (metres := metres_in(unit)) != 1:
        warn(
            Message(
                "feet", "The heights of '{name}' were converted from feet. All results are in metres.", name=rows.name
            )
        )
    elif not unit and has_feet(rows.crs):
        warn_for_every_row(
            Message(
                "points_crs_in_feet",
                "The CRS of '{name}' is in feet, but gives no unit for heights, so they were taken as metres. Set "
                "the unit of the heights under Advanced, to feet or to metres.",
                name=rows.name,
            ),
            Message("points_crs_in_feet", "the CRS is in feet: the height was taken as metres"),
        )
    return metres


class HeightField(Field):
    """A field of heights. It gives ``height`` in metres, or geopotential numbers as they are.

    Unless ``with_unit`` is False, it also declares the parameter HEIGHT_UNIT. A field that declares another height
    system than ``system`` is refused. That is a name, or a function that finds it from the run.
    """

    def __init__(
        self,
        label: str,
        help_text: str = "",
        system: str | Callable[[Run], str] = "height",
        *,
        name: str = "HEIGHT_FIELD",
        optional: bool = False,
        with_unit: bool = True,
        likely: Callable[[FieldSample], str] = FieldSample.levelled_or_normal,
        **options: Any,
    ) -> None:
        help_text = help_text or tr("Height above the geoid, in metres. Numbers stored as text are read too.")
        super().__init__(name, label, help_text, optional=optional, likely=likely, **options)
        self.parts = [unit_choice("HEIGHT_UNIT")] * with_unit
        self._system = system

    def _read(self, run: Run, rows: Features, field: str) -> Any:
        system = self._system if isinstance(self._system, str) else self._system(run)
        # A field that is found by its name is one of ours, and in metres.
        if not run.is_set(self.name):
            return rows.numbers(field)
        check_system(rows, field, system)
        return rows.numbers(field) if system == "geopotential" else _in_metres(run, rows, field)


def _in_metres(run: Run, rows: Features, field: str) -> list[float]:
    metres = metres_per_unit(rows, run.value("HEIGHT_UNIT", ""), field)
    return [value * metres for value in rows.numbers(field)]


def z_heights(run: Run, points: Features) -> list[float] | None:
    """The points' Z (m), unless all are 0, which many programs write for none."""
    vertices = (feature.geometry().vertexAt(0) for feature in points.features)
    heights = [vertex.z() for vertex in vertices] if QgsWkbTypes.hasZ(points.wkb_type) else []
    if not any(math.isfinite(height) and height for height in heights):
        return None
    run.log(tr("The heights are read from the points' Z."))
    metres = metres_per_unit(points, run.value("HEIGHT_UNIT", ""))
    return [height * metres for height in heights]


def ellipsoidal_field(label: str, help_text: str, *, optional: bool = True) -> HeightField:
    """It gives ``ellipsoidal``."""
    return HeightField(
        label,
        help_text,
        "ellipsoidal",
        name="ELLIPSOIDAL_FIELD",
        optional=optional,
        with_unit=False,
        likely=FieldSample.ellipsoidal,
    )


def difference_sigma_field(*, advanced: bool = False) -> NumberField:
    """It gives ``sigma``."""
    meaning = tr("Of the ellipsoidal minus the levelled height, for weights.")
    return NumberField("SIGMA_FIELD", tr("Standard deviation of the difference (m)"), meaning, advanced=advanced)


class UndulationsInput(Input):
    """It gives ``undulation``: ellipsoidal minus ``levelled`` heights, or else a field of their differences."""

    def __init__(self, ellipsoidal_help: str, levelled: HeightField) -> None:
        difference = Field(
            "UNDULATION_FIELD",
            tr("Or ellipsoidal minus levelled height (m)"),
            tr("If you have only the difference."),
            likely=lambda sample: "" if sample.ellipsoidal() else sample.named("undulation"),
        )
        super().__init__(ellipsoidal_field(tr("Ellipsoidal height (m)"), ellipsoidal_help), levelled, difference)
        self._levelled = levelled.name

    def read(self, run: Run) -> Arguments:
        points, levelled = run.value("INPUT"), run.value(self._levelled)
        ellipsoidal, field = run.value("ELLIPSOIDAL_FIELD"), run.value("UNDULATION_FIELD")
        if ellipsoidal and levelled and not field:
            return {"undulation": np.subtract(ellipsoidal, levelled)}
        if field and not ellipsoidal:
            check_quantity(points, field, UNDULATIONS)
            return {"undulation": np.array(_in_metres(run, points, field))}
        if not (field or ellipsoidal) and (field := points.find_field(["n_test", "undulation"])):
            run.log(tr("The differences are read from the field '{}'.").format(field))
            return {"undulation": np.array(points.numbers(field))}
        raise core.InputError(
            tr("Choose the fields of the ellipsoidal and the levelled height, or else the field of their difference.")
        )


# Geoids


def geoid_grid(source: RasterSource, kind: str, system: str = "", converts: bool = False) -> core.Grid:
    """A "geoid" or a "quasigeoid", which is taken to give heights of a ``system``: by default, those of its kind.

    A national model gives the national heights whatever they are called, unless the job ``converts`` them further.
    """
    grid, declared, system = source.geodetic_grid(kind), source.declared(name=kind), system or _SYSTEM_OF[kind]
    stated = _SYSTEM_OF.get(declared.quantity, "")
    if contradicts(own := declared.height_system or stated, system):
        warning = Message(
            "geoid_kind",
            "'{name}' declares that it gives {own}, but was taken to give {taken}. In mountains they differ by "
            "decimetres. Choose the kind of model that it is.",
            name=source.name,
            own=KINDS[own],
            taken=KINDS[system],
        )
        if stated or converts:
            warn_for_every_row(warning, Message("geoid_kind", "the geoid model is for {own}", own=KINDS[own]))
        else:
            alert(warning)
    return grid


def geoid_model(source: RasterSource, kind: str) -> core.GeoidModel:
    """With the sigmas that its file has for that ``kind``."""
    sigma = (source.band("s_quasi") if kind == "quasigeoid" else None) or source.band("sigma")
    return core.GeoidModel(geoid_grid(source, kind), kind, sigma)


@dataclass(frozen=True)
class GeoidSource:
    """A ``grid``, or the ``path`` of a global model. With neither, the built-in model is meant."""

    grid: RasterSource | None = None
    path: str = ""

    @property
    def is_given(self) -> bool:
        return bool(self.grid or self.path)

    def field(self) -> core.ModelField | None:
        """The user's own global model, if it is one."""
        return core.ModelField(core.read_model(self.path)) if self.path else None


class GeoidInput(GridInput):
    """An optional geoid or quasigeoid. It gives a ``GeoidSource``."""

    def __init__(self, label: str, help_text: str = "", *, name: str = "GEOID") -> None:
        help_text = help_text or tr(
            "A raster, a file in any format of 'Import a geoid grid', or a global model (.gfc). By default, the "
            "built-in EGM2008."
        )
        super().__init__(name, label, help_text, optional=True, by_windows=True)

    def value(self, run: Run) -> Any:
        given = run.parameters.get(self.name)
        return (
            GeoidSource(path=given)
            if isinstance(given, str) and is_model_file(given)
            else GeoidSource(super().value(run))
        )


def geoid_systems() -> dict[str, str]:
    """The heights that a model may give."""
    return {
        "helmert": tr("A geoid, for Helmert heights"),
        "normal": tr("A quasigeoid, for normal heights"),
        "rigorous": tr("A geoid, for rigorous heights"),
    }


class GeoidKind(Choice):
    """What GEOID is. It gives ``geoid_kind``: by default "geoid" or "quasigeoid". The second option is the latter."""

    def __init__(self, label: str, help_text: str, kinds: Mapping[str, str] | None = None) -> None:
        usual = tr("By default a quasigeoid if its file says so, and else the first choice.")
        kinds = kinds or {"geoid": tr("A geoid"), "quasigeoid": tr("A quasigeoid")}
        super().__init__("GEOID_KIND", label, f"{help_text} {usual}", kinds)

    def value(self, run: Run) -> Any:
        if run.is_set(self.name):
            return super().value(run)
        grid = run.value("GEOID").grid
        if grid and run.compute(lambda: grid.declared(name="geoid").quantity) == "quasigeoid":
            run.log(tr("'{}' is taken as a quasigeoid, as it declares.").format(grid.name))
            return self.keys[1]
        return self.keys[0]
