"""Rock units as classes on a grid, each with a prior."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from rasterio.features import rasterize

from ...runtime import Floats, InputError, Integers, Message, listed, warn
from ...spatial import Grid, RingProjector, parse_crs, polygons_in, valid_outline
from ...topography import DOUBTFUL, NOT_A_ROCK, RockTable, RockUnit, conversion_notes, density_in_kilograms, unit_sigma

Prior = Callable[[Floats, Floats], tuple[Floats, Floats]]
"""From longitudes and latitudes to the density and its sigma (kg/m³)."""


class UnitMap:
    """Units with one label in ``classes`` share a density; one without a label stands alone.

    The ground that no unit covers is a last class, whose number is ``count``.
    """

    def __init__(self, units: Sequence[RockUnit], classes: Sequence[str | None] | None, crs: Any) -> None:
        labels = [None] * len(units) if classes is None else [str(one or "").strip() for one in classes]
        if len(labels) != len(units):
            raise InputError(Message("classes_and_units_differ", "Give one class for each unit."))
        self._units = units
        self._unit_names = [
            unit.name or Message("unit_number", "unit {number}", number=number) for number, unit in enumerate(units, 1)
        ]
        numbers: dict[str | int, int] = {}
        self.class_of: Integers = np.array(
            [numbers.setdefault(label or index, len(numbers)) for index, label in enumerate(labels)], np.int64
        )
        self.names = [key if isinstance(key, str) else self._unit_names[key] for key in numbers]
        self.count = len(numbers)
        projector = RingProjector(parse_crs(crs, Message("the_polygon_layer", "The polygon layer")))
        self._polygons = [
            (index, projector.rings(polygon, name))
            for index, (unit, name) in enumerate(zip(units, self._unit_names, strict=True))
            for polygon in polygons_in(valid_outline(unit.outline, name)[0])
        ]

    def units_on(self, grid: Grid) -> Integers:
        """The index of the unit on top at each cell's centre, or else the number of units."""
        shapes = []
        for index, rings in self._polygons:
            outline = [np.column_stack(grid.pixels(*ring.T)) + 0.5 for ring in rings]
            (west, north), (east, south) = outline[0].min(axis=0), outline[0].max(axis=0)
            if east > 0 and south > 0 and west < grid.shape[1] and north < grid.shape[0]:
                shapes.append(({"type": "Polygon", "coordinates": [ring.tolist() for ring in outline]}, index))
        found = np.full(grid.shape, len(self._units), np.int32)
        return rasterize(shapes, out=found) if shapes else found

    def classes_of(self, units: Integers) -> Integers:
        return np.append(self.class_of, self.count)[units]

    def priors(self, grid: Grid, units: Integers, table: RockTable, otherwise: Prior) -> tuple[Floats, Floats]:
        """The density and the sigma (kg/m³) of each class: means by area over its units, which lie so on a grid."""
        total = len(self._units) + 1
        corners = np.zeros((total, 2))
        for index, rings in self._polygons:
            corners[index] = rings[0].mean(axis=0)
        area = np.bincount(units.ravel(), minlength=total)
        # A unit too small for a cell takes what lies at its middle.
        density, sigma = (
            (np.bincount(units.ravel(), cells.ravel(), total) + 1e-6 * middle) / (area + 1e-6)
            for cells, middle in zip(otherwise(*grid.centres()), otherwise(*corners.T), strict=True)
        )
        own_density, own_sigma = np.append(self._own_priors(table), [[np.nan, np.nan]], axis=0).T
        density = np.where(np.isnan(own_density), density, own_density)
        sigma = np.where(np.isnan(own_sigma), sigma, own_sigma)
        member = self.classes_of(np.arange(total))

        def mean(values: Floats) -> Floats:
            return np.bincount(member, (area + 1e-6) * values) / np.bincount(member, area + 1e-6)

        return mean(density), np.sqrt(mean(sigma**2 + (density - mean(density)[member]) ** 2))

    def _own_priors(self, table: RockTable) -> Floats:
        """Rows of density and sigma, with NaN where a unit says nothing."""
        rocks = {
            text: table.interpret(text).rock for text in {unit.rock for unit in self._units} if text and text.strip()
        }
        rows, unmatched, doubtful = [], set(), set()
        converted: list[str] = []
        for unit, name in zip(self._units, self._unit_names, strict=True):
            rock = rocks.get(unit.rock or "")
            density = rock.density if rock else math.nan
            if unit.density is not None and not math.isnan(unit.density):
                density = density_in_kilograms(unit.density, name, converted)
            elif unit.rock in rocks and not rock:
                unmatched.add(f"'{unit.rock}'")
            elif rock and table.interpret(unit.rock or "").confidence in (DOUBTFUL, NOT_A_ROCK):
                doubtful.add(f"'{unit.rock}' ({rock.density:.0f} kg/m3)")
            rows.append((density, unit_sigma(unit, rock, name, converted)))
        warn(*[*table.notes, *conversion_notes(converted)])
        if unmatched:
            warn(
                Message(
                    "rocks_without_prior",
                    "These rock names are not in the table, and start from the density raster, or else 2670 kg/m3: "
                    "{names}.",
                    names=listed(sorted(unmatched), 25),
                )
            )
        if doubtful:
            warn(
                Message(
                    "doubtful_priors",
                    "These priors are doubtful readings, or are not of rock: {names}. Check them in the table of "
                    "wordings of 'Build a density model from polygons'.",
                    names=listed(sorted(doubtful), 25),
                )
            )
        return np.reshape(rows, (-1, 2))

    def prior_grid(self, grid: Grid, classes: Integers, density: Floats, otherwise: Prior) -> Grid:
        values = np.where(classes < self.count, density[classes], otherwise(*grid.centres())[0])
        return replace(grid, values=values.astype(np.float32))
