"""The ground as an input: the DEMs, the density model with its rock units and bodies, and their errors."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsDataProvider,
    QgsProcessing,
    QgsProcessingFeatureSource,
    QgsProcessingParameterMapLayer,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ... import core
from ...core import topography
from ...core.runtime import Message, refuse, stage, warn
from ...core.topography import heads_rocks
from ..run import Run
from ..text import tr
from .field_names import FieldSample, Role, usual_fields
from .layers import Field, PolygonsInput, Rows, as_text, plain, read_features
from .parameters import Arguments, Choice, Deferred, File, Input, Number, Switch
from .rasters import DemInput, RasterInput, RasterSource
from .sources import quiet_gdal

BODY_FIELD_PARAMETERS = {
    "density": "BODY_DENSITY_FIELD",
    "contrast": "CONTRAST_FIELD",
    "top": "TOP_FIELD",
    "bottom": "BOTTOM_FIELD",
    "top_depth": "TOP_DEPTH_FIELD",
    "bottom_depth": "BOTTOM_DEPTH_FIELD",
    "dip": "DIP_FIELD",
    "dip_direction": "DIP_DIRECTION_FIELD",
}
"""For each number of a ``core.Body``, the parameter of builddensitymodel that chooses its field."""

MOVED_PARAMETERS = (
    *BODY_FIELD_PARAMETERS.values(),
    *("INTERFACES", "INTERFACE_KIND", "INTERFACE_DENSITIES", "DENSITY_3D", "LEVELS", "LEVELS_ARE_DEPTHS"),
)
"""In earlier releases every algorithm with a density model had them. Now only builddensitymodel has."""

_ROCK_FIELDS = ("rocktype", "rock_type", "rocktype1", "rock_type1", "lith", "litho", "lith1", "litho1")
"""As public geological maps name them."""


# Rock units


def unit_roles() -> dict[str, Role]:
    return {
        "name": Role(tr("Name"), ("name",)),
        "rock": Role(tr("Rock name"), ("rock", "lithology"), _ROCK_FIELDS),
        "density": Role(tr("Density (kg/m³)"), ("density",)),
        "sigma": Role(tr("Its standard deviation (kg/m³)"), ("sigma",)),
    }


def require_densities(rows: Rows, fields: Mapping[str, str]) -> None:
    if not fields.keys() & {"density", "rock"}:
        advice = tr("Choose the field of '{}' that has the densities, or the rock names.")
        raise core.InputError(advice.format(rows.name))


def rock_units(rows: Rows, fields: Mapping[str, str], rocks: Sequence[str | None] | None = None) -> list[core.RockUnit]:
    """``fields`` are by the keys of ``unit_roles``. Any ``rocks`` take the place of the field of rock names."""
    if rocks is None:
        require_densities(rows, fields)
        rocks = rows.texts(fields["rock"]) if "rock" in fields else [""] * len(rows.ids)
    numbers = (rows.optional_numbers(fields.get(role)) for role in ("density", "sigma"))
    return [
        core.RockUnit(outline, name=name, rock=rock, density=density, sigma=sigma)
        for outline, name, rock, density, sigma in zip(rows.outlines, rows.names, rocks, *numbers, strict=True)
    ]


def unit_fields(run: Run, rows: Rows, chosen: Mapping[str, str | None]) -> dict[str, str]:
    """Those that were ``chosen`` for the roles; or, if neither a density nor a rock was, those of the usual names."""
    fields = {role: field for role, field in chosen.items() if field}
    if not fields.keys() & {"density", "rock"}:
        fields = usual_fields(unit_roles(), rows.cells) | fields
        if found := [fields[role] for role in ("density", "rock", "sigma") if role in fields]:
            run.log(tr("The units are read from the fields: {}.").format(", ".join(found)))
    return fields


def rock_field(layer: str, help_text: str = "") -> Field:
    help_text = help_text or tr("A name, or a wording such as 'sandstone with minor shale'.")
    return _unit_field("LITHOLOGY_FIELD", tr("Rock name"), help_text, layer, "rock", False)


def density_field(layer: str, label: str, *, advanced: bool = True) -> Field:
    meaning = tr("Where it is filled in, it wins over the rock name.")
    return _unit_field("DENSITY_FIELD", label, meaning, layer, "density", advanced)


def _unit_field(name: str, label: str, help_text: str, layer: str, role: str, advanced: bool) -> Field:
    def likely(sample: FieldSample) -> str:
        return "" if _are_bodies(sample.values) else sample.named(role)

    own = ({"density"}, {"rock"}, {"lithology"})
    return Field(name, label, help_text, layer=layer, advanced=advanced, likely=likely, found_by_name=own)


class RockUnitsInput(PolygonsInput):
    """Optional polygons with their ``fields``. It gives ``units`` and ``units_crs``, which are None without them."""

    def __init__(self, name: str, label: str, help_text: str, *fields: Input) -> None:
        super().__init__(name, label, help_text, optional=True)
        self.parts = fields

    def read(self, run: Run) -> Arguments:
        if (rows := run.value(self.name)) is None:
            return {"units": None, "units_crs": None}
        parameters = {"rock": "LITHOLOGY_FIELD", "density": "DENSITY_FIELD", "sigma": "UNIT_SIGMA_FIELD"}
        fields = unit_fields(run, rows, {role: run.value(name) for role, name in parameters.items()})
        return {"units": Deferred(lambda: self._units(rows, fields)), "units_crs": rows.wkt}

    def _units(self, rows: Rows, fields: Mapping[str, str]) -> list[core.RockUnit]:
        return rock_units(rows, fields)


class RockTableInput(File):
    """The user's own rock table, in any form. It gives ``table``, which is the built-in one without a file."""

    def __init__(self, help_text: str, *, advanced: bool = False) -> None:
        kinds = tr("Tables (*.csv *.tsv *.txt *.xlsx *.ods *.gpkg)")
        super().__init__("TABLE", tr("Your own rock table"), help_text, kinds, optional=True, advanced=advanced)

    def value(self, run: Run) -> Deferred:
        return Deferred(_rock_table_reader(super().value(run), run.value("ENCODING", "")))


