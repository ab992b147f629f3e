"""A project as a graph of moments, where each arc says that its head is at least its weight later than its tail.

A task that is work is one node, its start: its finish follows from its duration. A summary is four nodes. Two pass
what the summary waits for down to the starts and the finishes of its parts. Two gather the parts' first start and last
finish, for the tasks that wait for the summary.
"""

from dataclasses import dataclass, replace

import numpy as np

from wayfare.errors import InputError
from wayfare.kernels.paths.acyclic import Cycle, Dag
from wayfare.model.base.arrays import Ints, Mask, Units
from wayfare.model.kinds.project import FROM_START, TO_FINISH, TOP_LEVEL, Project
from wayfare.planners.cycles import show_cycle


@dataclass(frozen=True, eq=False)
class Events:
    """Node t is task t, or for a summary the node that holds back its parts' starts. Arc i is link i."""

    tail: Ints
    head: Ints
    weight: Units
    task: Ints  # of each node
    is_work: Mask  # for each node
    is_first_start: Mask  # for each node
    # For each task, the node that tells when it starts, and the one that tells when it finishes.
    start: Ints
    finish: Ints

    def dag(self) -> Dag:
        return Dag(len(self.task), self.tail, self.head, self.weight)

    def with_arcs(self, kept: Mask) -> "Events":
        return replace(self, tail=self.tail[kept], head=self.head[kept], weight=self.weight[kept])


def events_of(project: Project) -> Events:
    links, time = project.links, project.durations.links
    count = len(time)
    is_summary = project.is_summary
    summaries = np.flatnonzero(is_summary).astype(np.int32)
    own = np.arange(count, dtype=np.int32)
    start, finish, finish_gate = own.copy(), own.copy(), own.copy()
    for number, nodes in enumerate((start, finish, finish_gate)):
        nodes[summaries] = count + number * len(summaries) + np.arange(len(summaries))
    task = np.concatenate([own, summaries, summaries, summaries])

    from_start, to_finish = (project.link_kinds & bit > 0 for bit in (FROM_START, TO_FINISH))
    weight = np.where(from_start, 0, time[links.tail])
    weight[to_finish] -= time[links.head[to_finish]]
    arcs = [
        (
            np.where(from_start, start[links.tail], finish[links.tail]),
            np.where(to_finish, finish_gate[links.head], links.head),
            weight if project.lags is None else weight + project.lags,
        )
    ]
    if project.parents is not None:
        part = own[project.parents != TOP_LEVEL]
        whole = project.parents[part]
        no_time = np.zeros(len(part), np.int64)
        arcs += [
            (whole, part, no_time),
            (finish_gate[whole], finish_gate[part], -time[part]),
            (start[part], start[whole], no_time),
            (finish[part], finish[whole], time[part]),
        ]
    tail, head, weight = (np.concatenate(side) for side in zip(*arcs, strict=True))
    is_first_start = np.zeros(len(task), np.bool_)
    is_first_start[start[summaries]] = True
    return Events(tail, head, weight, task, ~is_summary[task], is_first_start, start, finish)


def cycle_error(project: Project, events: Events, cycle: Cycle) -> InputError:
    """Shows the tasks of a cycle, from the link that comes first in the file."""
    arcs = np.roll(cycle.args[0], -int(np.argmin(cycle.args[0])))
    links = arcs[arcs < len(project.links)]
    shown = show_cycle(project.places.show(events.task[events.tail[arcs]]), project.links.rows[links].tolist())
    why = "; the links of a summary bind its parts" if len(links) < len(arcs) else ""
    return InputError(f"these tasks wait for each other: {shown}{why}", project.links.file)
