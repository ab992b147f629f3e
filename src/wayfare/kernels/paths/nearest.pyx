"""The nearest position on a set of lines, on the globe.

Method: points are unit vectors, so the date line and the poles need no care, and the nearest by chord is the nearest in
metres. A line is great-circle arcs, cut into short runs. A binary tree of boxes holds the runs, each node split at
the median of its longest side. A search visits the nearer child first, and skips boxes beyond the best so far.

Invariants: a box holds its arcs, bulge included. Node n has the children 2n and 2n + 1, and halves its runs for them.

Paper: Friedman, Bentley and Finkel, "An algorithm for finding best matches in logarithmic expected time", 1977.
"""

cimport cython
from libc.math cimport INFINITY, M_PI, atan2, cos, hypot, isfinite, sin, sqrt
from libcpp.algorithm cimport nth_element, sort
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport check_interrupt, copy_out, i32, i32_array, i64, u8

cdef enum:
    ARCS_IN_A_RUN = 6
    RUNS_IN_A_LEAF = 4

cdef double DEGREE = M_PI / 180
cdef double FLOAT_ERROR = 2e-7  # boxes are stored as floats
cdef double SAME_POSITION = 2e-10  # a millimetre, in radians

cdef struct Vector:
    double x, y, z

cdef struct Box:
    float[3] low
    float[3] high

# The points `first` to `last` of one line.
cdef struct Run:
    Box box
    float key  # scratch, for splitting
    i32 line
    i64 first
    i64 last

# A node of the tree, with its runs and its squared distance.
cdef struct Visit:
    double distance
    size_t node
    size_t begin
    size_t end

# A position on the arc that begins at a point of a line.
cdef struct Hit:
    double distance  # the squared chord
    Vector at
    i64 point
    i32 line


cdef inline Vector unit(double lon, double lat) noexcept nogil:
    cdef double radius = cos(lat * DEGREE)
    return Vector(radius * cos(lon * DEGREE), radius * sin(lon * DEGREE), sin(lat * DEGREE))


cdef inline Vector minus(Vector a, Vector b) noexcept nogil:
    return Vector(a.x - b.x, a.y - b.y, a.z - b.z)


cdef inline Vector times(Vector a, double factor) noexcept nogil:
    return Vector(a.x * factor, a.y * factor, a.z * factor)


cdef inline double dot(Vector a, Vector b) noexcept nogil:
    return a.x * b.x + a.y * b.y + a.z * b.z


cdef inline Vector normal(Vector a, Vector b) noexcept nogil:
    """The cross product, taken with the difference so that it is accurate for near points."""
    b = minus(b, a)
    return Vector(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x)


cdef inline double squared_chord(Vector a, Vector b) noexcept nogil:
    return dot(minus(a, b), minus(a, b))


cdef inline double angle(Vector a, Vector b) noexcept nogil:
    return atan2(sqrt(dot(normal(a, b), normal(a, b))), dot(a, b))


cdef inline Vector nearest_on_arc(Vector point, Vector a, Vector b) noexcept nogil:
    cdef Vector pole = normal(a, b)
    cdef Vector foot
    if dot(normal(a, point), pole) > 0 and dot(normal(point, b), pole) > 0:
        foot = minus(point, times(pole, dot(minus(point, a), pole) / dot(pole, pole)))
        return times(foot, 1 / sqrt(dot(foot, foot)))
    return a if squared_chord(point, a) <= squared_chord(point, b) else b


cdef inline Box empty_box() noexcept nogil:
    cdef Box box
    cdef int axis
    for axis in range(3):
        box.low[axis] = INFINITY
        box.high[axis] = -INFINITY
    return box


cdef inline void add_ball(Box* box, Vector centre, double radius) noexcept nogil:
    cdef const double* at = &centre.x
    cdef int axis
    for axis in range(3):
        box.low[axis] = min(box.low[axis], at[axis] - radius)
        box.high[axis] = max(box.high[axis], at[axis] + radius)


