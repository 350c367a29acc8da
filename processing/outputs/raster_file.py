"""A raster output that the core writes itself, since it is never in memory whole."""

from __future__ import annotations

from ..algorithm import Run
from . import contents
from .presentation import Look
from .provenance import choices, provenance
from .styling import save_raster_style, style_on_load


class RasterFile:
    """The core writes to ``draft``, with the ``tags``."""

    def __init__(self, run: Run, parameter: str) -> None:
        self._run, self._target = run, str(run.get("OutputLayer", parameter))
        self.draft = run.draft(self._target)
        self.tags = provenance(run) | {contents.CHOICES_TAG: contents.as_tag(choices(run))}

    def finish(self, band: str, look: Look | None = None) -> str:
        """Give the file, whose one band is in metres, its style and metadata. Returns where it will be."""
        self._record_again()
        save_raster_style(self._run, self.draft, band, look, {band: "m"})
        style_on_load(self._run, self._target, look, {band: "m"})
        return self._target

    def _record_again(self) -> None:
        """With what the job chose, and the doubts that it raised."""
        record = provenance(self._run)

        def job() -> None:
            import rasterio

            with rasterio.open(self.draft, "r+") as raster:
                raster.update_tags(**record)

        self._run.compute(job, 0, 0)
