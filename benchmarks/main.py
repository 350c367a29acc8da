"""Run the benchmarks. Times mean little alone: read the ratios to the peers of the same run."""

import argparse
import os
from importlib import import_module

from ..core.runtime import thread_count
from .data import SHARED

BENCHMARKS = {
    "accuracy": "heights",
    "heights": "heights",
    "scale": "heights",
    "assess": "surveying",
    "levelling": "surveying",
    "raster_conversion": "surveying",
    "models": "models",
    "builtin": "builtin",
    "bouguer": "gravity",
    "lakes": "gravity",
    "kivu": "gravity",
    "geoid": "geoid",
    "country": "geoid",
    "hybrid": "geoid",
    "density": "density",
    "examples": "density",
    "rocks": "density",
    "density_from_gravity": "inversion",
    "workbench": "workbench",
    "responsiveness": "responsiveness",
    "sheets": "maps",
}
"""The module that has the function of each name. It is imported only when needed, since some load QGIS or a peer."""

ON_REQUEST = ("country", "hybrid", "examples", "density_from_gravity")
"""These are long, or write files, so they run only when named."""


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument(
        "names",
        nargs="*",
        metavar="NAME",
        help=f"any of {', '.join(BENCHMARKS)}; by default all but {', '.join(ON_REQUEST)}",
    )
    names = parser.parse_args().names or [name for name in BENCHMARKS if name not in ON_REQUEST]
    if unknown := set(names) - set(BENCHMARKS):
        parser.error(f"no benchmark is named {', '.join(unknown)}")
    if not SHARED.is_dir():
        parser.error(f"the reference data are not in {SHARED}; set ORTHOGEOID_SHARED to their folder")
    # The peers' threads get the same cores as ours.
    os.environ["NUMBA_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = str(thread_count())
    # No run may profit from an earlier one.
    os.environ["ORTHOGEOID_CACHE_MB"] = "0"
    print(f"{thread_count()} threads")
    for name in names:
        benchmark = getattr(import_module(f".{BENCHMARKS[name]}", __package__), name)
        print(f"\n{name}: {benchmark.__doc__}", flush=True)
        benchmark()


if __name__ == "__main__":
    main()
