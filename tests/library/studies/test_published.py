"""Other people's numbers: three papers, and a separate double-precision implementation."""

import btft
import pytest
from btft import Bayesian, Game, classic, published
from helpers import BTFT, OPPONENT, RULES, Z, agrees

SHARED = Bayesian(frame="shared")
# rule, opponent, then rb and br, each with its standard error, from 10⁵ plain trials.
CROSS_CHECK = [
    ("tau00", (0, 0, 0, 0), 0.7498, 0.0028, 0.0676, 0.0015),
    ("tau00", (1, 0, 1, 1), 5.0024, 0.0074, 6.2834, 0.0050),
    ("tau00", (0.8, 0.2, 0.6, 0.4), 2.4907, 0.0056, 2.6742, 0.0046),
    ("tau10", (0, 1, 1, 0), 1.4097, 0.0036, 0.8172, 0.0037),
    ("tau10", (1, 1, 0, 1), 6.3859, 0.0058, 7.4928, 0.0029),
    ("tau10", (0.2, 0.6, 0.2, 0.8), 2.1341, 0.0043, 1.7732, 0.0025),
    ("tau11", (0, 1, 0, 0), 3.2717, 0.0039, 2.4999, 0.0028),
    ("tau11", (1, 0, 1, 0), 3.8028, 0.0113, 4.3369, 0.0119),
    ("tau11", (0.6, 0.6, 1, 0), 3.3344, 0.0053, 3.3190, 0.0035),
]
SELF_PLAY = {"shared": (2.467, 3.075, 3.725), "own": (2.351, 3.079, 3.718)}  # each ± 0.005


@pytest.mark.parametrize(("rule", "entries", "rb", "rb_error", "br", "br_error"), CROSS_CHECK)
def test_cross_check(rule, entries, rb, rb_error, br, br_error):
    out = btft.play(Game(rule), btft.Reactive(*entries), BTFT)
    assert all(map(agrees, out.measured_payoffs, (rb, br), (rb_error, br_error)))


@pytest.mark.parametrize("frame", SELF_PLAY)
def test_cross_check_of_self_play(frame):
    player = Bayesian(frame=frame)
    for rule, payoff in zip(RULES, SELF_PLAY[frame], strict=True):
        out = btft.play(Game(rule), player, player, trials=60_000)
        assert agrees(out.measured_payoffs[0], payoff, 0.005)


@pytest.mark.parametrize("rule", RULES)
def test_appendix_f(rule):
    out = btft.play(Game(rule), SHARED, SHARED, window=10)
    assert (out.cooperation, out.rich) == pytest.approx(published.SELF_PLAY[rule], abs=0.006)


def test_pure_strategy_counts():
    tables = [btft.phase_diagram(Game(rule), SHARED, grid=2) for rule in RULES]
    assert [btft.count_phases(table).value for table in tables] == [10, 8, 9]


@pytest.mark.parametrize("rule", RULES)
def test_undefined_corners(rule):
    corners = btft.reactive_grid(2, opening="standard")
    table = btft.phase_diagram(Game(rule), SHARED, opponents=corners, trials=64)
    undefined = {corners[i].entries for i in table.index[table["phase"] == "undefined"]}
    assert undefined == (published.UNDEFINED_CORNERS if rule == "tau00" else set())
    skipping = btft.phase_diagram(
        Game(rule), Bayesian(impossible="skip"), opponents=corners, trials=64
    )
    assert skipping["rb"].notna().all()


@pytest.mark.parametrize("row", published.SINGLE_STATE)
def test_the_earlier_papers_payoffs(row):
    game, player = Game("fixed", discount=0.75, start=1), Bayesian(11, generosity=row.generosity)
    out = btft.play(game, btft.Reactive(row.p, row.q, row.p, row.q), player)
    errors = [spread / published.SINGLE_STATE_TRIALS**0.5 for spread in out.spread]
    assert all(map(agrees, out.measured_payoffs, (row.rb, row.br), errors))
    assert agrees(btft.play(game, player, player).measured_payoffs[0], row.bb, 0.001)


def informed_and_blind(pool):
    return pool, [s for s in pool if s.probabilities[:4] == s.probabilities[4:]]


def long_run_rates(game, pool):
    runs = [btft.evolve(game, some, generations=0) for some in informed_and_blind(pool)]
    return [run.stationary @ run.self_cooperation for run in runs]


@pytest.mark.parametrize("rule", published.INFORMATION)
def test_kleshnina_and_colleagues(rule):
    rates = long_run_rates(Game(rule, (1.8, 1.3), discount=1, error=0.01), btft.pure_memory_one())
    assert rates == pytest.approx(published.INFORMATION[rule], abs=1e-9)


