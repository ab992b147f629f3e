"""Each contest format at its largest size, as a whole process."""

import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks import contest_inputs
from benchmarks.measuring import timed
from benchmarks.report import COMPARISON_COLUMNS, compare, header, require_agreement, row, time_and_memory

PROBLEMS = ("memory-trip", "circuit", "curriculum", "shipping", "quests")
# A child's own peak, which the operating system's figure would mix with that of its parent.
RUNNER = """import atexit, runpy, sys
atexit.register(lambda: sys.stderr.write(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]))
runpy.run_module(sys.argv.pop(1), run_name='__main__')"""


def whole_process(*arguments, stdin=os.devnull, repeats=5):
    """Times `python -m ARGUMENTS` from start to exit. The answer is what it prints."""
    command = [sys.executable, "-c", RUNNER, *arguments]

    def call():
        with open(stdin) as stream:
            return subprocess.run(command, stdin=stream, capture_output=True, check=True)

    measured = timed(call, repeats=repeats)
    finished = measured.answer
    peak_kilobytes = int(finished.stderr.split()[-1])
    return measured._replace(answer=finished.stdout, megabytes=peak_kilobytes / 1024)


def run():
    header(*COMPARISON_COLUMNS)
    with tempfile.TemporaryDirectory() as folder:
        for problem in PROBLEMS:
            path = Path(folder, problem)
            path.write_text(contest_inputs.generate(problem, random.Random(1), largest=True))
            ours = whole_process("wayfare", "judge", problem, stdin=path)
            if problem == "memory-trip":
                plain = whole_process("benchmarks.plain_contests", problem, stdin=path, repeats=2)
                compare(f"`judge {problem}`, {path.stat().st_size / 1e6:.0f} MB of input", ours, "plain Python", plain)
            else:
                plain = whole_process("benchmarks.plain_contests", problem, stdin=path, repeats=1)
                require_agreement(problem, ours.answer, plain.answer)
                row(f"`judge {problem}`", time_and_memory(ours), "", "")