def _rock_table_reader(path: str, encoding: str) -> Callable[[], core.RockTable]:
    """Text files are left to the core, which copes with more of their forms. QGIS reads the others."""
    if not path or Path(path).suffix.lower() in (".csv", ".tsv", ".txt"):
        return partial(core.RockTable.read, path or None, encoding=encoding)
    whole = QgsVectorLayer(path, "table", "ogr")
    if not whole.isValid():
        raise core.InputError(tr("'{}' cannot be opened as a table.").format(path))
    # A workbook or a GeoPackage may hold other tables before the one that is meant.
    names = [entry.split(QgsDataProvider.sublayerSeparator())[1] for entry in whole.dataProvider().subLayers()]
    rows = _text_rows(whole)
    for name in names if "|" not in path else ():
        if any(map(heads_rocks, rows)):
            break
        rows = _text_rows(QgsVectorLayer(f"{path}|layername={name}", "table", "ogr"))
    return partial(core.RockTable, rows, Path(path).name)


def _text_rows(table: QgsVectorLayer) -> list[list[str | None]]:
    rows = [[as_text(plain(cell)) for cell in feature.attributes()] for feature in table.getFeatures()]
    return [table.fields().names(), *rows]


# Bodies


def body_roles() -> dict[str, Role]:
    """The first name of each is the standard field, which 'New 3D body layer' and builddensitymodel make."""
    return {
        "name": Role(tr("Name"), ("name",)),
        "rock": Role(tr("Rock"), ("rock",)),
        "density": Role(tr("Density (kg/m³)"), ("density",)),
        "contrast": Role(tr("or contrast (kg/m³)"), ("contrast",)),
        "top": Role(tr("Top: height (m)"), ("top",)),
        "top_depth": Role(tr("or depth (m)"), ("top_depth",)),
        "bottom": Role(tr("Bottom: height (m)"), ("bottom",)),
        "bottom_depth": Role(tr("or its depth (m)"), ("bot_depth", "bottom_depth")),
        "dip": Role(tr("Dip (°)"), ("dip",)),
        "dip_direction": Role(tr("Dip direction (°)"), ("dip_dir", "dip_direction")),
    }


