import os
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SHARED = Path(os.environ.get("ORTHOGEOID_SHARED", ROOT.parent / "shared"))
"""The reference data, which lie beside the checkout and are not part of it."""
