"""One look for every figure, and layouts that fit any number of rules."""

import math
from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from btft.game import RULES

WIDTH = 7.4  # inches: the text column
# Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
)
INK, GREY = "#222222", "#8A8A8A"
COLOURS = (BLUE, ORANGE, PURPLE, GREEN, RED, SKY)


def use() -> None:
    mpl.rcdefaults()  # a reader's own settings would change the stored figures
    settings: Any = {
        "axes.prop_cycle": cycler(color=COLOURS),
        "axes.spines.right": False,
        "axes.spines.top": False,
        "axes.titlesize": 11,
        "figure.dpi": 130,
        "figure.labelsize": 10.5,
        "font.size": 10.5,
        "legend.fontsize": 10,
        "legend.frameon": False,
        "savefig.facecolor": "white",  # keeps the ink legible on a dark page
        "xtick.labelsize": 9.5,
        "ytick.labelsize": 9.5,
    }
    mpl.rcParams.update(settings)


def label(rule: str) -> str:
    """A rule's name as the paper prints it."""
    if rule in RULES and rule.startswith("tau"):
        return "τ" + rule[3:].translate(str.maketrans("01", "₀₁"))
    return rule


def panels(
    count: int, rows: int = 1, columns: int = 3, height: float = 2.4, **options: Any
) -> tuple[Figure, np.ndarray]:
    """`count` stacks of `rows` panels, which wrap after `columns`. Axes are [stack, row]."""
    columns = min(columns, count)
    blocks = math.ceil(count / columns)
    width = WIDTH if columns > 1 else 0.72 * WIDTH
    figure = Figure(figsize=(width, height * rows * blocks + 0.5), layout="constrained")
    axes = figure.subplots(rows * blocks, columns, squeeze=False, **options)
    stacks = axes.reshape(blocks, rows, columns).swapaxes(1, 2).reshape(-1, rows)
    for spare in stacks[count:].ravel():
        spare.set_axis_off()
    return figure, stacks[:count]


def legend_below(figure: Figure, handles: Sequence[Any] | None = None, columns: int = 3) -> None:
    """One legend for all panels; by default, that of the first."""
    handles = handles or figure.axes[0].get_legend_handles_labels()[0]
    columns = columns if figure.get_figwidth() == WIDTH else min(columns, 2)
    figure.legend(handles=handles, loc="outside lower center", ncols=columns)


def band(ax: Any, x: Any, y: Any, stderr: Any, **line: Any) -> None:
    """A line with a band of one standard error on each side."""
    (drawn,) = ax.plot(x, y, **line)
    ax.fill_between(x, y - stderr, y + stderr, color=drawn.get_color(), alpha=0.22, linewidth=0)