def _are_bodies(field_names: Collection[str]) -> bool:
    """Whether a layer has a standard field that only bodies have."""
    return bool(usual_fields(body_roles(), field_names).keys() & {"contrast", "top_depth", "bottom_depth", "bottom"})


def bodies(rows: Rows, fields: Mapping[str, str]) -> list[core.Body]:
    """``fields`` are by the keys of ``body_roles``."""
    if not fields.keys() & {"density", "contrast"}:
        advice = tr("Choose the field of '{}' that has the bodies' density, or their contrast.")
        raise core.InputError(advice.format(rows.name))
    columns = {role: rows.optional_numbers(fields[role]) for role in BODY_FIELD_PARAMETERS if role in fields}
    return [
        core.Body(outline, crs=rows.wkt, name=name, **{role: column[row] for role, column in columns.items()})
        for row, (outline, name) in enumerate(zip(rows.outlines, rows.names, strict=True))
    ]


def standard_body_fields(run: Run, rows: Rows) -> dict[str, str]:
    found = usual_fields(body_roles(), rows.cells)
    if read := [found[role] for role in BODY_FIELD_PARAMETERS if role in found]:
        run.log(tr("The bodies are read from the fields: {}.").format(", ".join(read)))
    if not rows.ids:
        warn(Message("no_bodies", "'{name}' has no bodies, or none is selected.", name=rows.name))
    return found


def _standard_bodies(run: Run) -> Callable[[], list[core.Body]]:
    if (rows := run.value("BODIES")) is None:
        return list
    if not (fields := standard_body_fields(run, rows)).keys() & {"density", "contrast"}:
        advice = tr(
            "The bodies in '{}' have no field 'density' or 'contrast'. Choose their fields in 'Build a density model' "
            "(orthogeoid:builddensitymodel), and give its bodies here."
        )
        raise core.InputError(advice.format(rows.name))
    return partial(bodies, rows, fields)


# The density model and the ground


class DensityInput(RasterInput):
    """DENSITY: a raster, or polygons of rock units. Its value loads ``topography.DensityBands``."""

    def __init__(self, *, advanced: bool) -> None:
        meaning = tr(
            "A raster in kg/m³ or g/cm³, the result of 'Build a density model', or polygons with a field 'density' or "
            "'rock'. It holds from the geoid to the surface. Outside it, the density is 2670 kg/m³."
        )
        super().__init__("DENSITY", tr("Density (kg/m³)"), meaning, optional=True, advanced=advanced, by_windows=True)

    def _definition(self, name: str, label: str, optional: bool) -> Any:
        kinds = [QgsProcessing.SourceType.TypeRaster, QgsProcessing.SourceType.TypeVectorPolygon]
        return QgsProcessingParameterMapLayer(name, label, optional=optional, types=kinds)

    def value(self, run: Run) -> Any:
        if not run.is_set(self.name):
            return Deferred(lambda: topography.DensityBands())  # noqa: PLW0108
        with quiet_gdal():
            # As a raster first: GDAL opens some files both ways.
            layer = run.get("RasterLayer", self.name) or run.get("VectorLayer", self.name)
        if not isinstance(layer, QgsVectorLayer):
            return Deferred(partial(_density_of_raster, super().value(run)))
        source = QgsProcessingFeatureSource(layer, run.context)
        rows = read_features(source, layer, QgsWkbTypes.GeometryType.PolygonGeometry)
        if _are_bodies(rows.cells):
            refuse(
                Message(
                    "bodies_as_units",
                    "'{name}' has the fields of 3D bodies, whose tops and bottoms would be ignored in a density "
                    "model. Give it as the 3D bodies.",
                    name=rows.name,
                )
            )
        if not (fields := unit_fields(run, rows, {})).keys() & {"density", "rock"}:
            advice = tr(
                "The rock units in '{}' have no field 'density', 'rock' or 'lithology'. Choose their fields in 'Build "
                "a density model' (orthogeoid:builddensitymodel), and give its result here."
            )
            raise core.InputError(advice.format(rows.name))
        return Deferred(partial(_density_of_units, rows, fields))


