"""Made-up geology on the Alps DEM, for the workbench's benchmark: 20 units that cover it, and 5 bodies."""

from typing import Any

import numpy as np
from shapely.geometry import Point, Polygon

LINE = (6.55, 45.75), (7.45, 46.15)


def units() -> list[tuple[Any, str, float]]:
    """The outline, the name and the density of each. Their borders wind, with 100 vertices a side."""

    def warped(across: Any, up: Any) -> Any:
        wind = 0.05 * np.sin(np.pi * across) * np.sin(17 * up), 0.04 * np.sin(np.pi * up) * np.sin(21 * across)
        return np.column_stack([6 + 2 * across + wind[0], 45 + 2 * up + wind[1]]).round(7)

    side, ends = np.arange(100) / 100, np.ones(100)
    around = np.hstack([[side, 0 * ends], [ends, side], [1 - side, ends], [0 * ends, 1 - side]])
    densities = np.random.default_rng(0).uniform(2450, 2950, 20).round(-1)
    return [
        (Polygon(warped((index % 4 + around[0]) / 4, (index // 4 + around[1]) / 5)), f"unit {index + 1}", density)
        for index, density in enumerate(map(float, densities))
    ]


def bodies() -> list[tuple[Any, dict[str, Any]]]:
    """Along the line, 5 to 20 km across. The second and the third lie in several units each."""
    ends: list[dict[str, Any]] = [
        {"density": 2100, "bottom_depth": 250},
        {"density": 3000, "top": 1500, "bottom": 300},
        {"density": 2900, "top": 1400, "bottom": 600, "dip": 4, "dip_direction": 60},
        {"contrast": -300, "top_depth": 300, "bottom_depth": 900},
        {"density": 3200, "top_depth": 100},
    ]
    places = np.linspace(LINE[0], LINE[1], 11)[1::2]
    return [
        (Point(place).buffer(radius, 8), {"name": f"body {number}", **own})
        for number, (place, radius, own) in enumerate(
            zip(places, (0.04, 0.08, 0.09, 0.06, 0.025), ends, strict=True), 1
        )
    ]
