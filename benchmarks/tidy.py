"""Lays out 80 x 40 boxes with `drawing.tidy`, OGDF and Graphviz, and prints a Markdown table.

OGDF is its PlanarizationLayout as it comes. `dot` and `neato` route polylines round the boxes, and
`neato` first moves the boxes apart; `plain neato` does neither. tidy_judge.py defines the columns.
The exit status is not zero only if `tidy` failed.
"""

import argparse
import sys
from pathlib import Path

import tidy_graphs
from tidy_judge import judge
from tidy_layouts import LAYOUTS, WORKERS, is_installed

from replanar import ReplanarError

HEADER = (
    "| graph | layout | crossings | lines through boxes | overlaps | area | bends | time |\n"
    "|---|---|--:|--:|--:|--:|--:|--:|"
)
QUICK = {"roads": (30,), "complete": (6,)}


def _arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("files", type=Path, nargs="*", metavar="FILE", help="graph files to lay out as well")
    add("--quick", action="store_true", help="generate only two small graphs")
    add("--largest", type=int, metavar="N", help="generate no graph with more vertices")
    add("--layouts", nargs="+", choices=LAYOUTS, default=list(LAYOUTS), help="all by default")
    add("--limit", type=float, default=20, metavar="SECONDS", help="for a peer; 20 by default")
    args = parser.parse_args()
    args.read = []
    for path in args.files:
        try:
            args.read.append((path.stem, [tidy_graphs.read(path)]))
        except (OSError, ValueError, ReplanarError) as error:
            parser.error(f"cannot lay out {path}: {error}")
    return args


def _generated(args):
    full = {family: sizes for family, (_, sizes) in tidy_graphs.FAMILIES.items()}
    for family, sizes in (QUICK if args.quick else full).items():
        wanted = [size for size in sizes if args.largest is None or size <= args.largest]
        yield family, [tidy_graphs.generated(family, size) for size in wanted]


def _figures(edges, drawing):
    verdict = judge(edges, drawing.centres, drawing.waypoints)
    counts = [f"{count:,}" for count in (verdict.crossings, verdict.through, verdict.overlaps)]
    return [*counts, f"{verdict.area:,.1f}", f"{verdict.bends:.2f}", f"{drawing.seconds:.2f} s"]


def rows(family, graphs, layouts, limit):
    """A peer that runs out of time on one graph is spared the larger ones of the family."""
    too_slow = set()
    for size, edges in graphs:
        title = f"{family}, {size:,} vertices, {len(edges):,} edges"
        for name in layouts:
            cells = [""] * 5 + ["not tried"]
            allowed = None if name == "tidy" else limit
            try:
                if name not in too_slow:
                    cells = _figures(edges, LAYOUTS[name](size, edges, allowed))
            except TimeoutError:
                too_slow.add(name)
                cells[-1] = f"over {limit:g} s"
            except ChildProcessError as error:
                print(f"{name} failed on {family}: {error}", file=sys.stderr)
                if name == "tidy":
                    sys.exit(1)
                cells[-1] = "failed"
            yield f"| {' | '.join([title, name, *cells])} |"
            title = ""


def main():
    args = _arguments()
    layouts = [name for name in args.layouts if is_installed(name)]
    if missing := [name for name in args.layouts if name not in layouts]:
        print(f"Skipped, since not installed: {', '.join(missing)}.\n")
    print("Area is in boxes for each vertex, bends are for each edge, and time is processor time.")
    print(f"\n{HEADER}", flush=True)
    try:
        for family, graphs in *_generated(args), *args.read:
            for row in rows(family, graphs, layouts, args.limit):
                print(row, flush=True)
    finally:
        for worker in WORKERS.values():
            worker.stop()


if __name__ == "__main__":
    main()