cdef inline double distance_to(const Box* box, Vector point) noexcept nogil:
    cdef const double* at = &point.x
    cdef double total = 0
    cdef double gap
    cdef int axis
    for axis in range(3):
        gap = max(box.low[axis] - at[axis], at[axis] - box.high[axis], 0.0)
        total += gap * gap
    return total


cdef bint has_lower_key(const Run& a, const Run& b) noexcept nogil:
    return a.key < b.key


cdef bint is_nearer(const Hit& a, const Hit& b) noexcept nogil:
    return a.distance < b.distance if a.line == b.line else a.line < b.line


@cython.final
cdef class NearestLines:
    """Immutable. Line i runs through the points first[i]:first[i + 1], in degrees. It may be one point, or NaN."""

    cdef const i64[::1] first
    cdef const double[::1] lon, lat
    cdef vector[double] along  # by point: the angle that its line has run so far
    cdef vector[Run] runs
    cdef vector[Box] boxes  # by node

    def __init__(self, const i64[::1] first, const double[::1] lon, const double[::1] lat):
        cdef i32 line
        self.first = first
        self.lon = lon
        self.lat = lat
        with nogil:
            self.along.resize(lon.shape[0])
            for line in range(first.shape[0] - 1):
                if isfinite(lon[first[line]] + lat[first[line]]):
                    self.add_runs(line)
            self.build()

    cdef inline Vector vector_at(self, i64 point) noexcept nogil:
        return unit(self.lon[point], self.lat[point])

    cdef int add_runs(self, i32 line) except -1 nogil:
        cdef i64 point = self.first[line]
        cdef i64 last = self.first[line + 1] - 1
        cdef Vector here = self.vector_at(point)
        cdef Vector before
        cdef double bulge
        cdef Run run
        while True:
            run = Run(empty_box(), 0, line, point, min(point + ARCS_IN_A_RUN, last))
            add_ball(&run.box, here, FLOAT_ERROR)
            while point < run.last:
                point += 1
                before = here
                here = self.vector_at(point)
                self.along[point] = self.along[point - 1] + angle(before, here)
                bulge = squared_chord(before, here) / 4 + FLOAT_ERROR  # at least the arc's height over its chord
                add_ball(&run.box, before, bulge)
                add_ball(&run.box, here, bulge)
            self.runs.push_back(run)
            if point == last:
                return 0

    cdef int build(self) except -1 nogil:
        cdef vector[Visit] waiting = vector[Visit](1, Visit(0, 1, 0, self.runs.size()))
        cdef Run* runs = self.runs.data()
        cdef Visit visit
        cdef Box box
        cdef size_t index, middle
        cdef int axis, longest
        while not waiting.empty():
            visit = waiting.back()
            waiting.pop_back()
            box = empty_box()
            for index in range(visit.begin, visit.end):
                for axis in range(3):
                    box.low[axis] = min(box.low[axis], runs[index].box.low[axis])
                    box.high[axis] = max(box.high[axis], runs[index].box.high[axis])
            self.boxes.resize(max(self.boxes.size(), visit.node + 1))
            self.boxes[visit.node] = box
            if visit.end - visit.begin > RUNS_IN_A_LEAF:
                longest = 0
                for axis in range(3):
                    if box.high[axis] - box.low[axis] > box.high[longest] - box.low[longest]:
                        longest = axis
                for index in range(visit.begin, visit.end):
                    runs[index].key = runs[index].box.low[longest] + runs[index].box.high[longest]
                middle = (visit.begin + visit.end) // 2
                nth_element(runs + visit.begin, runs + middle, runs + visit.end, has_lower_key)
                waiting.push_back(Visit(0, 2 * visit.node, visit.begin, middle))
                waiting.push_back(Visit(0, 2 * visit.node + 1, middle, visit.end))
        return 0

    cdef Hit nearest_on_run(self, Vector point, const Run* run) noexcept nogil:
        cdef Vector here = self.vector_at(run.first)
        cdef Hit best = Hit(squared_chord(point, here), here, run.first, run.line)
        cdef Vector before, foot
        cdef i64 start
        for start in range(run.first, run.last):
            before = here
            here = self.vector_at(start + 1)
            foot = nearest_on_arc(point, before, here)
            if squared_chord(point, foot) < best.distance:
                best = Hit(squared_chord(point, foot), foot, start, run.line)
        return best

    cdef int search(
        self, Vector point, const u8* flags, u8 needed, vector[Visit]& waiting, vector[Hit]& hits
    ) except -1 nogil:
        """Lists the nearest position of some runs. Among them are all that are as near as the nearest."""
        cdef double reach = INFINITY  # squared, and with room for ties
        cdef Visit visit, near, far
        cdef size_t index, middle
        cdef Hit hit
        hits.clear()
        waiting.assign(1, Visit(0, 1, 0, self.runs.size()))
        while not waiting.empty():
            visit = waiting.back()
            waiting.pop_back()
            if visit.distance > reach:
                continue
            if visit.end - visit.begin > RUNS_IN_A_LEAF:
                middle = (visit.begin + visit.end) // 2
                near = Visit(distance_to(&self.boxes[2 * visit.node], point), 2 * visit.node, visit.begin, middle)
                far = Visit(distance_to(&self.boxes[near.node + 1], point), near.node + 1, middle, visit.end)
                if far.distance < near.distance:
                    near, far = far, near
                waiting.push_back(far)
                waiting.push_back(near)
                continue
            for index in range(visit.begin, visit.end):
                if flags[self.runs[index].line] & needed != needed:
                    continue
                if distance_to(&self.runs[index].box, point) <= reach:
                    hit = self.nearest_on_run(point, &self.runs[index])
                    if hit.distance <= reach:
                        hits.push_back(hit)
                        reach = min(reach, (sqrt(hit.distance) + SAME_POSITION) ** 2)
        return 0

    cdef double share_of(self, Hit hit, double tolerance) noexcept nogil:
        """Exactly 0 or 1 within `tolerance` of an end."""
        cdef double length = self.along[self.first[hit.line + 1] - 1]
        cdef double along = self.along[hit.point] + angle(self.vector_at(hit.point), hit.at)
        if along <= min(tolerance, length / 2):
            return 0
        return 1 if length - along <= tolerance else along / length

    def find(
        self, const double[::1] lon, const double[::1] lat, const u8[::1] needs, const u8[::1] flags, double tolerance
    ):
        """The nearest position to each point on lines that have all the flags it needs, and the lines there.

        Returns (found, first, lines, shares). `found` has the position's longitude, its latitude and the angle to it
        for each point; the angle is infinite if no line will do. Point p lies on lines[first[p]:first[p + 1]], at
        those shares of their lengths. `tolerance` is an angle.
        """
        cdef vector[double] found, shares
        cdef vector[i32] first = vector[i32](1, 0)
        cdef vector[i32] lines
        cdef vector[Visit] waiting
        cdef vector[Hit] hits
        cdef Py_ssize_t index
        cdef Vector point
        cdef Hit hit, best
        with nogil:
            for index in range(lon.shape[0]):
                if index % 65536 == 65535:
                    check_interrupt()
                point = unit(lon[index], lat[index])
                self.search(point, &flags[0], needs[index], waiting, hits)
                sort(hits.begin(), hits.end(), is_nearer)
                best = Hit(INFINITY, point, 0, 0)
                for hit in hits:
                    if hit.distance < best.distance:
                        best = hit
                for hit in hits:
                    if squared_chord(hit.at, best.at) <= SAME_POSITION ** 2:
                        if <i32>lines.size() == first.back() or lines.back() != hit.line:
                            lines.push_back(hit.line)
                            shares.push_back(self.share_of(hit, tolerance))
                first.push_back(lines.size())
                found.push_back(atan2(best.at.y, best.at.x) / DEGREE)
                found.push_back(atan2(best.at.z, hypot(best.at.x, best.at.y)) / DEGREE)
                found.push_back(INFINITY if hits.empty() else angle(point, best.at))
        return (
            copy_out("d", found.data(), 8 * found.size()),
            i32_array(first),
            i32_array(lines),
            copy_out("d", shares.data(), 8 * shares.size()),
        )
