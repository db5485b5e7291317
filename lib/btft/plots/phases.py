"""Phase diagrams. The colours mean what the paper's mean."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from btft.plots import style

#: Each phase's colour and meaning. They differ in lightness as well as in hue.
KEY = {
    "bayesian": ("#0B6B53", "only BTFT is stable"),
    "both": ("#86BFEA", "both are stable"),
    "reactive": ("#E0591B", "only the opponent is stable"),
    "mixed": ("#FBE164", "they coexist"),
    "neutral": ("#A6A6A6", "neutral"),
    "undefined": ("#FFFFFF", "undefined"),
}
MIXED = ("#FFFBD6", "#F5C400")
_SHARES = LinearSegmentedColormap.from_list("shares", MIXED)


def _paint(ax: Any, table: pd.DataFrame, x: np.ndarray, y: np.ndarray) -> None:
    size, columns = x.max() + 1, max(2, ax.get_gridspec().ncols)
    colours = np.array([to_rgb(KEY[phase][0]) for phase in table["phase"]])
    mixed = table["phase"].to_numpy() == "mixed"
    colours[mixed] = _SHARES(table["reactive_share"].to_numpy()[mixed])[:, :3]
    image = np.ones((size, size, 3))
    image[y, x] = colours
    ax.imshow(image, origin="lower", interpolation="nearest")
    is_open = ~table["resolved"].to_numpy()
    dot = {"s": min(30, (210 / columns / size) ** 2), "linewidths": min(0.6, 12 / size)}
    ax.scatter(x[is_open], y[is_open], color="black", edgecolors="white", **dot)
    ax.spines[:].set_visible(True)


def _ticks(ax: Any, positions: np.ndarray) -> None:
    values = np.linspace(0, 1, len(positions))
    every = math.ceil((len(positions) - 1) / 5)
    labels = [f"{value:.2g}" for value in values[::every]]
    ax.set_xticks(positions[::every], labels)
    ax.set_yticks(positions[::every], labels)


def _nested(ax: Any, table: pd.DataFrame) -> None:
    grid = table["p1"].nunique()
    p1, q1, p2, q2 = np.rint(table[["p1", "q1", "p2", "q2"]].to_numpy().T * (grid - 1)).astype(int)
    _paint(ax, table, p1 * grid + p2, q1 * grid + q2)
    edges, ends = np.arange(1, grid) * grid - 0.5, (-0.5, grid**2 - 0.5)
    ax.hlines(edges, *ends, color=style.INK, linewidth=min(1, 6 / grid))
    ax.vlines(edges, *ends, color=style.INK, linewidth=min(1, 6 / grid))
    _ticks(ax, np.arange(grid) * grid + (grid - 1) / 2)
    ax.set(xlabel="$p^1$ (in a square: $p^2$)", ylabel="$q^1$ (in a square: $q^2$)")


def _plane(ax: Any, table: pd.DataFrame) -> None:
    grid = table["p1"].nunique()
    p, q = np.rint(table[["p1", "q1"]].to_numpy().T * (grid - 1)).astype(int)
    _paint(ax, table, p, q)
    _ticks(ax, np.arange(grid))
    ax.set(xlabel="$p$", ylabel="$q$")


def _pure_memory_one(ax: Any, table: pd.DataFrame) -> None:
    _paint(ax, table, *np.divmod(np.arange(256), 16))
    answers = [f"{i:04b}" for i in range(16)]
    ax.set_xticks(range(16), answers, rotation=90, fontsize=8.5)
    ax.set_yticks(range(16), answers, fontsize=8.5)
    ax.set(xlabel="in the rich state", ylabel="in the poor state")


def phase_figure(tables: Mapping[str, pd.DataFrame]) -> Figure:
    """A titled panel for each table over a full grid of reactive strategies."""
    return _figure(tables, _nested, 2)


def one_state_figure(tables: Mapping[str, pd.DataFrame]) -> Figure:
    """The same for opponents that have just one p and one q."""
    return _figure(tables, _plane, 3)


def memory_one_figure(tables: Mapping[str, pd.DataFrame]) -> Figure:
    """The same for the opponents of `pure_memory_one`."""
    return _figure(tables, _pure_memory_one, 2)


def _figure(tables: Mapping[str, pd.DataFrame], draw: Callable[..., None], columns: int) -> Figure:
    columns = min(columns, len(tables))
    height = 4.4 if columns == 1 else (style.WIDTH - 0.3) / columns
    figure, axes = style.panels(len(tables), columns=columns, height=height)
    for ax, (title, table) in zip(axes[:, 0], tables.items(), strict=True):
        draw(ax, table)
        ax.set_title(title)
    present = {phase for table in tables.values() for phase in table["phase"].unique()}
    handles: list[Any] = [
        Patch(facecolor=colour, edgecolor=style.GREY, label=meaning)
        for phase, (colour, meaning) in KEY.items()
        if phase in present
    ]
    handles.append(Line2D([], [], marker=".", ls="", color="black", label="left open by sampling"))
    shares = ScalarMappable(cmap=_SHARES)
    scale: dict[str, Any]
    if len(tables) % columns and columns == 2:  # the key takes the empty place
        spare = figure.axes[-1]
        spare.legend(handles=handles, loc="upper center")
        scale = {"cax": spare.inset_axes((0.1, 0.2, 0.8, 0.06)), "orientation": "horizontal"}
    else:
        figure.set_figheight(figure.get_figheight() + 0.6)
        style.legend_below(figure, handles)
        scale = {"ax": figure.axes, "location": "bottom", "shrink": 0.4, "pad": 0.02}
        scale["fraction"] = 0.15 / figure.get_figheight()
    if "mixed" in present:
        figure.colorbar(shares, label="opponent's share in coexistence", **scale)
    return figure
