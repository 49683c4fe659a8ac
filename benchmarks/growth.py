"""How time, memory and the slowest insertion grow with the size of a document.

Each Delaunay graph is built twice, side by side, and the better time of each call counts. The
engine and the collector do the same in both, so their pauses come at the same insertion; those of
a shared machine do not.
"""

import argparse
from concurrent.futures import ThreadPoolExecutor
from statistics import fmean

import graphs
import ours
from timing import in_fresh_process

HEADER = """\
| vertices | mean `add_edge` | the slowest | memory for an edge | one `add_edges` | its memory |
|--:|--:|--:|--:|--:|--:|"""


def twice(measure, workload):
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(in_fresh_process, [measure] * 2, [workload] * 2))


def row(workload):
    builds, loads = twice(ours.building, workload), twice(ours.loading, workload)
    times = list(map(min, *(build["times"] for build in builds)))
    cells = [
        f"{workload.size:,}",
        f"{fmean(times) * 1e6:.0f} µs",
        f"{max(times) * 1e3:.1f} ms",
        f"{builds[0]['memory']:,.0f} bytes",
        f"{min(load['seconds'] for load in loads):.1f} s",
        f"{loads[0]['memory']:,.0f} bytes",
    ]
    return f"| {' | '.join(cells)} |"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", type=int, nargs="*", default=[10_000, 100_000, 1_000_000])
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    print(HEADER)
    for size in args.sizes:
        print(row(graphs.delaunay(size, args.seed)), flush=True)


if __name__ == "__main__":
    main()
