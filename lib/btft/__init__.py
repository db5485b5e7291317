"""Bayesian tit-for-tat in evolutionary stochastic games.

After Patra, Sengupta and Chakraborty, arXiv:2508.00363.
"""

from btft.evolution import Evolution, evolve
from btft.fixation import (
    fixation_probabilities,
    log_fixation_probabilities,
    stationary_distribution,
)
from btft.game import Game
from btft.learning import learning_curve
from btft.matches import Result, play
from btft.replies import BestReply, best_reply
from btft.sampling import Measured
from btft.stability import classify, count_phases, phase_diagram
from btft.strategies import (
    Bayesian,
    MemoryOne,
    Reactive,
    pure_memory_one,
    reactive_grid,
    selfish_pool,
)

__all__ = [
    "Bayesian",
    "BestReply",
    "Evolution",
    "Game",
    "Measured",
    "MemoryOne",
    "Reactive",
    "Result",
    "best_reply",
    "classify",
    "count_phases",
    "evolve",
    "fixation_probabilities",
    "learning_curve",
    "log_fixation_probabilities",
    "phase_diagram",
    "play",
    "pure_memory_one",
    "reactive_grid",
    "selfish_pool",
    "stationary_distribution",
]
