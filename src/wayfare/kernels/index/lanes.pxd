# The two loops over runs of costs that the customisable hierarchy spends its time in.
#
# Method: on x86-64 each has a version in AVX2, which is chosen at run time, so that one build serves every processor.
#
# Invariants: costs lie between 0 and UNREACHED, so a sum of two fits in 64 bits without a sign.

from wayfare.kernels.core.base cimport i64

cdef extern from *:
    """
    #include <algorithm>
    #include <stdint.h>

    static inline void wayfare_relax_plainly(int64_t* costs, const int64_t* onward, int64_t paid, size_t count) {
        for (size_t at = 0; at < count; at++) costs[at] = std::min(costs[at], paid + onward[at]);
    }

    static inline int64_t wayfare_least_sum_plainly(const int64_t* one, const int64_t* other, size_t count) {
        uint64_t least = 1ULL << 62;
        for (size_t at = 0; at < count; at++) least = std::min(least, (uint64_t) one[at] + (uint64_t) other[at]);
        return (int64_t) least;
    }

    #if defined(__x86_64__) && defined(__GNUC__) && !defined(_MSC_VER)
    #include <immintrin.h>
    #define WAYFARE_AVX2 __attribute__((target("avx2")))

    WAYFARE_AVX2 static inline __m256i wayfare_load(const int64_t* from) {
        return _mm256_loadu_si256((const __m256i*) from);
    }

    WAYFARE_AVX2 static inline __m256i wayfare_least(__m256i one, __m256i other) {
        return _mm256_blendv_epi8(one, other, _mm256_cmpgt_epi64(one, other));
    }

    // Both need four costs or more. Their last step overlaps the one before, which does a minimum no harm.
    WAYFARE_AVX2 static void wayfare_relax_in_lanes(int64_t* costs, const int64_t* onward, int64_t paid, size_t count) {
        const __m256i added = _mm256_set1_epi64x(paid);
        const size_t last = count - 4;
        const __m256i end = wayfare_least(
            wayfare_load(costs + last), _mm256_add_epi64(wayfare_load(onward + last), added));
        for (size_t at = 0; at < last; at += 4) {
            const __m256i sums = _mm256_add_epi64(wayfare_load(onward + at), added);
            _mm256_storeu_si256((__m256i*) (costs + at), wayfare_least(wayfare_load(costs + at), sums));
        }
        _mm256_storeu_si256((__m256i*) (costs + last), end);
    }

    // AVX2 compares only with a sign, so each sum is taken less UNREACHED.
    WAYFARE_AVX2 static inline __m256i wayfare_lowered_sums(const int64_t* one, const int64_t* other) {
        const __m256i lowered = _mm256_sub_epi64(wayfare_load(one), _mm256_set1_epi64x(1LL << 62));
        return _mm256_add_epi64(lowered, wayfare_load(other));
    }

    WAYFARE_AVX2 static int64_t wayfare_least_sum_in_lanes(const int64_t* one, const int64_t* other, size_t count) {
        const size_t last = count - 4;
        __m256i least = wayfare_least(_mm256_setzero_si256(), wayfare_lowered_sums(one + last, other + last));
        for (size_t at = 0; at < last; at += 4) {
            least = wayfare_least(least, wayfare_lowered_sums(one + at, other + at));
        }
        int64_t lanes[4];
        _mm256_storeu_si256((__m256i*) lanes, least);
        return std::min(std::min(lanes[0], lanes[1]), std::min(lanes[2], lanes[3])) + (1LL << 62);
    }

    #define wayfare_choose(loop, count) \\
        ((count) >= 4 && __builtin_cpu_supports("avx2") ? loop##_in_lanes : loop##_plainly)
    #else
    #define wayfare_choose(loop, count) loop##_plainly
    #endif

    static inline void wayfare_relax(int64_t* costs, const int64_t* onward, int64_t paid, size_t count) {
        wayfare_choose(wayfare_relax, count)(costs, onward, paid, count);
    }

    static inline int64_t wayfare_least_sum(const int64_t* one, const int64_t* other, size_t count) {
        return wayfare_choose(wayfare_least_sum, count)(one, other, count);
    }
    """
    # Lowers each costs[i] to paid + onward[i] where that is less. `paid` must be below UNREACHED.
    void relax "wayfare_relax"(i64* costs, const i64* onward, i64 paid, size_t count) noexcept nogil
    # The least one[i] + other[i], or UNREACHED.
    i64 least_sum "wayfare_least_sum"(const i64* one, const i64* other, size_t count) noexcept nogil
