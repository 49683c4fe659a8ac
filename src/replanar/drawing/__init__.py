"""Pictures of a document: crossing-free layouts, SVG, and its BC and SPQR trees."""

from importlib.util import find_spec

if missing := [name for name in ("numpy", "threadpoolctl") if find_spec(name) is None]:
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

__all__ = [
    "Layout",
    "Svg",
    "bc_tree_svg",
    "corner_towards",
    "layout",
    "spqr_tree_svg",
    "store_layout",
    "stored_layout",
    "to_svg",
]