def _density_of_raster(source: RasterSource) -> topography.DensityBands:
    source.check(source.takes)
    return topography.read_density_raster(source.path, crs=source.wkt, name=source.name, nodata=source.nodata)


def _density_of_units(rows: Rows, fields: Mapping[str, str]) -> topography.DensityBands:
    bands = core.build_density_model(rock_units(rows, fields), crs=rows.wkt).bands
    return topography.DensityBands(replace(bands["density"], name=rows.name), replace(bands["sigma"], name=rows.name))


class GroundInput(Input):
    """The DEMs and the density model. It gives ``ground``, which is None if it is ``optional`` and has no DEM.

    The density and the bodies are under Advanced unless they are ``shown``, which holds "DENSITY" or "BODIES".
    """

    def __init__(self, *, optional: bool = False, shown: Sequence[str] = ("DENSITY",), suggested: bool = True) -> None:
        references = {
            "constant": tr("Constant density"),
            "lateral": tr("The lateral model"),
            "column_mean": tr("The column mean"),
        }
        super().__init__(
            DemInput(
                tr(
                    "Heights above sea level in metres, in any CRS. It should reach 20 km or more beyond the area of "
                    "work."
                ),
                optional=optional,
                suggested=suggested,
            ),
            DensityInput(advanced=optional or "DENSITY" not in shown),
            DemInput(
                tr("A coarser DEM in metres, used around the DEM and in its voids."),
                name="REGIONAL_DEM",
                label=tr("Regional DEM"),
                optional=True,
                advanced=True,
                in_metres=True,
            ),
            Switch(
                "WORLD_RELIEF",
                tr("Use the built-in world relief beyond the DEMs"),
                tr("The land heights of ETOPO5, at 5′. Without them the rest of the Earth is at sea level."),
                True,
                advanced=True,
            ),
            PolygonsInput(
                "BODIES",
                tr("3D bodies"),
                tr(
                    "Outlines of buried bodies, from 'New 3D body layer' or 'Build a density model'. They are clipped "
                    "to the space between the geoid and the surface."
                ),
                optional=True,
                advanced="BODIES" not in shown,
            ),
            Choice(
                "REFERENCE",
                tr("Show what 3D adds to"),
                tr(
                    "The 2D model that the 3D one is compared with: 2670 kg/m³, the density raster, or the 3D model's "
                    "own mean from the geoid to the surface. Totals do not depend on it."
                ),
                references,
                "lateral",
                advanced=True,
            ),
        )

    def read(self, run: Run) -> Arguments:
        if (dem := run.value("DEM")) is None:
            if any(map(run.is_set, ("DENSITY", "REGIONAL_DEM", "BODIES"))):
                warn(Message("unused_input", "Without a DEM, the densities and the regional DEM are not used."))
            return {"ground": None}
        regional, density, load_bodies = run.value("REGIONAL_DEM"), run.value("DENSITY"), _standard_bodies(run)
        options = {"world_relief": run.value("WORLD_RELIEF"), "reference": run.value("REFERENCE")}

        def load() -> core.Ground:
            with stage(0, 0.6, Message("stage", "Reading the DEM…")):
                heights = dem.open_dem()
            with stage(0.6, 0.7):
                surroundings = regional.open_dem() if regional else None
            with stage(0.7, 1):
                model = density.get()
            return core.Ground(
                heights,
                regional_dem=surroundings,
                density=model.density,
                strata=model.strata,
                levels=model.levels,
                bodies=load_bodies(),
                **options,
            )

        return {"ground": Deferred(load)}


