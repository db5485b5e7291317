"""Charts that are interactive in Jupyter, as Vega-Lite specifications that carry their own data."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

try:
    import altair as alt
except ImportError as error:
    raise ImportError('Vega charts need altair: in a checkout, pip install ".[book]"') from error
import numpy as np
import pandas as pd
from btft_book.page.widget_data import thinned

from btft.model.readable import Round
from btft.model.strategies import Reactive
from btft.plot import style
from btft.plot.belief_panels import log_factors
from btft.plot.phase_panels import KEY, MIXED
from btft.studies.phase_tables import decimals_of

WIDTH = 300  # pixels, to fit a phone
# What keeps a page under 2 MB. Larger runs show every second grid point, or every third, ...
MAX_BELIEF_CELLS = 15_000


def _data(table: pd.DataFrame) -> alt.InlineData:
    """As CSV, which is a fraction of the size of JSON records."""
    numbers = dict.fromkeys(map(str, table.select_dtypes("number").columns), "number")
    text = table.to_csv(index=False, float_format="%.5g", lineterminator="\n")
    return alt.InlineData(values=text, format=alt.CsvDataFormat(type="csv", parse=numbers))


def _menu(name: str, labels: Sequence[str]) -> alt.Parameter:
    menu = alt.binding_select(options=[*range(len(labels))], labels=[*labels], name=f"{name} ")
    return alt.param(name=name, value=0, bind=menu)


def _lines(chart: alt.Chart, lines: Sequence[str]) -> alt.Chart:
    """Text from Vega expressions, one to a line."""
    look: Any = {"align": "left", "baseline": "top", "fontSize": 13, "lineHeight": 18}
    return (
        chart.transform_calculate(words=f"[{', '.join(lines)}]")
        .mark_text(x=-30, y=0, **look)
        .encode(text="words:N")
        .properties(width=WIDTH, height=18 * len(lines), view=alt.ViewBackground(stroke=None))
    )


def _strategy(fields: Sequence[str]) -> str:
    a, b, c, d = (f"format(datum.{field}, '.2~f')" for field in fields)
    return f"'(' + {a} + ',' + {b} + ';' + {c} + ',' + {d} + ')'"


def _finish(chart: Any) -> dict[str, Any]:
    specification = chart.configure_axis(labelFontSize=12, titleFontSize=13).to_dict()
    del specification["$schema"]  # an address, which nothing needs to visit
    return specification | {"background": "white", "padding": 8}


def _explorer_rows(tables: Mapping[str, Mapping[str, pd.DataFrame]]) -> tuple[pd.DataFrame, int]:
    parts = []
    for rule, frames in enumerate(tables.values()):
        first = next(iter(frames.values()))
        part = first[["p1", "q1", "p2", "q2", "rr", "rb", "br", "rb_stderr", "br_stderr"]].round(4)
        for frame, table in enumerate(frames.values()):
            part[f"phase{frame}"] = table["phase"].map([*KEY].index)
            part[f"share{frame}"] = table["reactive_share"].round(2)
            part[f"open{frame}"] = (~table["resolved"]).astype(int)
        parts.append(part.assign(rule=rule))
    rows = thinned(pd.concat(parts, ignore_index=True), len(tables))
    kept = np.sort(rows["p1"].unique())
    shown = len(kept)
    p1, q1, p2, q2 = np.searchsorted(kept, rows[["p1", "q1", "p2", "q2"]].to_numpy().T)
    return rows.assign(x=p1 * (shown + 1) + p2, y=q1 * (shown + 1) + q2), shown


def _reason(resident: str, mutant: str) -> str:
    own, other = resident + resident, mutant + resident
    answers = [
        f"{own.lower()} < {other.lower()}, so {mutant} invades {resident}.",
        f"{own.lower()} = {other.lower()}, so the other comparison decides.",
        f"{own.lower()} > {other.lower()}, so {resident} resists {mutant}.",
    ]
    return f"{answers}[1 + (datum.{own} > datum.{other}) - (datum.{own} < datum.{other})]"


def phase_explorer(tables: Mapping[str, Mapping[str, pd.DataFrame]]) -> dict[str, Any]:
    """`tables[rule][frame]` are phase diagrams. Pointing at a cell explains its phase."""
    rows, grid = _explorer_rows(tables)
    frames = next(iter(tables.values()))
    decimals = decimals_of(next(iter(frames.values())))

    def by_menu(column: str) -> str:
        values = [[round(float(t[column].iloc[0]), 4) for t in f.values()] for f in tables.values()]
        return f"{values}[Rule][Frame]".replace("nan", "NaN")

    def compared(name: str) -> str:
        if decimals is None:
            return f"datum.{name}"
        scaled = f"datum.{name} * {10**decimals}"
        return f"abs({scaled} % 1) == 0.5 ? 2 * round({scaled} / 2) : round({scaled})"

    base = (
        alt.Chart()
        .transform_filter("datum.rule == Rule")
        .transform_calculate(
            bb=by_menu("bb"),
            bb_stderr=by_menu("bb_stderr"),
            phase="datum['phase' + Frame]",
            share="datum['share' + Frame]",
            open="datum['open' + Frame]",
        )
        .transform_calculate(meaning=f"{[meaning for _, meaning in KEY.values()]}[datum.phase]")
    )
    pointed = alt.selection_point(
        name="pointed", fields=["x", "y"], on="pointerover, pointerdown", toggle=False,
        clear=False, empty=False, value=[{"x": 0, "y": 0}],
    )  # fmt: skip
    cells = [*range(grid * (grid + 1) - 1)]
    levels = [f"{value:.2g}" for value in np.sort(rows["p1"].unique())]
    axis: Any = {"values": cells[grid // 2 :: grid + 1], "labelAngle": 0, "ticks": False}
    axis["labelExpr"] = f"{levels}[floor(datum.value / {grid + 1})]"
    placed = base.encode(
        x=alt.X("x:O").scale(domain=cells).axis(title="p¹ (in a square: p²)", **axis),
        y=alt.Y("y:O").scale(domain=cells[::-1]).axis(title="q¹ (in a square: q²)", **axis),
    )
    colours, meanings = zip(*KEY.values(), strict=True)
    legend = alt.Legend(orient="top", columns=2, title=None, labelFontSize=12)
    fill = alt.Color("meaning:N", legend=legend).scale(domain=[*meanings], range=[*colours])
    shade = alt.Fill("share:Q", legend=None).scale(domain=[0, 1], range=[*MIXED])
    diagram = alt.layer(
        placed.mark_rect().encode(color=fill).add_params(pointed),
        placed.transform_filter("datum.meaning == 'they coexist'").mark_rect().encode(fill=shade),
        placed.transform_filter("datum.open").mark_circle(color="black", size=12, opacity=1),
        placed.transform_filter(pointed).mark_rect(fill=None, stroke="black", strokeWidth=2),
    ).properties(width=WIDTH, height=WIDTH)

    def payoff(name: str) -> str:
        error = "' (exact)'" if name == "rr" else f"' ± ' + format(datum.{name}_stderr, '.3f')"
        return f"'{name} = ' + format(datum.{name}, '.3f') + {error}"

    chosen = base.transform_filter(pointed).transform_calculate(
        **{name.upper(): compared(name) for name in ("rr", "rb", "br", "bb")}
    )
    words = [
        f"'B is BTFT, and R is ' + {_strategy(['p1', 'q1', 'p2', 'q2'])}",
        f"{payoff('rr')} + ',  ' + {payoff('rb')}",
        f"{payoff('br')} + ',  ' + {payoff('bb')}",
        _reason("B", "R"),
        _reason("R", "B"),
        "'So ' + datum.meaning + (datum.share ? ', with a share ' + datum.share + ' of R.' : '.')",
        "datum.open ? 'Sampling error leaves this open.' : ''",
    ]
    chart = alt.vconcat(diagram, _lines(chosen, words), data=_data(rows))
    return _finish(chart.add_params(_menu("Rule", [*tables]), _menu("Frame", [*frames])))


def belief_player(courses: Mapping[Reactive, Sequence[Round]]) -> dict[str, Any]:
    """A slider through recorded games of BTFT, in the first seat, against each opponent."""
    length = len(next(iter(courses.values())))
    cells, facts = [], []
    for game, (opponent, course) in enumerate(courses.items()):
        for n, played in enumerate(course, 1):
            tables = np.exp(log_factors(played.log_beliefs[0]))
            grid = len(tables[0])
            shown = min(grid, math.isqrt(MAX_BELIEF_CELLS // (2 * length * len(courses))))
            kept = np.linspace(0, grid - 1, shown).round().astype(int)
            for (state, i, j), value in np.ndenumerate(tables[:, kept][:, :, kept]):
                p, q = kept[[i, j]] / (grid - 1)
                cells.append((game, n, state, p, q, round(value, 2)))
            facts.append((game, n, played.outcome, *played.modes[0], *opponent.entries))
    columns = [
        "game",
        "n",
        "outcome",
        *(f"{kind}{i}" for kind in ("mode", "truth") for i in range(4)),
    ]
    now = "datum.game == Opponent && datum.n == Round"
    fact = alt.Chart(_data(pd.DataFrame(facts, columns=columns))).transform_filter(now)
    table = pd.DataFrame(cells, columns=["game", "n", "state", "p", "q", "belief"])
    half = 0.5 / (shown - 1)
    scale = alt.Scale(domain=[-half, 1 + half], nice=False, zero=False)
    heat = (
        alt.Chart(_data(table))
        .transform_filter(now)
        .transform_calculate(
            a=f"datum.p - {half}",
            b=f"datum.p + {half}",
            c=f"datum.q - {half}",
            d=f"datum.q + {half}",
        )
    )
    shade = alt.Color("belief:Q").scale(domain=[0, 1], scheme="blues")
    shade = shade.legend(orient="top", title="belief, relative to its peak")
    panels = []
    for state, (title, power) in enumerate((("rich", "¹"), ("poor", "²"))):
        ticks: Any = {"values": [0, 0.5, 1], "grid": False}
        x = alt.X("a:Q", scale=scale).axis(title=f"p{power}", **ticks)
        y = alt.Y("c:Q", scale=scale).axis(title=f"q{power}", **ticks)
        layers = [
            heat.transform_filter(f"datum.state == {state}")
            .mark_rect()
            .encode(x=x, y=y, x2="b:Q", y2="d:Q", color=shade)
        ]
        for kind, shape, fill, size in (
            ("mode", "circle", "white", 170),
            ("truth", "cross", style.ORANGE, 90),
        ):
            mark = fact.mark_point(
                shape=shape, fill=fill, stroke="black", size=size, opacity=1, strokeWidth=1
            )
            layers.append(mark.encode(x=f"{kind}{2 * state}:Q", y=f"{kind}{2 * state + 1}:Q"))
        panels.append(alt.layer(*layers).properties(width=120, height=120, title=title))

    words = [
        "'Round ' + datum.n + ' is ' + (datum.outcome < 4 ? 'rich.' : 'poor.')",
        "'BTFT plays ' + (datum.outcome % 4 < 2 ? 'C' : 'D') + ' and the opponent plays '"
        " + (datum.outcome % 2 ? 'D.' : 'C.')",
        f"'Adopted mode (circle): ' + {_strategy(columns[3:7])}",
        f"'Truth (cross): ' + {_strategy(columns[7:])}",
    ]
    slider = alt.param(
        name="Round", value=1, bind=alt.binding_range(min=1, max=length, step=1, name="Round ")
    )
    chart = alt.vconcat(alt.hconcat(*panels, spacing=10), _lines(fact, words))
    return _finish(chart.add_params(_menu("Opponent", [*map(str, courses)]), slider))
