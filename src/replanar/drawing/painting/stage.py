"""What is seen of a document with sizes in one layout."""

from typing import Self

from attrs import frozen

from replanar import Id
from replanar.drawing.looks import Look
from replanar.drawing.painting import discs, groups, tearing
from replanar.drawing.painting.figures import Figure
from replanar.drawing.painting.trimming import trimmed, trimmed_loop
from replanar.drawing.routes import Polyline
from replanar.drawing.sketch import Sketch

_PLAIN = Look()


@frozen
class Stage:
    sketch: Sketch
    figures: dict[Id, Figure]  # of the vertices that are seen
    members: groups.Members
    hosts: dict[Id, Id]  # of those that are not
    lines: dict[Id, Polyline]  # empty for an edge that is not seen

    @classmethod
    def of(cls, sketch: Sketch, positions: dict[Id, complex], routes: dict[Id, Polyline]) -> Self:
        sketch = tearing.fitted(sketch, positions)
        radius = discs.DISC if discs.hold_labels(sketch) else discs.DOT
        figures = groups.figures_at(sketch, positions, radius)
        hosts = groups.tucked_away(sketch, figures)
        figures = {vertex: figure for vertex, figure in figures.items() if vertex not in hosts}
        lines: dict[Id, Polyline] = {}
        for edge, ends in sketch.ends.items():
            u, v = (hosts.get(end, end) for end in ends)
            source, target = figures[u], figures[v]
            if (u, v) != ends:
                lines[edge] = (
                    [] if u == v else trimmed([source.centre, target.centre], source, target)
                )
            elif u == v:
                lines[edge] = trimmed_loop(routes[edge], source)
            else:
                lines[edge] = trimmed(routes[edge], source, target)
        return cls(sketch, figures, groups.held(sketch, figures), hosts, lines)

    def look(self, vertex: Id) -> Look:
        return self.sketch.looks.get(vertex, _PLAIN)
