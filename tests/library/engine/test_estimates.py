import btft
import joblib
import numpy as np
import pytest
from btft import Bayesian, Game
from btft.running import sweep
from helpers import BTFT, OPPONENT, RULES, Z, agrees

SAMPLER, REPLIER = Bayesian(estimate="sample"), Bayesian(response="best")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("trials", "seeds", "player", "other"),
    [
        (300, 400, BTFT, OPPONENT),
        (300, 400, BTFT, BTFT),
        (None, 120, BTFT, OPPONENT),
        (300, 200, SAMPLER, OPPONENT),
        (300, 200, REPLIER, OPPONENT),
        (300, 120, SAMPLER, Bayesian(estimate="sample", response="best", optimism=1)),
    ],
    ids=str,
)
def test_the_spread_over_seeds_is_the_reported_error(trials, seeds, player, other):
    game = Game("tau10")
    runs = [btft.play(game, player, other, trials=trials, seed=seed) for seed in range(seeds)]
    values = np.array([(*run.payoffs, run.cooperation, run.rich) for run in runs])
    errors = np.array([(*run.stderr, run.cooperation_stderr, run.rich_stderr) for run in runs])
    ratio = values.std(axis=0, ddof=1) / np.sqrt((errors**2).mean(axis=0))
    assert abs(ratio - 1).max() < Z / np.sqrt(2 * seeds)
    correlation = np.mean([run.covariance for run in runs]) / errors[:, :2].prod(axis=1).mean()
    assert abs(np.corrcoef(values[:, :2].T)[0, 1] - correlation) < Z / np.sqrt(seeds)
    precise = btft.play(game, player, other, trials=300_000, seed=seeds)
    assert agrees(precise.measured_payoffs[1], values[:, 1].mean(), values[:, 1].std() / seeds**0.5)


@pytest.mark.parametrize("rule", RULES)
def test_the_default_is_as_precise_as_the_papers_trials(rule):
    for other in *btft.reactive_grid(2)[::3], OPPONENT, BTFT:
        out = btft.play(Game(rule), BTFT, other)
        assert (np.array(out.stderr) <= np.array(out.spread) / 1e5**0.5).all()


@pytest.mark.parametrize(
    ("rule", "options", "rb", "br", "bb"),
    [
        ("tau00", {"optimism": 3}, 4.241, 3.628, 6.308),
        ("tau10", {"optimism": (2, -1), "likelihood": "observed"}, 3.850, 3.376, 3.393),
        ("tau11", {"estimate": "sample"}, 3.204, 3.361, 3.007),
        ("tau00", {"reads_opening": False}, 2.533, 2.689, 1.903),
        ("tau10", {"opening": 1}, 4.118, 3.859, None),  # see the next test
        ("tau11", {"response": "best"}, 3.689, 3.280, 2.590),
        (
            "tau10",
            {"response": "best", "estimate": "sample", "likelihood": "observed"},
            *(5.127, 4.432, 3.868),
        ),
    ],
)
def test_options_match_a_separate_implementation(rule, options, rb, br, bb):
    game, player = Game(rule), Bayesian(**options)
    out, itself = btft.play(game, OPPONENT, player), btft.play(game, player, player)
    assert all(map(agrees, out.measured_payoffs, (rb, br), (0.015, 0.015)))
    assert agrees(itself.measured_payoffs[0], bb, 0.02) if bb else not itself.defined
    assert (np.array(out.stderr) <= np.array(out.spread) / 1e5**0.5).all()


def test_sure_openings_need_a_way_round_an_impossible_round_1():
    # Under tau10 mutual cooperation leads to the rich state, so σ₁ cannot explain a poor round 1.
    # The separate implementation gives 5.283 here, which neither way round the problem reproduces.
    # The readable player holds the engine to account instead, in the case "sure openings".
    for remedy in {"impossible": "skip"}, {"reads_opening": False}:
        player = Bayesian(opening=1, **remedy)
        assert btft.play(Game("tau10"), player, player, trials=64).defined


