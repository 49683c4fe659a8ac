"""A vertex on the outer face of a block has two *handles*, one towards each neighbour there.

    code     high bits        low bit
    -------  ---------------  ------------------
    handle   vertex or root   index, 0 or 1

Neither index means clockwise, so a block can be turned over without touching its vertices.
"""


def handle(vertex: int, index: int) -> int:
    return 2 * vertex + index


def vertex_of_handle(code: int) -> int:
    return code >> 1


def index_of_handle(code: int) -> int:
    return code & 1


def other_handle(code: int) -> int:
    return code ^ 1


def handle_count(vertex_count: int) -> int:
    return 2 * vertex_count
