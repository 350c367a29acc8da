"""What a report says of the run behind a result: which heights and which model, and how to repeat it."""

from __future__ import annotations

import platform
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module

from ...geoid import Congruency
from ...reference import WORDS
from ...runtime import Message, joined
from .page import Page

_SYSTEMS = WORDS | {
    "helmert": Message("system", "Helmert orthometric heights"),
    "orthometric": Message("system", "orthometric heights with no stated kind"),
}
_UNSTATED = Message("system", "levelled heights")
_LIBRARIES = ("numpy", "scipy", "numba", "rasterio", "pyproj")


@dataclass(frozen=True, eq=False, kw_only=True)
class ReportContext:
    """What a report should say that its result does not hold. All of it may be left out.

    Attributes:
        height_field: The name of the column that the levelled heights are from.
        height_system: Their system, as ``convert_heights`` names it, or "orthometric" if the kind is unknown.
        ellipsoidal_field: The name of the column of the GNSS heights.
        difference_field: That of the column of their difference, if that was given in their place.
        byline: A line under the title, such as the date and the software.
        doubts: Warnings on the inputs, which stand before everything else.
        remarks: What the status of every row says, beside its own remarks.
        inputs: The name, the label and the value of each parameter.
        credits: The notices that the producers of the inputs ask for.
    """

    height_field: str = ""
    height_system: str = ""
    ellipsoidal_field: str = ""
    difference_field: str = ""
    byline: str = ""
    doubts: Sequence[Message] = ()
    remarks: Sequence[Message] = ()
    inputs: Sequence[tuple[str, str, str]] = ()
    credits: Sequence[str] = ()


NO_CONTEXT = ReportContext()


def opened_page(page: Page, context: ReportContext) -> Page:
    """With the byline and the doubts."""
    if context.byline:
        page.byline(context.byline)
    if context.doubts:
        page.heading(Message("heading", "Check the inputs before you use these results"))
        page.items(context.doubts, "alarms")
    return page


def other_notes(notes: Sequence[Message], context: ReportContext) -> list[Message]:
    return [note for note in notes if note not in context.doubts]


def heights_named(context: ReportContext) -> Message:
    system = _SYSTEMS.get(context.height_system, _UNSTATED)
    if not context.height_field:
        return system
    return Message("in_field", "{heights} (field '{field}')", heights=system, field=context.height_field)


def model_named(result: Congruency) -> Message:
    model = result.by_model[0][0]
    if model.kind == "geoid":
        return Message("the_geoid", "the geoid '{name}'", name=model.grid.name)
    return Message("the_quasigeoid", "the quasigeoid '{name}'", name=model.grid.name)


def gnss_named(context: ReportContext) -> Message:
    gnss = Message("gnss_heights", "GNSS heights")
    if context.difference_field:
        return Message("difference_in_field", "GNSS heights (difference in '{field}')", field=context.difference_field)
    if context.ellipsoidal_field:
        return Message("in_field", "{heights} (field '{field}')", heights=gnss, field=context.ellipsoidal_field)
    return gnss


def comparison_caption(result: Congruency, context: ReportContext) -> Message:
    return Message(
        "caption",
        "Compared: {gnss}, {heights}, and {model}.",
        gnss=gnss_named(context),
        heights=heights_named(context),
        model=model_named(result),
    )


def add_sea_level(page: Page, result: Congruency) -> None:
    if result.w0 is None:
        return
    page.paragraph(
        Message(
            "paragraph",
            "The model's sea level has the potential W0 = {w0:.2f} m²/s², and its heights are above GRS80.",
            w0=result.w0,
        )
    )


def add_record(page: Page, context: ReportContext, settings: Mapping[str, str]) -> None:
    page.heading(Message("heading", "How to repeat this"))
    if context.inputs:
        header = [Message("column", "Input"), Message("column", "Value"), Message("column", "Name in scripts")]
        page.table(
            header,
            [[label, value, name] for name, label, value in context.inputs],
            Message("caption", "All other parameters have their defaults."),
        )
    if settings:
        rows = [[name.replace("_", " "), value] for name, value in settings.items()]
        page.table([Message("column", "Setting"), Message("column", "Value")], rows)
    page.paragraph(Message("paragraph", "Software: {versions}.", versions=joined(_versions(), ", ")))
    if context.credits:
        page.heading(Message("heading", "Credits"))
        page.items(context.credits)


def _versions() -> list[str]:
    modules = {name: import_module(name) for name in _LIBRARIES}
    return [
        f"Python {platform.python_version()}",
        *(f"{name} {module.__version__}" for name, module in modules.items()),
        f"GDAL {modules['rasterio'].__gdal_version__}",
        f"PROJ {modules['pyproj'].proj_version_str}",
    ]
