"""Rebuilds the graph in a journal with msgpack alone: python journal/read.py FILE

It prints JSON, and follows README.md in this folder. It refuses any damage, even a torn tail.
"""

import json
import sys
import zlib
from pathlib import Path

import msgpack

ADD_VERTEX, REMOVE_VERTEX, ADD_EDGE, REMOVE_EDGE = range(4)
ADD_ATTRIBUTE, REMOVE_ATTRIBUTE, CHANGE_ATTRIBUTE, PLACE, LIFT, REFLECT, SLIDE = range(4, 11)


def bodies(data):
    stream = msgpack.Unpacker(max_buffer_size=len(data))
    stream.feed(data)
    if stream.unpack() != "replanar journal":
        raise ValueError("not a journal")
    while (start := stream.tell()) < len(data):
        length, body_sum, head_sum, body = stream.unpack()
        head, packed = data[start : start + 12], data[start + 16 : start + 16 + length]
        if (zlib.crc32(head), zlib.crc32(packed)) != (head_sum, body_sum):
            raise ValueError(f"damage at offset {start}")
        yield body


class Document:
    """`vertices` and `edges` map serial numbers to dictionaries; `rings` holds the rotations."""

    def __init__(self, origin):
        self.attrs, self.vertices, self.edges, self.rings = {}, {}, {}, {}
        self.serials = {"vertex": {}, "edge": {}}
        if origin is not None:
            (self.attrs, vertices, edges, sources, targets), rotations, _ = msgpack.unpackb(origin)
            attrs = dict(vertices[4])
            for v, id, ring in zip(vertices[2], vertices[3], rotations, strict=True):
                self.apply(ADD_VERTEX, v, id, attrs.get(v, {}))
                self.rings[v] = ring
            attrs = dict(edges[4])
            for e, id, *ends in zip(edges[2], edges[3], sources, targets, strict=True):
                ends = [self.vertices[v]["id"] for v in ends]
                self.apply(ADD_EDGE, e, id, *ends, attrs.get(e, {}))

    def apply(self, code, *fields):
        if code == ADD_VERTEX:
            v, id, attrs = fields
            self.vertices[v], self.rings[v] = {"id": id, "attrs": attrs}, []
            self.serials["vertex"][id] = v
        elif code == ADD_EDGE:
            e, id, source, target, attrs = fields
            self.edges[e] = {"id": id, "source": source, "target": target, "attrs": attrs}
            self.serials["edge"][id] = e
        elif code in (REMOVE_VERTEX, REMOVE_EDGE):
            del (self.vertices if code == REMOVE_VERTEX else self.edges)[fields[0]]
        elif code in (ADD_ATTRIBUTE, REMOVE_ATTRIBUTE, CHANGE_ATTRIBUTE):
            owner, id, key, first, second = fields
            table = self.vertices if owner == "vertex" else self.edges
            attrs = self.attrs if id is None else table[self.serials[owner][id]]["attrs"]
            if code == REMOVE_ATTRIBUTE:
                del attrs[key]
            else:
                attrs[key] = first if code == ADD_ATTRIBUTE else second
        elif code == PLACE:
            for v, after in zip(self.ends(fields[0]), fields[1:3], strict=True):
                self.put(v, [fields[0]], after)
        elif code == LIFT:
            for v in self.ends(fields[0]):
                self.rings[v].remove(fields[0])
        elif code == REFLECT:
            self.reflect([run for run in (fields[:3], fields[3:]) if run[0] >= 0])
        elif code == SLIDE:
            for v, first, last, _, after in fields[:5], fields[5:]:
                if v >= 0:
                    self.put(v, self.take(v, first, last), after)

    def ends(self, e):
        return [self.serials["vertex"][self.edges[e][end]] for end in ("source", "target")]

    def take(self, v, first, last):
        """Removes a run. What followed it is then at the front of the ring."""
        at = self.rings[v].index(first)
        ring = self.rings[v][at:] + self.rings[v][:at]
        length = ring.index(last) + 1
        self.rings[v] = ring[length:]
        return ring[:length]

    def put(self, v, run, after):
        at = self.rings[v].index(after) + 1 if self.rings[v] else 0
        self.rings[v][at:at] = run

    def reflect(self, runs):
        seen, reached = {v for v, _, _ in runs}, []
        for v, first, last in runs:
            run = self.take(v, first, last)
            self.rings[v] += reversed(run)
            reached += run
        for e in reached:
            for v in set(self.ends(e)) - seen:
                seen.add(v)
                self.rings[v].reverse()
                reached += self.rings[v]

    def rotation(self, v):
        ring = self.rings[v]
        at = ring.index(min(ring)) if ring else 0
        return [self.edges[e]["id"] for e in ring[at:] + ring[:at]]


def read(data):
    header, *records = bodies(data)
    if header["format"] not in (1, 2):
        raise ValueError(f"format {header['format']}")
    edits = {record[1]: record for record in records if record[0] == 0}
    # The state is that of the last record's revision: apply the edits that lead to it.
    line, revision = [], records[-1][1] if records else 0
    while revision:
        line.append(edits[revision])
        revision = edits[revision][2]
    document = Document(header["origin"])
    for record in reversed(line):
        for events, _ in record[6]:
            for event in events:
                document.apply(*event)
    return {
        "attrs": document.attrs,
        "vertices": [
            {**vertex, "rotation": document.rotation(v)}
            for v, vertex in sorted(document.vertices.items())
        ],
        "edges": [edge for _, edge in sorted(document.edges.items())],
    }


if __name__ == "__main__":
    print(json.dumps(read(Path(sys.argv[1]).read_bytes()), indent=2, default=bytes.hex))
