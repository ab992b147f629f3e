# Simulated annealing's rule of acceptance. It cools in cycles of growing length, each from a random heat, and takes
# its scale from the losses that it sees, so it needs no setting for the unit of cost.

from libc.math cimport exp, log

from wayfare.kernels.core.base cimport i32, i64, u64
from wayfare.kernels.tours.chance cimport random_share


cdef enum:
    FIRST_CYCLE = 20  # the length of the first cycle, in rounds for each task


cdef struct Cooling:
    i64 age  # the rounds done in this cycle
    i64 cycle  # its length
    double small_loss  # an estimate of the loss that a fifth of all losing rounds stay under
    double heat  # the temperature at the start of this cycle, as a multiple of `small_loss`


cdef inline Cooling first_cycle(i32 task_count) noexcept nogil:
    return Cooling(age=0, cycle=FIRST_CYCLE * task_count, small_loss=0, heat=0.5)


cdef inline bint accepts(Cooling* cooling, double loss, u64* seed) noexcept nogil:
    cdef double temperature
    if loss > 0:  # steps down are four times those up, so the estimate settles where a fifth of losses are less
        if cooling.small_loss == 0:
            cooling.small_loss = loss
        cooling.small_loss *= 0.996 if loss < cooling.small_loss else 1.001
    temperature = cooling.small_loss * cooling.heat * (1 - <double>cooling.age / cooling.cycle)
    return loss <= -temperature * log(random_share(seed))


cdef inline bint ends_cycle(Cooling* cooling, u64* seed) noexcept nogil:
    """Counts a round. If it was the last of its cycle, begins the next."""
    cooling.age += 1
    if cooling.age < cooling.cycle:
        return False
    cooling.age = 0
    cooling.cycle += cooling.cycle // 4
    cooling.heat = 0.3 * exp(2.3 * random_share(seed))
    return True
