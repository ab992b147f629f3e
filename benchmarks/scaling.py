"""Each question on ten times the links."""

from dataclasses import replace

import numpy as np

import wayfare
from benchmarks.measuring import in_own_process, megabytes, timed
from benchmarks.networks import as_network, grid_arcs
from benchmarks.report import header, row, time_and_memory
from benchmarks.searches import as_courses, course_arcs


def ask(question, links):
    """The first call on a network, with all that it sets up; the memory is that of reading and asking."""
    wayfare.route(as_network(*grid_arcs(100)), 0, 1)
    before = megabytes()
    if question == "curriculum":
        courses = as_courses(*course_arcs(links))
        measured = timed(lambda: wayfare.curriculum(courses).cost, repeats=7)
    else:
        net = as_network(*grid_arcs(links), {"two_way": question != "longest"})
        side = round(len(net.places) ** 0.5)
        rows, columns = (np.random.default_rng(1).random((8, 2)) * side).astype(int).T
        stops = (rows * side + columns).tolist()
        arguments = {
            "route": [0, side * side - 1],
            "circuit": [0, stops],
            "tour": [0, [stops[:4], stops[4:]]],
            "longest": [],
        }
        plan = getattr(wayfare, question)
        # A copy of the network keeps nothing from an earlier call.
        measured = timed(lambda: plan(replace(net), *arguments[question]).cost, repeats=7)
    return measured._replace(megabytes=measured.megabytes - before)


def run():
    header("Question", "200,000 links", "2,000,000 links", "Growth in time", "Growth in memory")
    for question in ("route", "circuit", "tour", "longest", "curriculum"):
        small = in_own_process(ask, question, 200_000)
        large = in_own_process(ask, question, 2_000_000)
        row(
            f"`{question}`",
            time_and_memory(small),
            time_and_memory(large),
            f"{large.seconds / small.seconds:.1f}×",
            f"{large.megabytes / small.megabytes:.1f}×",
        )