@pytest.mark.parametrize("rule", published.INFORMATION_DISCOUNTED)
def test_their_discounted_rates(rule):
    pool = [btft.MemoryOne(s.probabilities, x) for s in btft.pure_memory_one() for x in (0, 1)]
    rates = long_run_rates(Game(rule, (1.8, 1.3), 0.9, start=1, error=0.02), pool)
    assert rates == pytest.approx(published.INFORMATION_DISCOUNTED[rule], abs=1e-9)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::btft.NotMixedWarning")
@pytest.mark.parametrize(("rule", "mu"), published.INFORMATION_MUTATING)
def test_their_frequent_mutation(rule, mu):
    game = Game(rule, (1.8, 1.3), discount=1, error=0.01)
    targets = published.INFORMATION_MUTATING[rule, mu]
    for pool, target in zip(informed_and_blind(btft.pure_memory_one()), targets, strict=True):
        run = btft.imitate(game, pool, mutation_rate=mu, steps=round(10**5 / mu), runs=8)
        assert agrees(run.cooperation, target, published.INFORMATION_MUTATING_TOLERANCE / Z)


def test_the_tournament_of_the_axelrod_library():
    players = {
        "Defector": classic.ALLD,
        "Bully": btft.Reactive(0, 1, 0, 1, opening=0),
        "Tit For Tat": classic.TFT,
        "Alternator": btft.Automaton(True, lambda c, rich: c, lambda c, *_: not c),
        "Suspicious Tit For Tat": btft.Reactive(1, 0, 1, 0, opening=0),
        "Anti Tit For Tat": btft.Reactive(0, 1, 0, 1, opening=1),
        "Win-Stay Lose-Shift": classic.WSLS,
        "Cooperator": classic.ALLC,
    }
    game = Game.one_state(published.AXELROD_PAYOFFS, discount=1)
    for name, score in published.AXELROD.items():
        others = [player for other, player in players.items() if other != name]
        games = [btft.play(game, players[name], o, rounds=published.AXELROD_ROUNDS) for o in others]
        assert sum(out.payoffs[0] for out in games) / 7 == pytest.approx(score, abs=5e-6)


@pytest.mark.parametrize(
    ("rule", "against_x", "against_grim"),
    [
        ("tau00", (4.277742, 5.995587), (5.180974, 5.433587)),
        ("tau10", (5.074257, 6.676421), (5.228683, 5.725690)),
        ("tau11", (5.077960, 6.644144), (5.265182, 5.767532)),
    ],
)
def test_cross_check_of_exact_play_with_automata(rule, against_x, against_grim):
    out = btft.play(Game(rule), classic.TF2T, OPPONENT)
    assert out.payoffs == pytest.approx(against_x, abs=5e-7)
    out = btft.play(Game(rule, error=0.05), classic.TF2T, classic.GRIM)
    assert out.payoffs == pytest.approx(against_grim, abs=5e-7)


@pytest.mark.parametrize(
    ("rule", "opponent", "prior", "payoffs", "error"),
    [
        ("tau00", classic.TF2T, None, (6.292, 7.142), 0.005),
        ("tau10", classic.TF2T, None, (6.603, 7.338), 0.005),
        ("tau11", classic.TF2T, None, (6.915, 7.644), 0.005),
        ("tau00", classic.GRIM, None, (2.285, 2.785), 0.008),
        ("tau10", classic.GRIM, None, (2.500, 2.761), 0.008),
        ("tau11", classic.GRIM, None, (2.674, 2.743), 0.008),
        ("tau11", OPPONENT, [4, 2, 1, 1, 2, 4], (3.572, 3.472), 0.003),
        ("tau11", OPPONENT, [1, 2, 4, 4, 2, 1], (3.247, 3.378), 0.003),
    ],
    ids=str,
)
def test_cross_check_of_the_observer(rule, opponent, prior, payoffs, error):
    out = btft.play(Game(rule), opponent, Bayesian(likelihood="observed", prior=prior))
    assert all(map(agrees, out.measured_payoffs, payoffs, (error, error)))


def test_cross_check_of_a_game_without_discounting():
    game, observer = Game.one_state((3, 0, 5, 1), discount=1), Bayesian(likelihood="observed")
    out = btft.play(game, classic.TFT, observer, rounds=200, trials=20_000)
    assert all(map(agrees, out.measured_payoffs, (2.240, 2.253), (0.003, 0.003)))
    with pytest.raises(ValueError, match=r"discount.*Bayesian.*number of rounds"):
        btft.play(game, classic.TFT, observer)
