"""The geologist's workbench, driven off screen as a user drives it."""

import os
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsGeometry, QgsPointXY, QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QEventLoop, QTimer
from shapely.geometry import Point, Polygon

from .. import core
from ..processing.inputs import crs_text, geographic_crs
from ..ui.workbench.engine import Selection, Trace
from ..ui.workbench.panel import WorkbenchPanel
from .data import ALPS
from .measure import in_new_process, report, start_qgis

LINE = (6.55, 45.75), (7.45, 46.15)
_BODY_NUMBERS = ("density", "contrast", "top", "bottom", "top_depth", "bottom_depth", "dip", "dip_direction")
_BEAT_MILLISECONDS = 5
_STATIONS = 3000

Line = tuple[str, str]


def _made_up_units() -> list[tuple[Any, str, float]]:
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


def _made_up_bodies() -> list[tuple[Any, dict[str, Any]]]:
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


def _layer(kind: str, numbers: tuple[str, ...], rows: list[tuple[str, dict[str, Any]]]) -> QgsVectorLayer:
    fields = "".join(f"&field={name}:double" for name in numbers)
    layer, features = QgsVectorLayer(f"{kind}?crs=EPSG:4326&field=name:string{fields}", kind, "memory"), []
    for wkt, values in rows:
        features.append(feature := QgsFeature(layer.fields()))
        feature.setGeometry(QgsGeometry.fromWkt(wkt))
        feature.setAttributes([values.get(name) for name in layer.fields().names()])
    layer.dataProvider().addFeatures(features)
    layer.startEditing()
    return QgsProject.instance().addMapLayer(layer)


def _stations() -> QgsVectorLayer:
    """Their values do not matter to the times: they are a Bouguer plate with noise."""
    random = np.random.default_rng(0)
    x, y = random.uniform(6.2, 7.8, _STATIONS), random.uniform(45.2, 46.8, _STATIONS)
    height = core.read_grid(ALPS).sample(x, y)
    gravity = 0.1 * height - 150 + random.normal(size=_STATIONS)
    rows = np.column_stack([x, y, height, gravity]).tolist()
    return _layer(
        "Point", ("height", "gravity"), [(f"POINT({a} {b})", {"height": h, "gravity": g}) for a, b, h, g in rows]
    )


def _kernel_count() -> int:
    from numba.core.dispatcher import Dispatcher

    ours = [module for name, module in sys.modules.items() if name.startswith(core.__name__)]
    found = {one for module in ours for one in vars(module).values() if issubclass(type(one), Dispatcher)}
    return sum(len(one.overloads) for one in found)


class _Bench:
    """The real panel, painted off screen. A timer on the main thread measures how long that is kept from its events."""

    def __init__(self) -> None:
        self.canvas, self.lines = QgsMapCanvas(), list[Line]()
        self.panel = WorkbenchPanel(self.canvas, self.canvas)
        self.canvas.resize(600, 600)
        self.canvas.show()
        self.units = _layer(
            "Polygon", ("density",), [(o.wkt, {"name": n, "density": d}) for o, n, d in _made_up_units()]
        )
        self.bodies = _layer("Polygon", _BODY_NUMBERS, [(outline.wkt, own) for outline, own in _made_up_bodies()])
        dem = QgsProject.instance().addMapLayer(QgsRasterLayer(str(ALPS), "dem"))
        for name, layer in (("DEM", dem), ("DENSITY", self.units), ("BODIES", self.bodies), ("GRAVITY", _stations())):
            self.panel.inputs[name].choose(layer)
        self.stall = 0.0

    def wait(self, condition: Callable[[], Any]) -> None:
        loop, timer, last = QEventLoop(), QTimer(), time.perf_counter()

        def beat() -> None:
            nonlocal last
            self.stall, last = max(self.stall, time.perf_counter() - last), time.perf_counter()
            if fault := self.panel.status.fault.text():
                print(fault, flush=True)
                os._exit(1)
            if not self.panel._soon.isActive() and condition():
                loop.quit()

        timer.timeout.connect(beat)
        timer.start(_BEAT_MILLISECONDS)
        loop.exec()

    def rest(self) -> None:
        self.wait(lambda: not self.panel.engine.activity)

    def time(self, label: str, act: Callable[[], Any], *, with_geoid: bool = True) -> None:
        engine, start = self.panel.engine, (time.perf_counter(), time.process_time())

        def so_far() -> str:
            self.panel.view.repaint()
            return f"{time.perf_counter() - start[0]:.2f} s ({time.process_time() - start[1]:.2f})"

        act()
        self.wait(lambda: engine.is_current)
        times = [so_far()]
        if with_geoid:
            self.wait(lambda: np.isfinite(self.curves()["n_density"]).all())
            times.append(so_far())
        self.lines.append((label, "; ".join(times)))

    def curves(self) -> dict[str, Any]:
        answer = self.panel.engine.answer
        return answer.section.curves if answer and answer.section else {}

    def trace(self, *places: tuple[float, float]) -> None:
        x, y = zip(*places, strict=True)
        self.panel.trace(Trace(x, y, crs_text(geographic_crs())))

    def note_stall(self, label: str) -> None:
        self.lines.append((f"longest stall of the window: {label}", f"{self.stall:.3f} s"))
        self.stall = 0.0


