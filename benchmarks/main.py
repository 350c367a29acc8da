"""Run the benchmarks. Times mean little alone: read the ratios to the peers of the same run."""

import argparse
import os
from importlib import import_module

from ..core.runtime import thread_count
from .measure import SHARED

BENCHMARKS = (
    "assess",
    "heights",
    "responsiveness",
    "accuracy",
    "unseen",
    "density",
    "rocks",
    "levelling",
    "models",
    "builtin",
    "geoid",
    "lakes",
    "kivu",
    "scale",
    "bouguer",
    "workbench",
    "sheets",
    "checks",
    "raster_conversion",
)
ON_REQUEST = (
    "speed",
    "country",
    "fuzz",
    "density_from_gravity",
    "hybrid",
    "closed_loop",
    "station_loop",
    "colorado",
    "sigmas",
    "covariance_cut",
    "sensitivity",
    "examples",
    "sections",
    "limits",
    "faults",
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument(
        "names",
        nargs="*",
        metavar="NAME",
        help=f"any of {', '.join(BENCHMARKS)} (the default), or of {', '.join(ON_REQUEST)}",
    )
    names = parser.parse_args().names or BENCHMARKS
    if unknown := set(names) - {*BENCHMARKS, *ON_REQUEST}:
        parser.error(f"no benchmark is named {', '.join(unknown)}")
    if not SHARED.is_dir():
        parser.error(f"the reference data are not in {SHARED}; set ORTHOGEOID_SHARED to their folder")
    # The peers' threads get the same cores as ours.
    os.environ["NUMBA_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = str(thread_count())
    # No run may profit from an earlier one, unless a benchmark sets out to show that.
    os.environ["ORTHOGEOID_CACHE_MB"] = "0"
    print(f"{thread_count()} threads")
    for name in names:
        module = import_module(f".{name}", __package__)
        print(f"\n{name}: {module.__doc__}", flush=True)
        module.run()


if __name__ == "__main__":
    main()
