"""Small seeded schedules with prices, and brute force on their time-expanded graph. Times are seconds from START."""

import datetime
import random
from collections import deque
from dataclasses import dataclass
from itertools import pairwise

import wayfare

START = datetime.datetime(2024, 6, 3)  # a Monday
HOUR, DAY = 3600, 86400
DAYS = 4  # on which scheduled links run
PLACES = "ABCDE"


def moment(seconds):
    return START + datetime.timedelta(seconds=seconds)


def seconds(moment):
    return int((moment - START).total_seconds())


@dataclass(frozen=True, eq=False)
class Link:
    row: int
    tail: str
    head: str
    mode: str
    price: int
    co2: int
    hours: int
    days: tuple[int, ...] | None  # None where it runs at any time
    depart: int | None  # the hour
    cutoff: int
    handling: int
    trip: str

    def departures(self, ready):
        """Every departure from `ready` on. Of a day on which it may leave at any moment, only the first counts."""
        if self.days is None:
            return [ready]
        if self.depart is None:
            return [max(day * DAY, ready) for day in self.days if ready < (day + 1) * DAY]
        return [time for day in self.days if (time := day * DAY + self.depart * HOUR) >= ready]

    def record(self):
        timed = self.depart is not None
        states_arrival = timed and self.row % 2
        return {
            "from": self.tail,
            "to": self.head,
            "mode": self.mode,
            "price": self.price,
            "co2": self.co2,
            "hours": self.hours,
            "days": ", ".join(moment(day * DAY).strftime("%a") for day in self.days or ()),
            "depart": f"{self.depart}:00" if timed else "",
            "arrive": f"{(self.depart + self.hours) % 24}:00" if states_arrival else "",
            "valid_from": "" if self.days is None else str(START.date()),
            "valid_to": "" if self.days is None else str(moment((DAYS - 1) * DAY).date()),
            "cutoff_hours": self.cutoff,
            "handling_hours": self.handling,
            "voyage": self.trip,
        }


@dataclass(frozen=True)
class Schedule:
    links: list[Link]
    change_cost: int
    change_time: int

    @classmethod
    def seeded(cls, seed):
        chance = random.Random(seed)
        ends = [*pairwise(PLACES + PLACES[0]), *(chance.sample(PLACES, 2) for _ in range(chance.randint(3, 8)))]
        links = []
        for row, (tail, head) in enumerate(ends, 1):
            kind = "timed" if row == 1 else chance.choice(["timed", "timed", "timed", "days", "any"])
            links.append(
                Link(
                    row,
                    tail,
                    head,
                    mode=chance.choice(["sea", "sea", "road"]),
                    price=chance.choice([0, 1, 2, 3, 5, 9]),
                    co2=chance.randint(0, 3),
                    hours=chance.choice([0, 1, 2, 3, 7, 20, 30]),
                    days=None if kind == "any" else tuple(sorted(chance.sample(range(DAYS), chance.randint(1, DAYS)))),
                    depart=chance.choice([0, 6, 7, 8, 9, 15, 23]) if kind == "timed" else None,
                    cutoff=chance.choice([0, 0, 0, 1]),
                    handling=chance.choice([0, 0, 0, 2]),
                    trip=chance.choice(["", "", "v1", "v2"]) if kind == "timed" else "",
                )
            )
        return cls(links, chance.choice([0, 2]), chance.choice([0, 0, HOUR, 3 * HOUR]))

    def network(self):
        return wayfare.read([link.record() for link in self.links], change_cost=self.change_cost, one_way=True)

    def _boarding(self, last, link, now, free):
        """When `link` may leave at the earliest, what the change costs, and whether there is one."""
        ready = now + link.cutoff * HOUR
        if last is None:
            return ready, 0, 0
        previous, scheduled_arrival = last
        if link.days is not None and scheduled_arrival is not None:
            ready = max(ready, scheduled_arrival + self.change_time)
        other_mode = previous.mode != link.mode
        changes = other_mode or previous.days is not None or link.days is not None
        return ready, self.change_cost * (other_mode and not free), int(changes)

    def outcomes(self, stops, start, stays=None, usable=None, free_change=False):
        """The (price, arrival, changes, co2) of every trip but those that one with the same last link beats."""
        stays = stays or {}
        links = [link for link in self.links if usable is None or usable(link)]
        seen, found = {}, set()
        waiting = deque([((1, stops[0], start, None, False, False), (0, 0, 0))])
        while waiting:
            state, totals = waiting.popleft()
            stage, place, now, last, aboard, free = state
            others = seen.setdefault((stage, place, last and last[0], aboard, free), [])
            parts = (*totals, now, -DAY * 99 if last is None or last[1] is None else last[1])
            if any(all(map(int.__le__, other, parts)) for other in others):
                continue
            others.append(parts)
            price, changes, co2 = totals
            if aboard:
                waiting.append(((stage, place, now + last[0].handling * HOUR, last, False, False), totals))
            if place == stops[stage]:
                stay = stays.get(place, 0)
                if stage == len(stops) - 1 and not aboard:
                    found.add((price, now, changes, co2))
                elif stage < len(stops) - 1 and not (aboard and stay):
                    waiting.append(((stage + 1, place, now + stay, last, aboard, free_change), totals))
            for link in links:
                if link.tail != place or (aboard and not (link.trip and link.trip == last[0].trip)):
                    continue
                ready, fee, change = (now, 0, 0) if aboard else self._boarding(last, link, now, free)
                for leaves in link.departures(ready):
                    arrives = leaves + link.hours * HOUR
                    scheduled_arrival = arrives if link.days is not None else last and last[1]
                    after = (stage, link.head, arrives, (link, scheduled_arrival), True, False)
                    waiting.append((after, (price + link.price + fee, changes + change, co2 + link.co2)))
        return found

    def replay(self, trip, start):
        """Checks each leg against its row, and returns the price and the arrival."""
        now, price, last = start, 0, None
        stays = dict.fromkeys(trip.steps_before, 0)
        for legs_before, visit in zip(trip.steps_before, trip.timing.stops, strict=True):
            stays[legs_before] += int((visit.leave - visit.arrive).total_seconds())
        for number, leg in enumerate(trip.legs):
            link = self.links[leg.row - 1]
            assert (link.tail, link.head) == (leg.origin, leg.destination)
            assert last is None or last[0].head == link.tail
            if leg.stays_aboard:
                assert link.trip == last[0].trip != ""
                ready, fee = now, 0
            else:
                now += stays.get(number, 0) + (last[0].handling * HOUR if last else 0)
                ready, fee, _ = self._boarding(last, link, now, trip.free_change_at_stops and number in stays)
            leaves, now = seconds(leg.depart), seconds(leg.arrive)
            assert leaves >= ready
            assert leaves in link.departures(leaves)
            assert now - leaves == link.hours * HOUR
            assert (leg.cost, leg.change_cost) == (link.price, fee)
            price += link.price + fee
            last = link, now if link.days is not None else last and last[1]
        return price, now + (last[0].handling * HOUR if last else 0)


def front(points):
    """Those that no other is as good as in every part."""
    points = set(points)
    return sorted(
        one for one in points if not any(other != one and all(map(int.__le__, other, one)) for other in points)
    )
