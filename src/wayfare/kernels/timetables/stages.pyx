"""Holds the stages of a trip for the searches. `stages.pxd` describes them."""

cimport cython


@cython.final
cdef class Stages:
    """Stage s has the exits first_exit[s]:first_exit[s + 1]. The last stage has none, and needs no entry."""

    def __init__(self, first_exit, stop, leads_to, stay):
        self.first_exit = first_exit
        self.stop = stop
        self.leads_to = leads_to
        self.stay = stay
        self.last = self.first_exit.size() - 1