def test_results_ignore_threads_order_and_company(empty_cache):
    game, opponents = Game("tau11"), btft.reactive_grid(3)
    tables = []
    for threads, some in (1, opponents), (4, opponents[::-1]), (2, opponents[5::7]):
        empty_cache()
        with joblib.parallel_config(n_jobs=threads):
            tables.append(btft.phase_diagram(game, BTFT, opponents=some, trials=500))
    first, *others = (table.set_index("opponent") for table in tables)
    assert all(table.equals(first.loc[table.index]) for table in others)
    assert btft.play(game, BTFT, opponents[9], trials=500).payoffs == tuple(
        first.iloc[9][["br", "rb"]]
    )
    assert not btft.phase_diagram(game, BTFT, grid=3, trials=500, seed=1).rb.equals(tables[0].rb)


def test_opponents_that_differ_where_the_rule_never_looks_are_one():
    def payoffs(rule, *entries):
        return btft.play(Game(rule), BTFT, btft.Reactive(*entries), trials=100).payoffs

    assert payoffs("tau00", 1, 0, 0.5, 0.5) == payoffs("tau00", 1, 1, 0.5, 0.5)
    assert payoffs("tau10", 1, 0, 0.5, 0.5) != payoffs("tau10", 1, 1, 0.5, 0.5)
    only_dd_is_poor = (1, 1, 0, 1, 1, 0)
    assert payoffs(only_dd_is_poor, 0.5, 0.5, 0, 1) == payoffs(only_dd_is_poor, 0.5, 0.5, 1, 1)


@pytest.mark.parametrize(("discount", "trials"), [(0.9, None), (0.99, 400), (0.999, 64)])
def test_symmetries_of_self_play(discount, trials):
    mirror = btft.play(Game("tau10", discount=discount), BTFT, BTFT, trials=trials)
    assert agrees(mirror.measured_cooperation, 0.5)
    assert agrees(mirror.measured_rich, 0.5)
    fixed = btft.play(Game("fixed", discount=discount, start=1), BTFT, BTFT, trials=trials)
    assert agrees(fixed.measured_payoffs[0], 4.5)


@pytest.mark.parametrize("discount", [0.5, 0.9, 0.999])
def test_full_generosity_is_allc(discount):
    game = Game("tau11", discount=discount, error=0.1)
    out = btft.play(game, Bayesian(generosity=1), OPPONENT, trials=64)
    exact = btft.play(game, btft.Reactive(1, 1, 1, 1), OPPONENT)
    assert all(map(agrees, out.measured_payoffs, exact.payoffs))


def test_a_window_leaves_the_payoffs_discounted():
    plain, windowed = (btft.play(Game(), BTFT, OPPONENT, trials=64, window=w) for w in (None, 1))
    assert windowed.payoffs == plain.payoffs
    assert windowed.cooperation == pytest.approx(0.5)


@pytest.mark.parametrize("frame", ["own", "shared"])
def test_two_different_bayesians_in_either_order(frame):
    a, b = Bayesian(frame=frame), Bayesian(frame=frame, generosity=0.5)
    forward, backward = (btft.play(Game(), *pair, trials=500) for pair in ((a, b), (b, a)))
    assert forward.payoffs == backward.payoffs[::-1]
    assert forward.payoffs[0] > forward.payoffs[1]


def test_q1_cannot_be_learned_under_tau00():
    player, games = Bayesian(likelihood="observed"), 512
    last = btft.learning_curve(Game(), player, OPPONENT, [1000], games).loc[1000]
    assert last["right_where_used"] > 0.8
    assert agrees(btft.Measured(last["right"], last["right_stderr"]), last["right_where_used"] / 6)


def test_a_pairing_in_parts_has_an_honest_error(monkeypatch):
    monkeypatch.setattr(sweep, "LARGEST_PART", 256)
    runs = [btft.play(Game(), BTFT, OPPONENT, trials=900, seed=seed) for seed in range(150)]
    values, errors = np.transpose([(run.payoffs[0], run.stderr[0]) for run in runs])
    assert runs[0].trials == 912
    assert abs(values.std(ddof=1) / np.sqrt(np.mean(errors**2)) - 1) < Z / np.sqrt(2 * 150)
    whole = btft.play(Game(), BTFT, OPPONENT).measured_payoffs[0]
    assert agrees(whole, values.mean(), values.std(ddof=1) / 150**0.5)
