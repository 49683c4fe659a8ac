"""Follows a document's events one at a time, to see that each does what it says."""

import rotations

from replanar.structure.state import State

# Each trial takes two hashes of the whole state, so a large commit gets only a sample.
TRIALS_IN_A_COMMIT = 24


class Shadow:
    """A second state that only events reach, and the embedding again as plain lists."""

    def __init__(self, policy):
        self.state = State.empty(policy)
        self.vertex_ids, self.edge_ids = {}, {}
        self.ends, self.rings = {}, {}

    def follow(self, events, rng):
        """Tries the inverse of an event of each kind, and of a sample of the others."""
        tried = set(rng.sample(range(len(events)), min(len(events), TRIALS_IN_A_COMMIT)))
        tried.update({type(event): at for at, event in enumerate(events)}.values())
        for at, event in enumerate(events):
            if at in tried:
                before = self.state.digest()
                self.state.apply(event)
                self.state.apply(event.inverse())
                assert self.state.digest() == before, f"the inverse of {event} does not undo it"
            self.state.apply(event)
            self._draw(event)

    def embedding(self):
        """By ids, from the meaning of the events alone."""
        return rotations.frozen(
            {self.vertex_ids[v]: [self.edge_ids[e] for e in ring] for v, ring in self.rings.items()}
        )

    def _draw(self, event):
        if event.kind == "add_vertex":
            self.vertex_ids[event.serial], self.rings[event.serial] = event.id, []
        elif event.kind == "remove_vertex":
            del self.vertex_ids[event.serial], self.rings[event.serial]
        elif event.kind == "add_edge":
            serials = {id: serial for serial, id in self.vertex_ids.items()}
            self.edge_ids[event.serial] = event.id
            self.ends[event.serial] = serials[event.source], serials[event.target]
        elif event.kind in ("place", "lift"):
            corners = event.after_at_source, event.after_at_target
            for v, after in zip(self.ends[event.edge], corners, strict=True):
                change = rotations.placed if event.kind == "place" else rotations.lifted
                self.rings[v] = change(self.rings[v], event.edge, after)
        elif event.kind in ("reflect", "slide"):
            self.rings = rotations.after_flip_event(self.ends, self.rings, event)