class DisturbanceInput(RasterInput):
    """It gives ``nt_disturbance``."""

    def __init__(self, *, advanced: bool = False) -> None:
        label = tr("No-topography gravity disturbance (mGal)")
        meaning = tr(
            "The gravity of the masses below the geoid minus normal gravity, on the geoid. It gives the term c_nt."
        )
        super().__init__("NT_DISTURBANCE", label, meaning, optional=True, advanced=advanced, by_windows=True)


class ErrorsInput(Input):
    """The sigmas of the DEM, the density and perhaps the ``disturbance``. It gives ``errors``.

    They are None if no sigmas are ``wanted`` in a run.
    """

    def __init__(
        self, *, correlation: bool = True, disturbance: bool = False, wanted: Callable[[Run], bool] = lambda _: True
    ) -> None:
        def sigma(name: str, label: str, help_text: str, default: float, decimals: int, argument: str) -> Number:
            return Number(name, label, help_text, default, decimals, advanced=True, argument=argument)

        dem = sigma(
            "DEM_SIGMA",
            tr("Sigma of the DEM (m)"),
            tr("About 5 for SRTM, 2 for Copernicus, 0.2 for lidar."),
            5.0,
            2,
            "dem",
        )
        length = sigma(
            "DEM_CORRELATION",
            tr("Correlation length of the DEM's errors (m)"),
            tr("The distance at which their correlation is down to 0.37. With 0, the cells are independent."),
            300.0,
            0,
            "dem_length",
        )
        density = sigma(
            "DENSITY_SIGMA",
            tr("Sigma of the density (kg/m³)"),
            tr("The error is the same throughout a rock unit. A band 'sigma' in the density raster takes its place."),
            150.0,
            0,
            "density",
        )
        gravity = sigma(
            "NT_SIGMA",
            tr("Sigma of the disturbance (mGal)"),
            tr("Of each cell on its own. A band 'sigma' in the disturbance takes its place."),
            2.0,
            2,
            "disturbance",
        )
        super().__init__(dem, *[length] * correlation, density, *[gravity] * disturbance)
        self._wanted = wanted

    def read(self, run: Run) -> Arguments:
        if not self._wanted(run):
            return {"errors": None}
        numbers, density, disturbance = super().read(run), run.value("DENSITY"), run.value("NT_DISTURBANCE")

        def load() -> core.InputErrors:
            model = density.get()
            return core.InputErrors(
                **numbers,
                density_grid=model.column_sigma or model.sigma,
                density_correlated=model.column_sigma is not None,
                disturbance_grid=disturbance.band("sigma") if disturbance else None,
            )

        return {"errors": Deferred(load)}


def surface_options() -> Input:
    """It gives ``on_surface`` and ``max_offset``."""
    return Input(
        Switch(
            "ON_SURFACE",
            tr("The points are on the ground"),
            tr(
                "A benchmark rarely lies exactly on the DEM, so the ground's effect is taken on the DEM's surface. "
                "Turn this off for towers, tunnels and aircraft, whose heights are to be taken literally."
            ),
            True,
            advanced=True,
        ),
        Number(
            "MAX_OFFSET",
            tr("Flag points further off the DEM than (m)"),
            tr("Such points get a result, and a remark in the field 'status'."),
            50.0,
            1,
            advanced=True,
        ),
    )


def integration_step(decimals: int) -> Number:
    """For the effect of density on the geoid. It gives ``step``."""
    meaning = tr(
        "The finest cell of Stokes's integral. By default it is halved until the result settles to 1 % of its peak."
    )
    return Number("STEP", tr("Integration step (m)"), meaning, decimals=decimals, advanced=True)
