"""The Markdown tables of the report, and the check that two answers agree."""

import sys

COMPARISON_COLUMNS = ("Work", "Wayfare", "Beside", "Times as fast")


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*columns):
    row(*columns)
    print("|" + "---|" * len(columns))


def next_header(*columns):
    """Starts a group's second table."""
    print()
    header(*columns)


def duration(seconds):
    if seconds >= 1:
        return f"{seconds:.3g} s"
    if seconds < 1e-4:
        return f"{seconds * 1e6:.3g} µs"
    return f"{seconds * 1000:.3g} ms"


def time_and_memory(measured):
    return f"{duration(measured.seconds)}, {measured.megabytes:,.0f} MB"


def require_agreement(work, ours, theirs):
    if ours != theirs:
        sys.exit(f"{work}: the answers differ: {str(ours)[:300]} and {str(theirs)[:300]}")


def compare(work, ours, peer, theirs, *, same_question=True):
    """Prints a row under COMPARISON_COLUMNS."""
    if same_question:
        require_agreement(work, ours.answer, theirs.answer)
    ratio = theirs.seconds / ours.seconds
    decimals = 1 if ratio < 100 else 0
    row(work, time_and_memory(ours), f"{peer} {time_and_memory(theirs)}", f"{ratio:,.{decimals}f}×")
