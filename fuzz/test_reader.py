"""Feeds the reader damaged journals, and senseless ones with valid checksums.

Each must open as a sound document or be refused with a JournalError, and stay untouched if so.
"""

import tempfile
import tracemalloc
import warnings
from contextlib import suppress
from functools import cache
from pathlib import Path
from struct import pack
from zlib import crc32

import model
import msgpack
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from model.patches import entries

from replanar import ConflictError, Editor, JournalError, JournalWarning, Recovery, recover, verify
from replanar.events.trees import RIGID, TREE_EVENTS, Retype
from replanar.journal import frames
from replanar.journal.header import MAGIC

SAMPLES = sorted((Path(__file__).parents[1] / "journal" / "samples").glob("*.journal"))
WITH_LATER_FIELDS = [sample for sample in SAMPLES if sample.stem.endswith("-2")]
FIRST_LATER_FIELD = 7

numbers = st.integers(-2, 40) | st.sampled_from([2**31, 2**62, 2**64 - 1, -(2**63)])
values = st.recursive(
    st.none() | st.booleans() | numbers | st.floats() | st.text(max_size=3) | st.binary(max_size=3),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=2), inner),
    max_leaves=5,
) | st.sampled_from([msgpack.ExtType(1, b""), msgpack.Timestamp(0), {b"key": 1}, "vertex", "edge"])


def bodies_of(sample):
    """The header and the records, with the values packed inside them unpacked as 1-tuples."""
    reader = msgpack.Unpacker()
    reader.feed(sample.read_bytes())
    header, *records = [frame[3] for frame in list(reader)[1:]]
    if header["origin"]:
        graph, rotations, trees = msgpack.unpackb(header["origin"])
        header["origin"] = ([graph, rotations, (msgpack.unpackb(trees),)],)
    for record in records:
        for part in record[6]:
            part[1] = part[1] and (msgpack.unpackb(part[1]),)
    return [header, *records]


def journal_of(bodies):
    def packed(value):
        return msgpack.packb(value, strict_types=True, default=lambda boxed: packed(boxed[0]))

    return MAGIC + b"".join(frames.frame(packed(body)) for body in bodies)


def places(value):
    """Each (container, key) inside a value."""
    if isinstance(value, list | dict):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])
    elif type(value) is tuple:
        yield from places(value[0])


def use(doc):
    doc.check()
    doc.embedding.faces()
    for block in doc.connectivity.blocks():
        doc.connectivity.spqr_tree(block[0])
    assert all(revision.time for revision in doc.history.revisions())
    assert doc.history.last is None or doc.history.last.changes


def follow(doc):
    """Forged names that were let through would make the patches lie."""
    mirror = model.Mirror(doc.graph.as_patch())
    for commit in doc.follow():
        assert commit.changes
        assert commit.events is not None
        assert type(commit.meta) is dict
        mirror.apply(commit.patch)
    assert orders_and_ends(mirror.as_patch()) == orders_and_ends(doc.graph.as_patch())


def orders_and_ends(patch):
    return [(owner, id, new | {"attrs": None}) for owner, id, _, new in entries(patch)]


def read_every_way(data):
    """Returns the digest, or None if it is refused."""
    digest = None
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", JournalWarning)
        path, saved = Path(folder, "doc"), Path(folder, "saved")
        path.write_bytes(data)
        with suppress(JournalError):
            verify(path)
        with suppress(JournalError), Editor.replay(path) as doc:
            follow(doc)
        with suppress(JournalError):
            recover(path, saved)
        if saved.exists():
            with Editor.open(saved, read_only=True) as doc:
                use(doc)
        try:
            doc = Editor.open(path, sync=False)
        except JournalError:
            assert path.read_bytes() == data
            return None
        with doc:
            use(doc)
            digest = doc.digest()
            with suppress(JournalError):
                doc.history.diff(doc.history.revision, 0)
                if doc.history.can_undo:
                    with suppress(ConflictError):
                        doc.revert(doc.history.revision)
                doc.undo()
                doc.checkout(0)
    return digest


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_the_samples_survive_being_taken_apart(sample):
    assert journal_of(bodies_of(sample)) == sample.read_bytes()


def mutated(sample, rng, value, engine):
    """The start of a sample, with one thing changed near its end and the checksums made right."""
    bodies = bodies_of(sample)
    del bodies[rng.randrange(len(bodies)) + 1 :]
    if engine is not None:  # the trees are not read then, so a change there would test nothing
        bodies[0]["engine"] = engine
        for part in (part for record in bodies[1:] for part in record[6]):
            part[1] = b""
        if bodies[0]["origin"]:
            bodies[0]["origin"][0][2] = b""
    mangle(*rng.choice([place for body in bodies[-2:] for place in places(body)]), rng, value)
    return journal_of(bodies)


def with_later_fields_mutated(sample, rng, value):
    """Among all the events, `mutated` would seldom pick the names, the meta or `amends`."""
    bodies = bodies_of(sample)
    edits = [at for at in range(1, len(bodies)) if len(bodies[at]) > FIRST_LATER_FIELD]
    at = rng.choice(edits if edits and rng.random() < 0.8 else range(1, len(bodies)))
    record = bodies[at]
    later = record[FIRST_LATER_FIELD:]
    later += [[], {}, False][len(later) :]
    field = rng.randrange(len(later))
    mangle(*rng.choice([(later, field), *places(later[field])]), rng, value)
    record[FIRST_LATER_FIELD:] = later
    return journal_of(bodies[: at + 3])


