"""The `Page` of released notebooks, and of chapters that were written on their pattern."""

import os
import sys
import textwrap
from typing import Any

import matplotlib.pyplot as plt
from btft_book import chapters
from btft_book.page import output
from btft_book.page.wording import one_line
from btft_book.parameters.vocabulary import PAPER, read_parameters
from matplotlib.figure import Figure

from btft._released import vega_pages

CHART = "application/vnd.vegalite.v5+json"

_GAME = "rules r1 r2 discount start error seed"
_MATCHES = f"{_GAME} belief_grid frame trials"
_EVOLUTION = f"{_MATCHES} population selection generations"
#: Notebooks of version 1.0 name only their chapter. Here are the parameters that each had, and
#: its defaults where those were not the paper's.
_FIRST_RELEASE: dict[str, tuple[str, dict[str, object]]] = {
    "index": (f"{_EVOLUTION} grid decimals", {}),
    "game": (_GAME, {}),
    "likelihood": (_GAME, {}),
    "bayesian_engine": (_MATCHES, {}),
    "ess_phase_diagrams": (f"{_MATCHES} grid decimals", {}),
    "inf_evolution": (f"{_EVOLUTION} decimals", {}),
    "scorecard": ("seed", {}),
    "validation": ("grid trials seed", {"grid": 21, "trials": 2048}),
    "complete_information": (f"{_EVOLUTION} grid", {"frame": "own", "trials": 512}),
    "memory_one": (_EVOLUTION, {"frame": "own", "trials": 256, "generations": 10**6}),
    "biases": (_EVOLUTION, {"frame": "own", "trials": 512}),
    "atlas": (f"{_EVOLUTION} grid", {"grid": 4, "frame": "own", "trials": 256}),
    "corner_strategies": (f"{_MATCHES} decimals", {}),
    "method": (f"{_GAME} belief_grid trials", {"trials": 300}),
}


def _papers(names: str) -> dict[str, Any]:
    return read_parameters((name, PAPER.get(name)) for name in names.split())


class Page(output.Page):
    """`uses` names the chapter's parameters, with spaces between them."""

    def __init__(
        self, chapter: str, namespace: dict[str, Any], uses: str = "", **written_for: Any
    ) -> None:
        self._uses = uses
        super().__init__(chapter, namespace, **written_for)

    def _defaults(self, namespace: dict[str, Any], written_for: dict[str, Any]) -> dict[str, Any]:
        if self._uses:
            defaults = _papers(self._uses)
        elif self.chapter in _FIRST_RELEASE:
            names, own = _FIRST_RELEASE[self.chapter]
            defaults = _papers(names) | own
        elif chapters.script(self.chapter).is_file():
            defaults = chapters.defaults(self.chapter)
        else:
            return super()._defaults(namespace, written_for)
        return defaults | read_parameters(written_for.items())

    @property
    def sampling(self) -> str:
        """The number of trials, in words."""
        return f"{self.trials} games for each pairing" if self.trials else "the paper's precision"

    def note(self, text: str) -> None:
        """A paragraph set apart from the text."""
        output._show({"text/markdown": f"> {self._with_labels(one_line(text))}"}, kind="note")

    def supports(self, *checks: object, text: str = "a note") -> bool:
        """Whether a reading that was written for the default model holds in this run."""
        failed = [number for number, check in enumerate(checks, 1) if not check]
        if failed:
            self._warn(f"left out {text}, since the results fail its checks {failed}")
        return self.same_model and not failed

    def remark(self, text: str, *checks: object) -> None:
        """``%%remark`` as a call, for text that code puts together."""
        if self.supports(*checks, text=f'"{textwrap.shorten(text, 80)}"'):
            self.say(text)

    def chart(self, name: str, specification: dict[str, Any], still: Figure | None = None) -> None:
        """Show an interactive Vega-Lite chart, or the figure `still` where that cannot run."""
        building = "BTFT_EXPORT" in os.environ
        if building and not vega_pages.has_chart_script():
            problem = f"the chart {name} will be a picture, without {vega_pages.DISTRIBUTION}"
            print(f"warning: {self.chapter}: {problem}", file=sys.stderr)
        bundle = {CHART: specification, "text/plain": "An interactive chart"}
        if still:
            bundle["image/png"] = output._encoded(still)
            plt.close(still)
        output._show(bundle, kind="chart", name=name)
