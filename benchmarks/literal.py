"""The paper's method taken literally, compiled: the whole belief, every round, every trial.

It is the yardstick, so it is written to be quick within that brief: nothing is allocated inside a
trial, the weights of Eq. 3 are found once a round, and its loops are free to vectorise.
"""

import numba
import numpy as np
from btft import Game, Reactive

ROUNDS = 100
HYPOTHESES = np.indices((6,) * 4).reshape(4, -1) / 5  # rows p1, q1, p2, q2


@numba.njit(nogil=True, fastmath=True)
def _bayes(belief: np.ndarray, p: np.ndarray, q: np.ndarray, a: float, b: float, c: float) -> int:
    """Multiply by a + b·p + c·q, normalise, and draw a mode."""
    total = 0.0
    for h in range(len(belief)):
        belief[h] *= a + b * p[h] + c * q[h]
        total += belief[h]
    top = 0.0
    for h in range(len(belief)):
        belief[h] /= total
        top = max(top, belief[h])
    tied, ties = top * (1 - 1e-9), 0
    for h in range(len(belief)):
        ties += belief[h] >= tied
    rank = np.random.randint(ties)
    for h in range(len(belief)):
        if belief[h] >= tied:
            if rank == 0:
                break
            rank -= 1
    return h


@numba.njit(nogil=True, fastmath=True)
def _trials(
    tau: np.ndarray, payoffs: np.ndarray, discount: float, theirs: np.ndarray, trials: int
) -> np.ndarray:
    np.random.seed(0)
    earned = np.zeros((trials, 2))
    belief, sigma, flow = np.empty(HYPOTHESES.shape[1]), np.empty(8), np.empty((2, 4))
    mine, before = np.empty(4), np.empty(8)
    for trial in range(trials):
        belief[:] = 1 / len(belief)
        sigma[:] = before[:] = 1 / 8
        state, a, b = np.random.randint(2), np.random.randint(2), np.random.randint(2)
        weight = 1 - discount
        for _ in range(ROUNDS):
            outcome = 4 * state + 2 * a + b
            earned[trial, 0] += weight * payoffs[0, outcome]
            earned[trial, 1] += weight * payoffs[1, outcome]
            weight *= discount
            wp = wq = 0.0
            for o in range(8):
                arriving = before[o] * (1 - tau[o] if state else tau[o])
                wp, wq = (wp + arriving, wq) if o % 4 < 2 else (wp, wq + arriving)
            line = (wp + wq, -wp, -wq) if b else (0.0, wp, wq)
            mode = _bayes(belief, HYPOTHESES[2 * state], HYPOTHESES[2 * state + 1], *line)
            for i in range(4):
                mine[i] = HYPOTHESES[i, mode]
                flow[0, i] = sigma[i] * tau[i] + sigma[4 + i] * tau[4 + i]
                flow[1, i] = sigma[i] * (1 - tau[i]) + sigma[4 + i] * (1 - tau[4 + i])
            for o in range(8):
                before[o], sigma[o] = sigma[o], 0.0
                for pair in range(4):
                    x, y = mine[o // 4 * 2 + pair % 2], theirs[o // 4 * 2 + pair // 2]
                    sigma[o] += (
                        flow[o // 4, pair] * (1 - x if o & 2 else x) * (1 - y if o & 1 else y)
                    )
            state = int(np.random.random() >= tau[outcome])
            x, y = mine[2 * state + b], theirs[2 * state + a]
            a, b = int(np.random.random() >= x), int(np.random.random() >= y)
    return earned


def play_literally(game: Game, opponent: Reactive, trials: int) -> np.ndarray:
    """Each trial's payoffs to BTFT and to `opponent`, with the paper's start and openings."""
    tau, theirs = np.array(game.transitions), np.array(opponent.entries)
    return _trials(tau, game.payoffs, game.discount, theirs, trials)
