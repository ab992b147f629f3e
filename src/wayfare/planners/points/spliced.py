"""A network in which the points of a question are places, for the searches that start and end only on places.

Its links stay whole, and each point gets parts of them as further links. No trip may pass a point, so only one that
stops there can turn round, just as with `Sites`.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise, product
from typing import Any

import numpy as np

from wayfare.errors import LimitExceeded
from wayfare.model.joined import JoinedPoints
from wayfare.model.links import TWO_WAY, Links
from wayfare.model.network import Network
from wayfare.model.pieces import Pieces, parts_for
from wayfare.model.places import Places
from wayfare.model.turns import Turns

MOST_POINTS_INSIDE_A_TURN = 12

Mark = tuple[float, int]
"""A share of a link, and the site there."""


def _marks_by_step(net: Network, points: JoinedPoints, positions: Sequence[int]) -> dict[int, list[Mark]]:
    """For each step that has points: its start, its points and its end, as they are passed."""
    on_link: dict[int, list[Mark]] = defaultdict(list)
    for point, site in enumerate(positions):
        if site == len(net.places) + point:
            for join in range(points.first[point], points.first[point + 1]):
                on_link[int(points.links[join])].append((float(points.shares[join]), site))
    by_step = {}
    for link, marks in on_link.items():
        by_step[2 * link] = [(0.0, int(net.links.tail[link])), *sorted(marks), (1.0, int(net.links.head[link]))]
        if net.links.direction[link] == TWO_WAY:
            by_step[2 * link + 1] = by_step[2 * link][::-1]
    return by_step


class _Splices:
    """Numbers the new links: one from each mark of a step to each later one, but for the whole step."""

    def __init__(self, links: Links, marks: dict[int, list[Mark]]) -> None:
        self.marks = marks
        spans = [(step, *span) for step in marks for span in combinations(range(len(marks[step])), 2)]
        self.spans = [(step, start, end) for step, start, end in spans if end - start < len(marks[step]) - 1]
        self.step_of = {span: 2 * (len(links) + number) for number, span in enumerate(self.spans)}

    def pieces(self, links: Links) -> Pieces:
        """The whole links, and then the new ones."""
        rows = [(step >> 1, *self.marks[step][start], *self.marks[step][end]) for step, start, end in self.spans]
        link, begin, tail, end, head = zip(*rows, strict=True)
        return Pieces(
            np.append(np.arange(len(links)), link),
            np.append(np.zeros(len(links)), begin),
            np.append(np.ones(len(links)), end),
            np.append(links.tail, np.array(tail, np.int32)),
            np.append(links.head, np.array(head, np.int32)),
        )

    def _ways(self, step: int, is_first: bool, is_last: bool) -> Iterator[list[int]]:
        """What stands for one step of a turn. Of the first only its end matters, and of the last only its start."""
        yield [step]
        last = len(self.marks.get(step, ())) - 1
        inner = range(1, last)
        if is_first or is_last:
            yield from ([self.step_of[(step, mark, last) if is_first else (step, 0, mark)]] for mark in inner)
            return
        if len(inner) > MOST_POINTS_INSIDE_A_TURN:
            raise LimitExceeded(f"more than {MOST_POINTS_INSIDE_A_TURN} points lie within one turn restriction")
        for count in inner:
            for stops in combinations(inner, count):
                yield [self.step_of[step, start, end] for start, end in pairwise([0, *stops, last])]

    def turns(self, turns: Turns) -> Turns:
        """Each forbidden sequence, in every way in which it can now be travelled."""
        sequences = []
        for turn in turns:
            ways = [self._ways(step, at == 0, at == len(turn) - 1) for at, step in enumerate(turn)]
            sequences += [[step for way in chosen for step in way] for chosen in product(*ways)]
        return Turns.of(sequences)


def spliced(net: Network, points: JoinedPoints, positions: Sequence[int], places: Places) -> dict[str, Any]:
    """The parts of that network. `positions` has the site that stands for each point, and `places` has all sites."""
    splices = _Splices(net.links, _marks_by_step(net, points, positions))
    through = np.arange(len(places)) < len(net.places) if places.through is None else places.through
    pieces = splices.pieces(net.links)
    parts = parts_for(net, pieces, replace(places, through=through))
    direction = np.append(net.links.direction, parts["links"].direction[len(net.links) :])
    links = replace(parts["links"], direction=direction, turns=splices.turns(net.links.turns))
    passes_a_point = np.isin(pieces.link, [step >> 1 for step in splices.marks])
    passes_a_point[len(net.links) :] = [end - start > 1 for _, start, end in splices.spans]
    return {**parts, "links": links, "passes_a_point": passes_a_point}
