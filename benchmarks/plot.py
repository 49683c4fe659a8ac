"""The worst insertion against the size of the graph, on each hard family."""

from collections import defaultdict

import graphs
import ours
import peers
from timing import in_fresh_process

PROBES = 30
SMALLEST = 256
STYLES = {
    "replanar add_edge": {"color": "#0072b2", "marker": "o", "linewidth": 2.2},
    "OGDF DynamicSPQRTree": {"color": "#d55e00", "marker": "s"},
    "rustworkx.is_planar": {"color": "#666666", "marker": "^", "linestyle": "--"},
}
MEASURES = dict(
    zip(STYLES, (ours.worst_insertion, peers.ogdf_insertion, peers.rustworkx_test), strict=True)
)


def _each(measure, workloads):
    return [(workload.size, measure(workload)) for workload in workloads]


def measure(largest, seed):
    """(vertices, seconds) points by family, then by library."""
    sizes = [SMALLEST]
    while 4 * sizes[-1] <= largest:
        sizes.append(4 * sizes[-1])
    curves = defaultdict(dict)
    for family in graphs.HARD_FAMILIES:
        workloads = [graphs.hard(family, size, seed, PROBES) for size in sizes]
        for library, call in MEASURES.items():
            if family != "path" or call is not peers.ogdf_insertion:  # OGDF needs one block
                curves[family][library] = in_fresh_process(_each, call, workloads)
    return curves


def draw(curves, path):
    from matplotlib.figure import Figure
    from matplotlib.ticker import EngFormatter, NullLocator

    figure = Figure(figsize=(9, 5.6), layout="constrained")
    panels = figure.subplots(2, 3, sharex=True, sharey=True)
    lines = {}
    for panel, (family, by_library) in zip(panels.flat, curves.items(), strict=True):
        for library, points in by_library.items():
            sizes, seconds = zip(*points, strict=True)
            [lines[library]] = panel.loglog(sizes, seconds, markersize=4, **STYLES[library])
        panel.set_title(family, fontsize=11)
        panel.grid(color="#e4e4e4")
        panel.set_xscale("log", base=4)
        panel.xaxis.set_major_formatter("{x:,.0f}")
        panel.tick_params(labelsize=9)
        panel.xaxis.set_minor_locator(NullLocator())
        panel.yaxis.set_major_formatter(EngFormatter(unit="s"))
        panel.yaxis.set_minor_locator(NullLocator())
        panel.spines[["top", "right"]].set_visible(False)
    figure.supxlabel("vertices", fontsize=11)
    figure.supylabel("worst insertion", fontsize=11)
    handles = [lines[library] for library in STYLES]
    figure.legend(handles, STYLES, loc="outside upper center", ncols=3, frameon=False)
    figure.savefig(path, dpi=130)
