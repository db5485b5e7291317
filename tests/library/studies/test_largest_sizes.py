"""At the largest sizes allowed, a call is still right, and still hears Ctrl-C."""

import signal
import threading
import time

import btft
import joblib
import numpy as np
import pytest
from btft.engine import resident_chain
from btft.running import sweep
from btft.studies import fixation
from btft.values import checks
from helpers import BTFT, OPPONENT
from hypothesis import given
from hypothesis import strategies as st

N = checks.MAX_POPULATION


@given(
    st.sampled_from([2, 100, 256, 257, 600, 20_000]),
    st.lists(st.floats(-1, 1), min_size=4, max_size=4),
    st.floats(-2, 3.5),
)
def test_fixation_equals_the_sum_of_all_its_terms(population, payoffs, decades):
    (rr, rm, mr, mm), selection = payoffs, 10**decades / population
    k = np.arange(1, population, dtype=np.longdouble)  # mutants
    leads = (mm * (k - 1) + mr * (population - k)) - (rm * k + rr * (population - k - 1))
    terms = np.append(0, -selection / (population - 1) * leads.cumsum())
    found = btft.log_fixation_probabilities([[rr, rm], [mr, mm]], population, selection)[0, 1]
    assert found == pytest.approx(float(-np.logaddexp.reduce(terms)), rel=1e-11, abs=1e-11)


@pytest.mark.parametrize("selection", [1e-12, 1e-8, 1e-6, 1e-3, 0.2, 10])
def test_a_constant_lead_in_the_largest_population(selection):
    found = btft.fixation_probabilities([[0, 0], [1, 1]], N, selection)[0, 1]
    assert found == pytest.approx(np.expm1(-selection) / np.expm1(-selection * N), rel=1e-12, abs=0)


@pytest.mark.parametrize("selection", [0, 1e-7, 10, checks.MAX_SELECTION])
def test_all_pure_strategies_in_the_largest_population(selection):
    run = btft.evolve(btft.Game(), btft.pure_memory_one(), N, selection)
    assert np.diag(run.log_fixation) == pytest.approx(-np.log(N))
    assert run.log_fixation.max() <= 0
    assert run.frequencies.sum(axis=1) == pytest.approx(1)


def test_a_large_pool_is_squared_in_blocks():
    chances = np.random.default_rng(0).random((600, 600))
    (course,) = resident_chain.over_time(np.log(chances), np.full(600, 1 / 600), np.array([3]))
    step = chances / 600
    step += np.diag(1 - step.sum(axis=1))
    assert course == pytest.approx(step[0] @ step @ step)


@pytest.mark.slow
@pytest.mark.parametrize(
    "call",
    [
        lambda matrix, _: fixation.log_fixation_probabilities(matrix, N, 0.3),
        lambda matrix, mutation: resident_chain.long_run(matrix, mutation),
        lambda matrix, mutation: resident_chain.over_time(matrix, mutation, np.array([10**18])),
    ],
    ids=["fixation", "long_run", "over_time"],
)
def test_the_largest_pool_heeds_a_signal(call):
    size = checks.MAX_STRATEGIES
    matrix = -np.random.default_rng(0).random((size, size))
    call(matrix[:2, :2].copy(), np.full(2, 0.5))  # compiles
    heard = [time.thread_time()]  # which a busy machine does not stretch

    def hear(*_):
        heard.append(time.thread_time())
        if heard[-1] > heard[0] + 1.5:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise InterruptedError

    previous = signal.signal(signal.SIGALRM, hear)
    signal.setitimer(signal.ITIMER_REAL, 0.02, 0.02)
    try:
        call(matrix, np.full(size, 1 / size))
    except InterruptedError:
        pass
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    assert np.diff([*heard, time.thread_time()]).max() < 1


def test_one_core_still_leaves_the_main_thread_free_for_ctrl_c(empty_cache, monkeypatch):
    empty_cache()
    threads, estimate = [], sweep.estimate

    def noted(job, report):
        threads.append(threading.current_thread())
        return estimate(job, report)

    monkeypatch.setattr(sweep, "estimate", noted)
    with joblib.parallel_config(n_jobs=1):
        btft.play(btft.Game(), BTFT, OPPONENT, trials=16)
    assert threads and threading.main_thread() not in threads
