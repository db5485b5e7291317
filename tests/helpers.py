"""What several test files share."""

import os
import subprocess
import sys
import time
from pathlib import Path

import btft
from hypothesis import strategies as st

ROOT = Path(__file__).parents[1]
RULES = ("tau00", "tau10", "tau11")
BTFT = btft.Bayesian()
OPPONENT = btft.Reactive(0.8, 0.2, 0.6, 0.4)
#: Standard errors allowed in a seeded comparison. Chance exceeds it once in 15,000.
Z = 4

chances = st.sampled_from([0.0, 1.0]) | st.floats(0.01, 0.99)
vectors = st.lists(chances, min_size=8, max_size=8)
games = st.builds(
    btft.Game,
    transitions=vectors,
    benefits=st.tuples(st.floats(3, 20), st.floats(1.1, 2.9)),
    discount=st.floats(0.1, 0.95),
    start=chances,
    error=st.sampled_from([0, 0.05]),
)
fixed_strategies = st.builds(btft.MemoryOne, vectors, st.tuples(chances, chances))


def agrees(measured, target, target_error=0.0):
    gap = measured - btft.Measured(target, target_error)
    return abs(gap.value) <= Z * gap.stderr + 1e-5  # single precision


def python(*arguments, cwd=None, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(
        command, cwd=cwd, env=os.environ | environment, capture_output=True, text=True, timeout=1500
    )


CLI = ("-c", "import sys; from btft.cli import main; sys.exit(main())")


def wait_until(condition, seconds=300):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)
