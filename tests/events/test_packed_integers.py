"""Events and checkpoints hold these numbers, so each packing is pinned, and must unpack."""

from itertools import product

import pytest

from replanar.events import codes

SERIALS = [0, 1, 6, 2**40]
BITS = [0, 1]


def test_the_numbers_are_those_of_engine_version_one():
    assert codes.dart(5, 1) == 11
    assert [codes.real_slot(5), codes.virtual_slot(5, 0), codes.virtual_slot(5, 1)] == [10, 21, 23]
    assert codes.port(21, 1) == 43
    assert [codes.flag(21, 1, 0), codes.flag(21, 0, 1)] == [86, 85]
    assert codes.flags_of_edge(5) == [40, 41, 42, 43]
    assert [codes.NOWHERE, codes.ALONE] == [-1, -2]
    assert [codes.empty_spot(0, 0), codes.empty_spot(5, 1)] == [-3, -14]
    assert codes.member(codes.visit(5, 1, spanning=False), turned=True) == 45


@pytest.mark.parametrize(("serial", "one", "other"), list(product(SERIALS, BITS, BITS)))
def test_each_field_comes_back(serial, one, other):
    dart = codes.dart(serial, one)
    assert (codes.edge_of_dart(dart), codes.end_of_dart(dart)) == (serial, one)
    real, virtual = codes.real_slot(serial), codes.virtual_slot(serial, one)
    assert (codes.is_virtual(real), codes.edge_of_slot(real)) == (False, serial)
    assert codes.is_virtual(virtual)
    assert (codes.link_of_slot(virtual), codes.half_of_slot(virtual)) == (serial, one)
    port = codes.port(virtual, other)
    assert (codes.slot_of_port(port), codes.index_of_port(port)) == (virtual, other)
    flag = codes.real_flag(serial, one, other)
    assert (codes.edge_of_flag(flag), codes.slot_of_flag(flag)) == (serial, real)
    assert (codes.end_of_flag(flag), codes.side_of_flag(flag)) == (one, other)
    assert codes.dart_of_flag(flag) == dart
    spot = codes.empty_spot(serial, one)
    assert (codes.link_of_spot(spot), codes.half_of_spot(spot)) == (serial, one)
    member = codes.member(codes.visit(serial, one, spanning=bool(other)), turned=bool(one))
    visit = codes.code_of_member(member)
    assert (codes.edge_of_visit(visit), codes.index_of_visit(visit)) == (serial, one)
    assert (codes.is_spanning(visit), codes.is_turned_member(member)) == (other, one)


@pytest.mark.parametrize(("half", "end", "side"), list(product(BITS, repeat=3)))
def test_each_step_from_a_flag_changes_one_field(half, end, side):
    slot, twin = codes.virtual_slot(6, half), codes.virtual_slot(6, 1 - half)
    flag = codes.flag(slot, end, side)
    assert codes.other_side(flag) == codes.flag(slot, end, 1 - side)
    assert codes.other_end(flag) == codes.flag(slot, 1 - end, side)
    assert codes.other_half(flag) == codes.flag(twin, end, side)
    assert codes.opposite_dart(codes.dart(6, end)) == codes.dart(6, 1 - end)