def _move_vertex(layer: QgsVectorLayer, feature: int, vertex: int) -> None:
    place = QgsPointXY(layer.getGeometry(feature).vertexAt(vertex))
    layer.moveVertex(place.x() + 0.01, place.y() + 0.01, feature, vertex)


def _edits(bench: _Bench) -> None:
    panel, units, bodies = bench.panel, bench.units, bench.bodies

    def typed(kind: str, feature: int, label: str, **values: float) -> None:
        panel.select(Selection(kind, feature))
        bench.rest()
        bench.time(label, partial(panel.editor.enter, values))

    typed("body", 2, "a body's top", top=1700)
    typed("body", 3, "a dipping body's bottom", bottom=200)
    typed("body", 3, "a body's density", density=3100)
    typed("unit", 10, "the density of a unit with three bodies in it", density=2900)
    panel.select(None)
    for label, act in (
        ("a vertex of a body", partial(_move_vertex, bodies, 1, 4)),
        ("a vertex of a unit", partial(_move_vertex, units, 11, 350)),
        ("undo", units.undoStack().undo),
        ("a unit's density, from the attribute table", partial(units.changeAttributeValue, 11, 1, 2500)),
    ):
        bench.rest()
        bench.time(label, act)
    bench.time("a click, while c_nt is being renewed", partial(bench.trace, (6.9, 45.9)), with_geoid=False)
    bench.rest()
    bench.time("a click", partial(bench.trace, (7.6, 45.3)), with_geoid=False)


def _against_the_whole(answer: Any) -> Line:
    live, line = answer.section.curves, np.transpose(LINE)
    whole = core.cross_section(
        answer.model.ground, *line, spacing=answer.section.distance[1], field=core.builtin_field()
    )
    gravity, heights, geoid = (
        np.abs(live[name] - whole.curves[name]).max() for name in ("g_density", "c_total", "n_density")
    )
    return (
        "after the edits, most off crosssection: gravity; heights; geoid",
        f"{gravity:.3f} mGal; {1000 * heights:.2f} mm; {1000 * geoid:.2f} mm",
    )


def _session(cache: str | None) -> list[Line]:
    if cache:
        os.environ["ORTHOGEOID_CACHE"] = cache
    start_qgis()
    bench, start = _Bench(), time.perf_counter()
    panel = bench.panel
    panel.engine.warm_up()
    notice = panel.status.line.text()
    bench.rest()
    bench.lines.append((f"'{notice[:40]}…'", f"{time.perf_counter() - start:.1f} s"))
    bench.note_stall("while compiling")
    kernels = _kernel_count()
    panel.show()
    bench.time("the first section", partial(bench.trace, *LINE))
    bench.note_stall("the first section")
    _edits(bench)
    bench.note_stall("edits and clicks")
    edited = panel.engine.answer
    bench.time("another line", partial(bench.trace, (6.4, 46.2), (7.3, 45.6)))
    panel.fit.fit.click()
    panel.fit.map.click()
    bench.rest()
    bench.note_stall("a fit and a map of misfits")
    bench.lines.append(("kernels that the background job had left out", str(_kernel_count() - kernels)))
    panel.shut_down()
    return [*bench.lines, _against_the_whole(edited)]


def workbench() -> None:
    """What the geologist waits for in the workbench's panel, on the Alps DEM with 20 units and 5 bodies."""
    print("  Until gravity and heights are painted; until the geoid is. CPU seconds are in brackets.")
    with tempfile.TemporaryDirectory() as cache:
        lines, memory = in_new_process(partial(_session, cache))
    for line in lines:
        report(*line)
    report("peak memory", f"{memory:.2f} GB")