def mangle(container, key, rng, value):
    match rng.choice(["replace", "nudge", "nudge", "drop", "repeat"]):
        case "nudge" if type(container[key]) is int:
            container[key] += rng.choice([-2, -1, 1, 2])
        case "nudge" if type(container[key]) is bool:
            container[key] = not container[key]
        case "drop":
            del container[key]
        case "repeat" if isinstance(container, list):
            container.insert(rng.randrange(len(container)), container[key])
        case _:
            container[key] = value


@pytest.fixture
def thorough(machine_settings):
    return settings(machine_settings, max_examples=4 * machine_settings.max_examples)


def test_a_first_state_that_lists_a_slot_twice_is_refused():
    header, *_ = bodies_of(next(sample for sample in SAMPLES if sample.stem == "plant-copy"))
    _, _, plane, _ = header["origin"][0][2][0]
    plane[1].append(plane[1][0])
    assert read_every_way(journal_of([header])) is None


def test_recovery_does_without_trees_that_pass_the_check_but_are_forged(tmp_path):
    path, saved = tmp_path / "doc", tmp_path / "saved"
    with Editor.open(path, sync=False) as doc:
        doc.add_edges((v, (v + 1) % 5) for v in range(5))
        doc.add_vertex("lost")
        doc.remove_edge(0)
    header, cycle, _, removal = bodies_of(path)
    (numbers,) = cycle[6][0][1]
    at = max(at for at in range(len(numbers)) if numbers[at] == TREE_EVENTS.index(Retype) + 1)
    numbers[at + 4] = RIGID
    path.write_bytes(journal_of([header, cycle, removal]))
    assert recover(path, saved) == Recovery(1, 1, 0, (), False)
    with Editor.open(saved) as doc:
        assert doc.connectivity.bridges() == [1, 2, 3, 4]


def test_a_slide_that_moves_nothing_must_still_name_edges_that_are_there(tmp_path):
    with Editor.open(path := tmp_path / "doc", sync=False) as doc:
        doc.add_edges([("a", "b")])
    slide = [10, 7, 0, 0, 0, 0, -1, -1, -1, -1, -1]
    record = [0, 2, 1, 0, None, None, [[[slide], b""]]]
    assert read_every_way(journal_of([*bodies_of(path), record])) is None


@pytest.mark.parametrize("engine", [None, 0], ids=["our engine", "another engine"])
def test_senseless_records(thorough, engine):
    @thorough
    @given(st.sampled_from(SAMPLES), st.randoms(use_true_random=True), numbers | values)
    def run(sample, rng, value):
        read_every_way(mutated(sample, rng, value, engine))

    run()


def test_senseless_names_meta_and_amendments(thorough):
    @thorough
    @given(st.sampled_from(WITH_LATER_FIELDS), st.randoms(use_true_random=True), numbers | values)
    def run(sample, rng, value):
        read_every_way(with_later_fields_mutated(sample, rng, value))

    run()


@cache
def committed_digests(sample):
    with Editor.replay(sample) as doc:
        return {doc.digest(), *(doc.digest() for _ in doc.follow())}


def test_damaged_bytes_give_a_state_that_was_committed(thorough):
    @thorough
    @given(st.sampled_from(SAMPLES), st.floats(0, 1), st.integers(0, 600), st.binary(max_size=40))
    def run(sample, where, length, junk):
        data = sample.read_bytes()
        start = int(where * len(data))
        damaged = data[:start] + junk + data[start + length :]
        assert not damaged or read_every_way(damaged) in {None, *committed_digests(sample)}

    run()


def head(length):
    lead = pack(">BBIBIB", 0x94, 0xCE, length, 0xCE, 0, 0xCE)
    return lead + pack(">I", crc32(lead))


def edit(event):
    return frames.frame(msgpack.packb([0, 1, 0, 0, None, None, [[[event], b""]]]))


def nested(depth):
    return [nested(depth - 1)] if depth else []


@pytest.mark.parametrize(
    ("record", "reason"),
    [
        (head(2**32 - 1), "over the limit"),
        (frames.frame(b"\xdd\x00\x01\x00\x00" * 500 + bytes(2**16)), "malformed"),
        (frames.frame(b"\xdb\xff\xff\xff\xff"), "malformed"),
        (frames.frame(b"\x91" * 5000 + b"\0"), "malformed"),
        (edit([0, 0, "v", {"deep": nested(100)}]), "nested deeper"),
        (edit([0, 2**40, "v", {}]), "serial number"),
        (edit([2, 0, "e", "u", "v", {}]), "no vertex has the id 'u'"),
        (edit([99]), "unknown event"),
        (frames.frame(msgpack.packb([3, 2**40, 0, 0, None, None, []])), "cannot follow"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_wild_claims_are_refused_without_a_large_allocation(tmp_path, record, reason):
    path = tmp_path / "doc"
    Editor.open(path, sync=False).close()
    path.write_bytes(path.read_bytes() + record)
    tracemalloc.start()
    try:
        with pytest.raises(JournalError, match=reason):
            Editor.open(path)
        assert tracemalloc.get_traced_memory()[1] < 2**21
    finally:
        tracemalloc.stop()
