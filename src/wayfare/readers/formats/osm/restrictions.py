"""Turns the relations that restrict turns into forbidden sequences of steps.

A *move* is 2 * piece, plus 1 against the way's direction. A relation first becomes the moves that it describes: off
its `from` way, along any `via` ways, and onto its `to` way. `no_*` forbids that sequence. `only_*` forbids leaving it
at any junction. Neither may be dodged by turning about in mid-street, where one way merely ends and the next begins.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, product

import numpy as np

from wayfare.model.base.arrays import Indices, Units
from wayfare.model.geometry.shapes import firsts_of
from wayfare.readers.formats.osm.extract import Relation
from wayfare.readers.formats.osm.opl import Tags
from wayfare.readers.formats.osm.pieces import Pieces
from wayfare.readers.formats.osm.profile import Profile

CLOSED = -1
Moves = list[int]


class _Broken(Exception):
    """The relation does not describe one turn. The message says why."""


@dataclass
class Restrictions:
    sequences: list[list[int]] = field(default_factory=list)
    held: int = 0
    conditional: int = 0
    broken: dict[int, str] = field(default_factory=dict)  # the fault of each relation, by its id


def _keys(profile: Profile, tags: Tags) -> list[str]:
    """The keys that would bind this profile, most specific first."""
    if {mode.strip() for mode in tags.get("except", "").replace(",", ";").split(";")} & set(profile.modes):
        return []
    only_for = tags["type"].partition(":")[2]
    general = only_for in profile.modes if only_for else profile.is_vehicle
    return [f"restriction:{mode}" for mode in profile.modes] + (["restriction"] if general else [])


class _Streets:
    """Finds moves by way and by node."""

    def __init__(self, pieces: Pieces, steps: Indices, way_ids: Units) -> None:
        self.steps = steps
        self.way_ids = way_ids
        self.first_piece = firsts_of(np.bincount(pieces.way, minlength=len(way_ids)))
        self.clipped = set(way_ids[pieces.clipped].tolist())
        self.start = np.column_stack([pieces.tail, pieces.head]).ravel()  # of each move
        self.node = pieces.ends.id[self.start]
        self.by_start = np.argsort(self.start, kind="stable")
        self.first_out = firsts_of(np.bincount(self.start))

    def moves(self, way: int) -> range:
        """Both ways along each piece. A way that the profile cannot use has none."""
        position = int(np.searchsorted(self.way_ids, way))
        if position == len(self.way_ids) or self.way_ids[position] != way:
            raise _Broken(f"way {way} is not among the file's roads")
        return range(2 * self.first_piece[position], 2 * self.first_piece[position + 1])

    def leaving(self, way: int, node: int) -> Moves:
        return [move for move in self.moves(way) if self.node[move] == node]

    def arriving(self, way: int, node: int) -> Moves:
        return [move ^ 1 for move in self.leaving(way, node)]

    def whole(self, way: int) -> tuple[Moves, Moves]:
        """From end to end, in each direction."""
        if way in self.clipped:
            raise _Broken(f"way {way} lacks some of its nodes")
        moves = self.moves(way)
        return list(moves[::2]), list(moves[::-2])

    def after(self, move: int) -> Moves:
        end = self.start[move ^ 1]
        return list(self.by_start[self.first_out[end] : self.first_out[end + 1]].tolist())

    def is_open(self, moves: Moves) -> bool:
        passable = all(self.start[before ^ 1] == self.start[after] for before, after in pairwise(moves))
        return passable and all(self.steps[move] != CLOSED for move in moves)


def _chain(streets: _Streets, start: int, ways: Sequence[int]) -> Moves | None:
    """The moves from a node along all these ways, which may be listed in any order."""
    left = [streets.whole(way) for way in ways]
    chain: Moves = []
    while left:
        onward = ((both, moves) for both in left for moves in both if streets.node[moves[0]] == start)
        both, moves = next(onward, (None, []))
        if both is None:
            return None
        left.remove(both)
        chain += moves
        start = streets.node[moves[-1] ^ 1]
    return chain


def _through_node(streets: _Streets, origin: int, node: int, target: int) -> list[Moves]:
    if origin == target:
        return [[move, move ^ 1] for move in streets.arriving(origin, node)]
    return [list(pair) for pair in product(streets.arriving(origin, node), streets.leaving(target, node))]


def _through_ways(streets: _Streets, origin: int, ways: Sequence[int], target: int) -> list[Moves]:
    found = []
    for start in sorted({int(streets.node[moves[0]]) for way in ways for moves in streets.whole(way)}):
        if (arriving := streets.arriving(origin, start)) and (chain := _chain(streets, start, ways)):
            leaving = streets.leaving(target, streets.node[chain[-1] ^ 1])
            found += [[first, *chain, last] for first, last in product(arriving, leaving)]
    return found


def _members(relation: Relation, letter: str, role: str) -> list[int]:
    return [member.id for member in relation.members if (member.letter, member.role) == (letter, role)]


def _described(streets: _Streets, relation: Relation, rule: str) -> Iterator[Moves]:
    """Each turn that the relation describes, and that the profile could take."""
    origins, ways, targets = (_members(relation, "w", role) for role in ("from", "via", "to"))
    nodes = _members(relation, "n", "via")
    if not origins or not targets or len(nodes) + bool(ways) != 1:
        raise _Broken("it needs a from way, a to way, and a via node or via ways")
    if rule.startswith("only_") and len(targets) > 1:
        raise _Broken("it has several to ways")
    for origin, target in product(origins, targets):
        if not all([streets.moves(way) for way in (origin, *ways, target)]):  # noqa: C419, each must be in the file
            continue
        if nodes:
            turns = _through_node(streets, origin, nodes[0], target)
        else:
            turns = _through_ways(streets, origin, ways, target)
        if not turns:
            raise _Broken("its members do not meet")
        possible = [moves for moves in turns if streets.is_open(moves)]
        is_u_turn = origin == target and rule.endswith("u_turn")
        if len(possible) > 1 and not is_u_turn:
            raise _Broken("it could mean several turns, since a way runs on through the junction")
        if not possible and rule.startswith("only_") and any(streets.is_open(moves[:1]) for moves in turns):
            raise _Broken("the only turn that it allows cannot be taken")
        yield from possible


def _departures(streets: _Streets, moves: Moves) -> Iterator[Moves]:
    """Every way to begin these moves and not follow them."""
    for length in range(1, len(moves)):
        for other in streets.after(moves[length - 1]):
            if other != moves[length] and streets.is_open([other]):
                yield [*moves[:length], other]


def _forbidden(streets: _Streets, relation: Relation, rule: str) -> list[Moves]:
    if not rule.startswith(("no_", "only_")):
        raise _Broken(f"{rule!r} is no kind of restriction")
    turns = list(_described(streets, relation, rule))
    return turns if rule.startswith("no_") else [other for moves in turns for other in _departures(streets, moves)]


def _u_turns_in_mid_street(streets: _Streets, forbidden: Sequence[Moves]) -> list[Moves]:
    """Those along each street that leaves a restricted junction. No other can be part of a best trip."""
    last_turns = {tuple(moves[-2:]) for moves in forbidden}
    arrivals = {move for moves in forbidden for move in moves[:-1]}
    waiting = [*arrivals, *(move for arrival in arrivals for move in streets.after(arrival))]
    seen = set()
    u_turns = []
    while waiting:
        move = waiting.pop()
        onward = [other for other in streets.after(move) if other != move ^ 1]
        if move in seen or len(onward) != 1 or (move, *onward) in last_turns or not streets.is_open([move, *onward]):
            continue
        seen.add(move)
        waiting += onward
        if streets.is_open([move ^ 1]):
            u_turns.append([move, move ^ 1])
    return u_turns


def read_restrictions(
    relations: Sequence[Relation], profile: Profile, pieces: Pieces, steps: Indices, way_ids: Units
) -> Restrictions:
    """`steps` has the network's step for each move, or CLOSED."""
    streets = _Streets(pieces, steps, way_ids)
    found = Restrictions()
    all_forbidden: list[Moves] = []
    for relation in relations:
        tags = relation.tags
        keys = _keys(profile, tags)
        rule = next((tags[key] for key in keys if key in tags), None)
        found.conditional += any(f"{key}:conditional" in tags for key in keys)
        if rule is None and "restriction" in keys and not any(key.startswith("restriction") for key in tags):
            found.broken[relation.id] = "it does not say what is restricted"
        if rule is None or rule == "none" or rule.endswith("_on_red"):
            continue
        try:
            forbidden = _forbidden(streets, relation, rule)
        except _Broken as fault:
            found.broken[relation.id] = str(fault)
            continue
        found.held += bool(forbidden)
        all_forbidden += forbidden
    all_forbidden += _u_turns_in_mid_street(streets, all_forbidden)
    found.sequences = [steps[moves].tolist() for moves in all_forbidden]
    return found
