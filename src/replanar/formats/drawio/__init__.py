"""draw.io diagrams: plain, compressed, or inside an exported picture.

Read `cells` first: it says what one cell means and how to change it. `reader` makes a diagram of
the cells that `envelopes` unpacks, with the labels that `placeholders` fills. `writer` shares a
diagram out among the pages, `page` puts one together from its `stack` and its `layers`, and
`items` writes one vertex or edge. `losses` names what only this format can show.

`routing` says which line draw.io draws for a connector, from its entries in `styles`, the `shapes`
at its ends, and `orthogonal`. `connectors` goes the other way, from a line to a style.
"""

from replanar.formats.drawio.envelopes import out_of_png
from replanar.formats.drawio.losses import report_left_behind
from replanar.formats.drawio.reader import parse
from replanar.formats.drawio.writer import drawn_lines, render

__all__ = ["drawn_lines", "out_of_png", "parse", "render", "report_left_behind"]
