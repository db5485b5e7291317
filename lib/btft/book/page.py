"""What a chapter puts on its page: glued numbers, checked remarks, figures, tables and charts.

Each is an ordinary notebook output, so it shows in Jupyter. The metadata under "btft" tells
`btft.book.extension` how to set it in the book.
"""

import base64
import inspect
import io
import os
from pathlib import Path
from typing import Any

import joblib
import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure
from myst_nb import glue

from btft.book import tables
from btft.book.setting import Setting
from btft.cluster import connect
from btft.plots import style

CHART = "application/vnd.vegalite.v5+json"


def _show(bundle: dict[str, Any], **role: str) -> None:
    display(bundle, raw=True, metadata={"btft": role})


class Page(Setting):
    """A chapter's parameters, read from the notebook's `namespace`, and its means of output."""

    def __init__(self, chapter: str, namespace: dict[str, Any]) -> None:
        super().__init__(chapter, namespace)
        style.use()
        if address := os.environ.get("BTFT_SCHEDULER"):
            self._client = connect(address)
            joblib.parallel_config(backend="dask")
        for notice in self.notices():
            _show({"text/markdown": notice}, kind="notice")

    def glue(self, **values: object) -> None:
        """Make each value available to the prose as ``{glue:text}`name```."""
        for name, value in values.items():
            glue(name, str(value), display=False)

    def say(self, text: str) -> None:
        """A paragraph that is true in every run, because it is built from the results."""
        _show({"text/markdown": inspect.cleandoc(text)}, kind="prose")

    def supports(self, *checks: object) -> bool:
        """Whether a reading that was written for the default model holds in this run.

        With every parameter at its default, a failed check is an error in the book.
        """
        failed = [i for i, check in enumerate(checks, 1) if not check]
        if failed and not self.changed:
            raise AssertionError(f"the results no longer support the text: checks {failed} fail")
        return self.same_model and not failed

    def remark(self, text: str, *checks: object) -> None:
        """A paragraph of interpretation, shown only where `supports(*checks)`."""
        if self.supports(*checks):
            self.say(text)

    def headline(self, text: str) -> None:
        """The chapter's answer in one line, which the front page quotes."""
        self.glue(headline=" ".join(text.split()))

    def _export(self, folder: str, file: str) -> Path | None:
        root = os.environ.get("BTFT_EXPORT")
        if not root:
            return None
        path = Path(root, folder, self.chapter, file)
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def figure(self, name: str, figure: Figure, caption: str, alt: str) -> None:
        """Show a figure, which the prose refers to as ``{numref}`fig-name```."""
        png = io.BytesIO()
        figure.savefig(png, format="png", metadata={"Software": None})
        if path := self._export("figures", f"{name}.png"):
            path.write_bytes(png.getvalue())
            figure.set_layout_engine("none")  # keep the layout just found
            figure.savefig(path.with_suffix(".pdf"), metadata={"CreationDate": None})
        caption, alt = " ".join(caption.split()), " ".join(alt.split())
        image = {"image/png": base64.b64encode(png.getvalue()).decode(), "text/plain": alt}
        _show(image, kind="figure", name=name, caption=caption, alt=alt)
        _show({"text/markdown": f"*{caption}*"}, kind="caption")

    def table(self, name: str, rows: Any, caption: str, spec: str | dict[str, str] = ".3f") -> None:
        """Show a data frame or a list of dicts, referred to as ``{numref}`tab-name```."""
        caption = " ".join(caption.split())
        self._offer(
            name, rows, {"text/markdown": tables.to_markdown(pd.DataFrame(rows), spec)}, caption
        )
        _show({"text/markdown": f"*{caption}*"}, kind="caption")

    def data(self, name: str, rows: Any) -> None:
        """Offer a table for download without showing it."""
        self._offer(name, rows, {"text/plain": f"{name}.csv: {len(rows)} rows"}, "")

    def _offer(self, name: str, rows: Any, bundle: dict[str, str], caption: str) -> None:
        csv = tables.to_csv(pd.DataFrame(rows))
        if path := self._export("tables", f"{name}.csv"):
            path.write_text(csv, encoding="utf-8")
        _show(bundle | {"text/csv": csv}, kind="table", name=name, caption=caption)

    def chart(self, name: str, specification: dict[str, Any]) -> None:
        """Show an interactive Vega-Lite chart."""
        _show({CHART: specification, "text/plain": "An interactive chart"}, kind="chart", name=name)
