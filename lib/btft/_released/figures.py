"""Drawings under the names and with the arguments that version 1.0 had."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from btft.model.bayesian import Strategy
from btft.model.readable import Round
from btft.plot.belief_panels import after_rounds
from btft.plot.phase_panels import phase_figure

one_state_figure = memory_one_figure = phase_figure


def belief_figure(course: Sequence[Round], rounds: Sequence[int], truth: Strategy) -> Figure:
    return after_rounds([(n, course[n - 1]) for n in rounds], truth)
