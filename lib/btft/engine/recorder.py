"""Look inside the engine's games, at chosen rounds."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from btft.engine.compiler import entry
from btft.engine.job import Job
from btft.engine.kernel import begin, new_group, play_bands
from btft.engine.lanes import LANES


class Recording(NamedTuple):
    """Arrays indexed [game, chosen round, ...]. A fixed player's mode is all NaN."""

    outcomes: np.ndarray
    modes: np.ndarray  # [..., seat, entry]; a reactive model fills the first 4 entries
    ties: np.ndarray  # [..., seat]: how many modes the whole belief had


@entry
def _record(
    rule: np.ndarray,
    seats: np.ndarray,
    key: int,
    number: int,
    edges: np.ndarray,
    recording: Recording,
) -> bool:
    group = new_group(rule, seats, 1)
    begin(group, rule, seats, key, number)
    for t in range(len(edges) - 1):
        if not play_bands(group, rule, seats, edges[t:], 1, 1.0):
            return False
        for lane in range(LANES):
            game = number * LANES + lane
            for o in range(8):
                if group.outcome[o, lane]:
                    recording.outcomes[game, t] = o
            for seat in range(2):
                belief = group.beliefs[seat]
                for e in range(len(belief.mode)):
                    recording.modes[game, t, seat, e] = belief.mode[e, lane]
                for table in range(len(belief.ties)):
                    recording.ties[game, t, seat] *= belief.ties[table, -1, lane]
    return True


def record(
    job: Job, games: int, rounds: np.ndarray, report: Callable[[int], object] = lambda games: None
) -> Recording | None:
    """Play `games` games, looking at each after the increasing `rounds`. None if undefined."""
    groups = -(-games // LANES)
    shape = groups * LANES, len(rounds)
    recording = Recording(
        np.zeros(shape, np.int8), np.full((*shape, 2, 8), np.nan, np.float32), np.ones((*shape, 2))
    )
    arrays, edges = job.arrays(), np.concatenate([[0], rounds])
    for number in range(groups):
        if not _record(*arrays, number, edges, recording):
            return None
        report(min(LANES, games - number * LANES))
    return Recording(*(array[:games] for array in recording))
