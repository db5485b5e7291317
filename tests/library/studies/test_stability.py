import btft
import numpy as np
import pytest
from btft.studies import allotment, phase_diagrams
from helpers import BTFT, OPPONENT, Z, agrees


@pytest.mark.parametrize(
    ("rr", "rb", "br", "bb", "phase"),
    [
        (1, 1, 2, 2, "bayesian"),
        (2, 2, 1, 1, "reactive"),
        (2, 1, 1, 2, "both"),
        (1, 2, 2, 1, "mixed"),
        (1, 2, 1, 2, "neutral"),
        (1, 2, 3, 2, "bayesian"),
        (3, 2, 1, 2, "reactive"),
        (1, 3, 1, 2, "reactive"),
        (1, 1, 1, 2, "bayesian"),
        (1, np.nan, np.nan, 2, "undefined"),
    ],
)
def test_phases(rr, rb, br, bb, phase):
    assert btft.classify(rr, rb, br, bb) == phase


@pytest.mark.parametrize("rr", [0.25, 0.25 + 1e-15, 0.25 - 1e-15])
def test_rounding_makes_ties_and_ignores_the_last_bit(rr):
    assert btft.classify(rr, 1, 0.18, 2) == "both"
    assert btft.classify(rr, 1, 0.18, 2, decimals=1) == "bayesian"


def test_both_types_earn_the_same_in_a_mixed_equilibrium():
    table = btft.phase_diagram(btft.Game("tau10"), BTFT, grid=3, trials=300)
    assert (table["reactive_share"].notna() == (table["phase"] == "mixed")).all()
    mixed = table.query("phase == 'mixed'")
    x = mixed["reactive_share"]
    assert len(mixed)
    assert np.allclose(x * mixed.rr + (1 - x) * mixed.rb, x * mixed.br + (1 - x) * mixed.bb)


def test_resolved_cells_keep_their_phase_in_a_more_precise_run():
    game = btft.Game("tau11")
    rough, fine = (btft.phase_diagram(game, BTFT, 4, trials=n, seed=n) for n in (64, 2000))
    changed = rough["phase"] != fine["phase"]
    assert changed.any()
    assert not (changed & rough["resolved"] & fine["resolved"]).any()
    assert rough["resolved"].sum() < fine["resolved"].sum()


def test_a_population_draws_seats_at_random():
    game = btft.Game((1, 1, 0, 0, 1, 1, 0, 0))  # only the first seat moves the state
    row = btft.phase_diagram(game, BTFT, opponents=[OPPONENT], trials=2000).iloc[0]
    first, second = btft.play(game, OPPONENT, BTFT), btft.play(game, BTFT, OPPONENT)
    mean = (first.payoffs[0] + second.payoffs[1]) / 2
    error = np.hypot(first.stderr[0], second.stderr[1]) / 2
    assert agrees(btft.Measured(row.rb, row.rb_stderr), mean, error)
    assert row.rr == pytest.approx(np.mean(btft.play(game, OPPONENT, OPPONENT).payoffs))


def test_batches_change_nothing(monkeypatch):
    whole = btft.phase_diagram(btft.Game("tau10"), BTFT, 2, trials=16)
    monkeypatch.setattr(phase_diagrams, "_BATCH", 5)
    assert btft.phase_diagram(btft.Game("tau10"), BTFT, 2, trials=16).equals(whole)


@pytest.mark.slow
def test_games_spent_by_phase_bias_no_payoff_and_flatter_no_cell(monkeypatch):
    # A small budget, so that close calls stay close and many seeds are quick.
    budget = {"SELF_SCOUTS": 256, "_SCOUTING_GAMES": (64, 256), "_MOST_TIMES_THE_PAPER": 0.2}
    for name, value in budget.items():
        monkeypatch.setattr(allotment, name, value)
    allot, spent = allotment.allot, []
    monkeypatch.setattr(allotment, "allot", lambda *how: spent.append(allot(*how)) or spent[-1])
    game, seeds = btft.Game("tau10"), range(1, 151)
    close = [(0, 0, 0, 0), (0.2, 0.6, 1, 0.2), (0.4, 0.8, 0.2, 0.2), (0.6, 0.4, 0.2, 0.6)]
    options = {"opponents": close, "precision": "phase", "self_trials": 256}
    truth = btft.phase_diagram(game, BTFT, opponents=close, trials=250_000)
    tables = [btft.phase_diagram(game, BTFT, seed=seed, **options) for seed in seeds]
    for name in "rb", "br":
        values = np.array([table[name] for table in tables])
        error = np.hypot(values.std(axis=0, ddof=1) / len(seeds) ** 0.5, truth[f"{name}_stderr"])
        assert (abs(values.mean(axis=0) - truth[name]) < Z * error).all()
    resolved = np.array([table["resolved"] for table in tables])
    wrong = np.array([table["phase"] != truth["phase"] for table in tables])
    assert truth["resolved"].all() and 0.3 < resolved.mean() < 1
    expected = 0.00135 * resolved.size  # at most: three standard errors, on one side
    assert (wrong & resolved).sum() <= expected + Z * expected**0.5
    clear, *doubtful = np.median(spent, axis=0)
    assert clear == allotment.FEWEST < min(doubtful)  # ALLD is clear at once


def test_precision_by_phase_chooses_the_trials():
    with pytest.raises(ValueError, match=r"trials.*precision"):
        btft.phase_diagram(btft.Game(), BTFT, trials=64, precision="phase")
