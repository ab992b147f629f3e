"""Lists the critical paths of a schedule, which may be far too many to keep."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from wayfare.model.base.arrays import Ints, Mask


@dataclass(frozen=True, eq=False)
class CriticalArcs:
    """The dependencies that bind between tasks without slack. A node that is no task belongs to a summary."""

    tail: Ints
    head: Ints
    is_task: Mask  # for each node, whether it is a critical task

    def paths(self) -> Iterator[list[int]]:
        """Each chain of tasks that cannot be made longer at either end, once."""
        order = np.argsort(self.tail, kind="stable")
        first_out = np.searchsorted(self.tail[order], np.arange(len(self.is_task) + 1))
        heads = self.head[order]

        @cache
        def successors(task: int) -> list[int]:
            """The tasks that follow it directly, or through summaries."""
            seen: set[int] = set()
            waiting = [task]
            while waiting:
                node = waiting.pop()
                fresh = set(heads[first_out[node] : first_out[node + 1]].tolist()) - seen
                seen |= fresh
                waiting += [other for other in fresh if not self.is_task[other]]
            return sorted(node for node in seen if self.is_task[node])

        path: list[int] = []
        choices = [iter(self._first_tasks())]
        while choices:
            task = next(choices[-1], None)
            del path[len(choices) - 1 :]
            if task is None:
                choices.pop()
            elif following := successors(task):
                path.append(task)
                choices.append(iter(following))
            else:
                yield [*path, task]

    def _first_tasks(self) -> list[int]:
        follows_a_task = np.zeros(len(self.is_task), np.bool_)
        while (fresh := (self.is_task | follows_a_task)[self.tail] & ~follows_a_task[self.head]).any():
            follows_a_task[self.head[fresh]] = True
        return list(np.flatnonzero(self.is_task & ~follows_a_task).tolist())
