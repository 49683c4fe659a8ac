"""`drawing.tidy` and its peers, each in a process of its own.

A layout takes a number of vertices, the edges and a time limit, and returns a Drawing. It raises
TimeoutError if it runs out of time, and ChildProcessError if it fails.
"""

import json
import multiprocessing
import os
import shutil
import subprocess
import time
from functools import partial
from importlib.util import find_spec
from typing import NamedTuple

from tidy_judge import HEIGHT, WIDTH

POINTS_PER_INCH = 72


class Drawing(NamedTuple):
    centres: list
    waypoints: list  # for each edge, the points between the centres of its ends
    seconds: float  # processor time


def _output(command, text, limit):
    try:
        done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=limit)
    except subprocess.TimeoutExpired:
        raise TimeoutError from None
    if done.returncode:
        raise ChildProcessError(done.stderr)
    return done.stdout


def _time_of_children():
    times = os.times()
    return times.children_user + times.children_system


def _graphviz(command, size, edges, limit):
    box = f"width={WIDTH / POINTS_PER_INCH} height={HEIGHT / POINTS_PER_INCH}"
    statements = [
        f'node [shape=box fixedsize=true label="" {box}]',
        *map(str, range(size)),
        *(f"{u} -- {v} [id={index}]" for index, (u, v) in enumerate(edges)),
    ]
    start = _time_of_children()
    answer = _output([*command, "-Tjson0"], f"graph {{ {'; '.join(statements)} }}", limit)
    seconds = _time_of_children() - start

    def point(text):
        return tuple(map(float, text.split(",")))

    graph = json.loads(answer)
    centres = [point(node["pos"]) for node in graph["objects"]]
    # A polyline comes as Bézier curves that are straight, so their ends say it all.
    curves = {int(edge["id"]): edge["pos"].split()[::3] for edge in graph["edges"]}
    return Drawing(centres, [list(map(point, curves[i])) for i in range(len(edges))], seconds)


def _tidy(size, edges):
    from replanar import Editor, drawing

    doc = Editor("stable")
    with doc.transaction():
        for vertex in range(size):
            doc.add_vertex(vertex, attrs={"width": WIDTH, "height": HEIGHT})
        ids = doc.add_edges(edges)
    start = time.process_time()
    drawing.tidy(doc)
    seconds = time.process_time() - start
    shown = drawing.stored_layout(doc)
    centres = [shown.positions[vertex] for vertex in range(size)]
    return Drawing(centres, [shown.routes[edge][1:-1] for edge in ids], seconds)


def _ogdf(size, edges):
    from ogdf_python import cppinclude, ogdf

    cppinclude("ogdf/planarity/PlanarizationLayout.h")
    graph = ogdf.Graph()
    nodes = [graph.newNode() for _ in range(size)]
    lines = [graph.newEdge(nodes[u], nodes[v]) for u, v in edges]
    kinds = ogdf.GraphAttributes
    shown = kinds(graph, kinds.nodeGraphics | kinds.edgeGraphics)
    shown.setAllWidth(WIDTH)
    shown.setAllHeight(HEIGHT)
    start = time.process_time()
    ogdf.PlanarizationLayout().call(shown)
    seconds = time.process_time() - start
    centres = [(shown.x[node], shown.y[node]) for node in nodes]
    waypoints = [[(point.m_x, point.m_y) for point in shown.bends[line]] for line in lines]
    return Drawing(centres, waypoints, seconds)


def _serve(layout, pipe):
    layout(4, [(u, v) for u in range(4) for v in range(u)])  # loads libraries, compiles bindings
    pipe.send("ready")
    while True:
        pipe.send(layout(*pipe.recv()))


class _Worker:
    """A layout in a process that is kept for the next graph, since OGDF takes seconds to load."""

    def __init__(self, layout):
        self._layout, self._process, self._pipe = layout, None, None

    def __call__(self, size, edges, limit):
        try:
            if self._process is None:
                self._start()
            self._pipe.send((size, edges))
            if self._pipe.poll(limit):
                return self._pipe.recv()
            error = TimeoutError()
        except (EOFError, ConnectionError):
            error = ChildProcessError("its process ended")
        self.stop()
        raise error

    def _start(self):
        context = multiprocessing.get_context("spawn")
        self._pipe, far_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(self._layout, far_end), daemon=True)
        self._process.start()
        far_end.close()
        self._pipe.recv()

    def stop(self):
        if self._process is not None:
            self._process.kill()
            self._process.join()
            self._pipe.close()
            self._process = None


WORKERS = {"tidy": _Worker(_tidy), "OGDF": _Worker(_ogdf)}
LAYOUTS = {
    **WORKERS,
    "dot": partial(_graphviz, ["dot", "-Gsplines=polyline"]),
    "neato": partial(_graphviz, ["neato", "-Goverlap=false", "-Gsep=+10", "-Gsplines=polyline"]),
    "plain neato": partial(_graphviz, ["neato"]),
}


def is_installed(name):
    if name in WORKERS:
        return name == "tidy" or find_spec("ogdf_python") is not None
    return shutil.which(name.split()[-1]) is not None
