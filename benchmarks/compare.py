"""Runs replanar and its peers side by side and prints a Markdown table.

docs/performance.md gives the method. The exit status is not zero only if a measurement failed or
gave a wrong answer.
"""

import argparse
import os
import platform
import re
import sys
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import ours
import plot
from rows import ROWS, Settings
from table import HEADER

FULL = {"sizes": (1_000, 10_000, 100_000), "series": 500, "edits": 20_000}
QUICK = {"sizes": (1_000, 4_096), "series": 80, "edits": 2_000}
PEERS = ("rustworkx", "ogdf-wheel", "loro", "networkx")


def _sizes(text):
    sizes = tuple(sorted(int(size) for size in text.split(",")))
    if sizes[0] < 10:
        raise argparse.ArgumentTypeError("a graph needs at least 10 vertices")
    return sizes


def _arguments():
    names = [*ROWS, "plot"]
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(names)}; all by default")
    add("--quick", action="store_true", help="small graphs and few repetitions")
    add("--sizes", type=_sizes, metavar="N,N", help="numbers of vertices")
    add("--roads", type=Path, nargs="+", default=[], metavar="FILE", help="road networks")
    add("--seed", type=int, default=0)
    add("--folder", type=Path, default=Path("build"), help="where journals go; on a real disk")
    add("--plot", type=Path, metavar="FILE", help="default: worst-edit.png in the folder")
    args = parser.parse_args()
    if unknown := [name for name in args.rows if name not in names]:
        parser.error(f"there is no row {unknown[0]}; the rows are {', '.join(names)}")
    if missing := [path for path in args.roads if not path.is_file()]:
        parser.error(f"there is no file {missing[0]}")
    args.rows = [name for name in names if name in args.rows or not args.rows]
    return args


def _processor():
    listing = Path("/proc/cpuinfo")
    model = listing.exists() and re.search(r"model name\s*: (.*)", listing.read_text())
    return model[1] if model else platform.processor() or platform.machine()


def _setting():
    try:
        peers = ", ".join(f"{name} {version(name)}" for name in PEERS)
    except PackageNotFoundError as error:
        sys.exit(f'{error.name} is missing: run `make bench`, or `pip install ".[bench]"`')
    return (
        f"{_processor()}, {os.cpu_count()} cores, {platform.system()}, "
        f"{platform.python_implementation()} {platform.python_version()}; "
        f"replanar {'compiled' if ours.is_compiled() else 'interpreted'}; {peers}."
    )


def main():
    args = _arguments()
    scale = (QUICK if args.quick else FULL) | ({"sizes": args.sizes} if args.sizes else {})
    settings = Settings(**scale, seed=args.seed, roads=tuple(args.roads), folder=args.folder)
    args.folder.mkdir(parents=True, exist_ok=True)
    if not args.roads and {"roads", "crossings"} & set(args.rows):
        print("The rows on road networks need --roads FILE...\n", file=sys.stderr)
    print(_setting(), flush=True)
    if names := [name for name in args.rows if name in ROWS]:
        print(f"\n{HEADER}", flush=True)
        for name in names:
            for row in ROWS[name](settings):
                print(row, flush=True)
    if "plot" in args.rows:
        path = args.plot or args.folder / "worst-edit.png"
        plot.draw(plot.measure(max(settings.sizes), args.seed), path)
        print(f"\nThe plot of the worst insertion is in {path}.")


if __name__ == "__main__":
    main()
