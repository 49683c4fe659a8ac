"""A tour of replanar on the land borders of South America.

Run `python examples/tour.py FOLDER`. It leaves borders.journal and borders.html there, in place
of those from an earlier tour.
"""

import argparse
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path
from textwrap import fill

from replanar import Editor, NotPlanarError

REPLANAR = (sys.executable, "-m", "replanar")
BORDERS = {
    "Brazil": "Argentina, Bolivia, Colombia, French Guiana, Guyana, Paraguay, Peru, Suriname, "
    "Uruguay, Venezuela",
    "Argentina": "Bolivia, Chile, Paraguay, Uruguay",
    "Bolivia": "Chile, Paraguay, Peru",
    "Peru": "Chile, Colombia, Ecuador",
    "Colombia": "Ecuador, Venezuela",
    "Guyana": "Suriname, Venezuela",
    "Suriname": "French Guiana",
}


def say(text):
    print(fill(text, 88, initial_indent="   ", subsequent_indent="   ", break_on_hyphens=False))


def build(doc):
    print("1. Draw the map of South America, one commit for each border.")
    with doc.transaction("Borders have no direction"):
        doc.set_attrs({"directed": False})
    for country, neighbours in BORDERS.items():
        for neighbour in neighbours.split(", "):
            with doc.transaction(f"{country} borders {neighbour}"):
                doc.add_edges([(country, neighbour)])
    graph = doc.graph
    kinds = Counter(node.kind for node in doc.connectivity.spqr_tree(graph.edges()[0]))
    say(f"{graph.number_of_vertices()} territories, {graph.number_of_edges()} borders.")
    say(f"The SPQR tree has {kinds['S']} S, {kinds['P']} P and {kinds['R']} R nodes.")
    separator = " or ".join(doc.connectivity.separator("Ecuador", "Chile"))
    say(f"Every road from Ecuador to Chile passes through {separator}.")


def refuse_a_crossing(doc):
    print("\n2. Could Paraguay border Chile, with every other border kept?")
    try:
        doc.add_edge("Paraguay", "Chile", keep_planar=True)
    except NotPlanarError as refusal:
        borders = ("-".join(doc.graph.endpoints(edge)) for edge in refusal.obstruction)
        say(f"Refused: {refusal}. These borders are in the way:")
        say(f"{', '.join(borders)}.")


def cause_a_flip(doc):
    # Uruguay can be drawn on either side of the border between Argentina and Brazil.
    other = next(v for v in ("Paraguay", "Chile") if doc.embedding.flips_for("Uruguay", v))
    print(f"\n3. Could Uruguay border {other}?")
    with doc.transaction(f"What if Uruguay bordered {other}?"):
        doc.add_edge("Uruguay", other, keep_planar=True)
    commit = doc.history.last
    say("Yes, once the drawing is flipped:")
    for flip in commit.flips:
        say(f"- a {flip.kind} at {' and '.join(flip.vertices)}")
    say(f"The journal records this commit as {len(commit.events)} events.")


def replay(journal, digest):
    print("\n4. Close the journal, and replay its events from the start.")
    with Editor.replay(journal) as doc:
        commits = doc.refresh()
        say(f"{commits} commits give {compared(doc, digest)}.")


def undo(journal, digest):
    print("\n5. Open it again, and undo the imagined border.")
    with Editor.open(journal) as doc:
        doc.undo()
        say(
            f"The graph, the embedding and the trees are as before step 3: {compared(doc, digest)}."
        )


def compared(doc, digest):
    if doc.digest() != digest:
        sys.exit(f"expected the digest {digest}, found {doc.digest()}")
    return f"the same digest, {digest[:12]}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", default=Path("demo"))
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    journal, page = folder / "borders.journal", folder / "borders.html"
    journal.unlink(missing_ok=True)

    with Editor.open(journal) as doc:
        build(doc)
        real = doc.digest()
        refuse_a_crossing(doc)
        cause_a_flip(doc)
        imagined = doc.digest()
    replay(journal, imagined)
    undo(journal, real)

    command = [*REPLANAR, "replay", journal, "--html", page, "--overwrite"]
    if status := subprocess.call(command, stdout=subprocess.DEVNULL):
        sys.exit(status)  # the command has said why
    program = os.path.relpath(Path(sys.executable).with_name("replanar"))
    print(f"\nExplore the journal: {program} log {journal} (or info, or verify)")
    print(f"Step through it in a browser: {page.resolve().as_uri()}")
    if subprocess.check_output([*REPLANAR, "--version"], text=True).endswith("(interpreted)\n"):
        print("\nThis ran interpreted. With a C compiler, the engine is several times faster:")
        print('`make install` builds it in .venv, and `pip install ".[all]"` in your environment.')


if __name__ == "__main__":
    main()
