"""Populations over time, and what they consist of in the end."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from btft.evolution import Evolution
from btft.plots import style
from btft.strategies import Bayesian

_LINES = ({"ls": "-", "color": style.BLUE}, {"ls": "--", "color": style.ORANGE})
_WITHOUT = {"ls": ":", "color": style.INK}
_AXIS = {"cooperation": "cooperation γ", "rich": "rich state α"}


def _has_bayesian(run: Evolution) -> bool:
    return any(isinstance(strategy, Bayesian) for strategy in run.strategies)


def draw_courses(ax: Any, runs: Mapping[str, Evolution], figure: str) -> None:
    """The attribute `figure` over time. Up to two runs have a Bayesian player; others are
    dotted."""
    lines = iter(_LINES)
    for name, run in runs.items():
        look = next(lines) if _has_bayesian(run) else _WITHOUT
        errors = run.stderr(lambda redrawn: getattr(redrawn, figure))
        style.band(ax, run.times[1:], getattr(run, figure)[1:], errors[1:], label=name, **look)
    ax.set(xscale="log", xlabel="generation", ylim=(0, 1))
    ax.xaxis.get_major_locator().set_params(numticks=4)
    ax.minorticks_off()


def draw_frequencies(ax: Any, run: Evolution) -> None:
    learns = [isinstance(strategy, Bayesian) for strategy in run.strategies]
    names = ["BTFT" if b else str(s) for s, b in zip(run.strategies, learns, strict=True)]
    errors = run.stderr(lambda redrawn: redrawn.frequencies[-1])
    colours = np.where(learns, style.GREEN, style.GREY)
    ax.barh(range(len(names)), run.frequencies[-1], xerr=errors, color=colours)
    ax.set_yticks(range(len(names)), names, fontsize=9)
    ax.set(xlim=(0, 1.02), ylim=(len(names) - 0.4, -0.6), xlabel="final frequency")


def evolution_figure(runs: Mapping[str, Mapping[str, Evolution]], bars: bool = True) -> Figure:
    """A column for each key: γ and α over time, then the end of each run with a Bayesian player."""
    shown = [name for name, run in next(iter(runs.values())).items() if bars and _has_bayesian(run)]
    figure, axes = style.panels(len(runs), 2 + len(shown), height=2.15, sharey="row")
    for column, (stack, (title, variants)) in enumerate(zip(axes, runs.items(), strict=True)):
        for ax, (name, axis) in zip(stack, _AXIS.items(), strict=False):
            draw_courses(ax, variants, name)
            ax.set_ylabel("" if column % 3 else axis)
        for ax, name in zip(stack[2:], shown, strict=True):
            draw_frequencies(ax, variants[name])
            ax.set_title(name, fontsize=10, loc="right")
        stack[0].set_title(title)
        for row, ax in enumerate(stack):
            if shown and axes.size <= 26:
                ax.set_title(f"({chr(97 + row * len(runs) + column)})", loc="left", fontsize=10)
    style.legend_below(figure)
    return figure


def frequency_figure(runs: Mapping[str, Evolution]) -> Figure:
    size = len(next(iter(runs.values())).strategies)
    figure, axes = style.panels(len(runs), height=0.19 * size + 0.3, sharey=True)
    for ax, (title, run) in zip(axes[:, 0], runs.items(), strict=True):
        draw_frequencies(ax, run)
        ax.set_title(title)
    axes[0, 0].set_ylabel("strategy")
    return figure
