"""What a new journal starts with. An edge from Gas to Bakery would not fit."""

from replanar import Editor, drawing

from .attributes import Box
from .commands import NEW_SIZE

ROWS = [
    ["Well", "Pump", "Filter", None],
    [None, None, "Water", None],
    ["Mill", "Gas", "School", "Bakery"],
    [None, None, "Power", "Turbine"],
]
SUPPLIES = {
    "Water": ["Mill", "School", "Bakery"],
    "Power": ["Mill", "School", "Bakery"],
    "Gas": ["Mill", "School"],
    "Well": ["Pump"],
    "Pump": ["Filter", "Water"],
    "Filter": ["Water"],
    "Turbine": ["Power"],
}


def add_sample(doc: Editor) -> None:
    with doc.transaction("Start with a sample"):
        for row, names in enumerate(ROWS):
            for column, name in enumerate(names):
                if name:
                    doc.add_vertex(name, attrs=Box(170 * column, 130 * row, *NEW_SIZE)._asdict())
        doc.add_edges((source, target) for source in SUPPLIES for target in SUPPLIES[source])
        if doc.policy != "canonical":
            drawing.Picture(doc).adopt()
