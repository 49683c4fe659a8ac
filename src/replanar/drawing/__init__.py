"""Pictures of a document: crossing-free layouts, SVG, and its BC and SPQR trees.

Read `sketch` first, the copy of a document from which a graph is drawn, then `layouts` and `svg`.

- `layouts` says where things go. `completion` takes in the crossing edges that fit, `bends` makes
  each component a simple `plane` graph, and `placement` positions it: `tutte` or
  `schnyder` starts, and `relax` spreads it out. `arrangement` moves the components apart, and
  `curves` and `routes` shape the edges.
- `relax` lowers `stress` and a `barrier` in the gaps that `facing` and `boxes` find. `matrices`
  solves its systems.
- `picture` is the document as stored, and `tidying` lays it out afresh. `untangling` decides
  which a sheet needs, and `redrawing` makes a step of that.
- `stored` keeps a layout in a document's attributes, and `pointing` finds the corner at a point.
- `svg` makes a picture of a layout, by `painting` it. `labels` breaks and measures text, and
  `looks` says how a box shows it.
- `trees` makes a chart of the BC or SPQR trees, which `cards` paints.
- `attributes` reads positions and sizes, `geometry` has the arithmetic, `shelves` packs
  rectangles, and `markup` has the SVG elements and the colours.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

if missing := [n for n in ("numpy", "scipy", "shapely", "threadpoolctl") if find_spec(n) is None]:
    raise ModuleNotFoundError(
        f"drawing needs {' and '.join(missing)}: install replanar with its extra 'all',"
        f" or run: pip install {' '.join(missing)}",
        name=missing[0],
    )

from replanar.drawing.layouts import Layout, layout
from replanar.drawing.markup import Svg
from replanar.drawing.pointing import corner_towards
from replanar.drawing.stored import store_layout, stored_layout
from replanar.drawing.svg import to_svg
from replanar.drawing.trees import bc_tree_svg, spqr_tree_svg

if TYPE_CHECKING:
    from replanar.drawing.picture.picture import Picture
    from replanar.drawing.redrawing import tidy

# These bring in much of scipy, which takes longer than drawing a small graph does.
_ON_DEMAND = {"Picture": "picture.picture", "tidy": "redrawing"}

__all__ = [
    "Layout",
    "Picture",
    "Svg",
    "bc_tree_svg",
    "corner_towards",
    "layout",
    "spqr_tree_svg",
    "store_layout",
    "stored_layout",
    "tidy",
    "to_svg",
]


def __getattr__(name: str) -> object:
    if name not in _ON_DEMAND:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_ON_DEMAND[name]}"), name)


def __dir__() -> list[str]:
    return [*globals(), *_ON_DEMAND]
