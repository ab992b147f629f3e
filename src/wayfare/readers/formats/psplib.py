"""PSPLIB's single-mode projects (`.sm`). Resources are not read: the critical path ignores them."""

import re

import numpy as np

from wayfare.errors import InputError
from wayfare.model.base.arrays import texts
from wayfare.model.measures.amounts import Decimals
from wayfare.model.network import Network
from wayfare.model.places import Places
from wayfare.readers.files.source import Source
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.task_network import task_network
from wayfare.readers.options import TableOptions

_WHOLE_NUMBERS = re.compile(r"\s*+(?:[0-9]{1,15}+\s++){2,}[0-9]{1,15}\s*")


def is_psplib(source: Source) -> bool:
    return source.extension == ".sm" or re.search(r"(?m)^PRECEDENCE RELATIONS:", source.head) is not None


def _section(lines: list[str], title: str, file: str) -> dict[int, tuple[int, list[int]]]:
    """For each job, its row and its numbers."""
    start = next((row for row, line in enumerate(lines, 1) if line.strip().startswith(title)), None)
    if start is None:
        raise InputError(f"there is no section {title}", file)
    jobs: dict[int, tuple[int, list[int]]] = {}
    for row, line in enumerate(lines[start:], start + 1):
        if line.lstrip().startswith("*"):
            break
        if line.strip("- \t") and not line.lstrip().startswith("jobnr"):
            if not _WHOLE_NUMBERS.fullmatch(line):
                raise InputError(f"expected three or more whole numbers, found {line.strip()[:60]!r}", file, row)
            job, modes, *numbers = map(int, line.split())
            if job in jobs or modes != 1:
                raise InputError(f"job {job} must have one mode, and one row in this section", file, row)
            jobs[job] = row, numbers
    return jobs


def read_psplib(source: Source, options: TableOptions) -> Network:
    file = source.name
    text = source.text(options)
    lines = text.split("\n")
    relations = _section(lines, "PRECEDENCE RELATIONS", file)
    requests = _section(lines, "REQUESTS/DURATIONS", file)
    declared = re.search(r"(?m)^jobs[^:\n]{0,80}:[ \t]*([0-9]{1,18})", text)
    if not relations or (declared and int(declared[1]) != len(relations)):
        raise InputError(f"expected {declared[1] if declared else 'some'} jobs, found {len(relations):,}", file)
    if unmatched := relations.keys() ^ requests.keys():
        job = min(unmatched)
        raise InputError(f"job {job} is in only one of the two sections", file, {**relations, **requests}[job][0])
    number = {job: at for at, job in enumerate(relations)}
    arcs = []
    for job, (row, (count, *successors)) in relations.items():
        if count != len(successors) or not all(successor in number for successor in successors):
            raise InputError(f"expected {count} successors, each a job of this file", file, row)
        arcs += [(number[job], number[successor], row) for successor in successors]
    durations = Decimals.of_integers(np.array([requests[job][1][0] for job in relations], np.int64))
    places = Places(texts(map(str, relations)), file=file, noun="task")
    before, after, rows = np.array(arcs, np.int32).reshape(-1, 3).T.copy()
    return task_network(places, durations, "duration", before, after, rows)


PSPLIB = Format("PSPLIB", is_psplib, network=read_psplib)
