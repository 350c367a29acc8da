"""OrthoGeoid: rigorous heights from DEMs, density and gravity.

QGIS loads the plugin through ``classFactory``. Scripts use ``orthogeoid.core``, which needs no QGIS.
"""

import sys
from typing import Any


def classFactory(iface: Any) -> Any:
    if sys.version_info < (3, 10):  # noqa: UP036
        raise RuntimeError("OrthoGeoid needs Python 3.10 or later, and this QGIS has an older one. Update QGIS.")
    from .plugin import OrthoGeoidPlugin

    return OrthoGeoidPlugin(iface)
