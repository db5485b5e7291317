"""Players side by side, a row for each: at the gates of a village, and against strangers."""

from collections.abc import Mapping

from btft.plot import style
from btft.values.measured import Measured, show
from matplotlib.figure import Figure

Scores = Mapping[str, Measured]  # by row


def bars_figure(
    panels: Mapping[str, Scores], axes_labels: Mapping[str, str], colours: Mapping[str, str]
) -> Figure:
    """A panel for each title, with a bar and its value for each player in `colours`."""
    figure, axes = style.panels(len(panels), height=0.3 * len(colours) + 0.5, sharey=True)
    for ax, (title, scores) in zip(axes[:, 0], panels.items(), strict=True):
        values = [scores[name].value for name in colours]
        errors = [scores[name].stderr for name in colours]
        bars = ax.barh(list(colours), values, xerr=errors, color=list(colours.values()))
        spec = ".1f" if max(map(abs, values)) >= 10 else ".2f"
        ax.bar_label(bars, [show(value, spec) for value in values], padding=3, fontsize=9)
        ax.axvline(0, color=style.INK, linewidth=0.8)
        ax.margins(x=0.75 if min(values) < 0 else 0.5)  # room for the values
        ax.spines["left"].set_visible(False)
        ax.tick_params(left=False)
        ax.set(title=style.title(title), xlabel=axes_labels[title], ylim=(len(colours) - 0.4, -0.6))
    return figure


def gains_figure(panels: Mapping[str, Mapping[str, Scores]], axis: str) -> Figure:
    """`panels[title][player][case]` is a gain, drawn as a mark in the row of that case."""
    marks = {
        "BTFT": ("o", style.BAYESIAN),
        "best-replier": ("s", style.BAYESIAN_SHADES[2]),
        "best learner": ("^", style.BAYESIAN_SHADES[1]),
        "told": ("|", style.INK),
    }
    figure, axes = style.panels(len(panels), height=2.6, sharex=True, sharey=True)
    for ax, (title, players) in zip(axes[:, 0], panels.items(), strict=True):
        ax.axvline(0, color=style.FIXED, ls=":")
        for name, (marker, colour) in marks.items():
            gains = players[name]
            values = [gain.value for gain in gains.values()]
            ax.plot(values, list(gains), marker, color=colour, mew=1.5, label=name)
        ax.set(title=style.title(title), xlabel=axis, ylim=(len(players["BTFT"]) - 0.4, -0.6))
    style.legend_below(figure, columns=4)
    return figure
