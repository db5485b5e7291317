"""The player of the chapters that follow the paper."""

import btft
import pytest


@pytest.mark.parametrize("rule", btft.published.SELF_PLAY)
def test_it_meets_the_published_self_play(rule):
    player = btft.papers_btft()
    match = btft.play(btft.Game(rule), player, player, window=10, seed=0)
    ours = match.measured_cooperation.value, match.measured_rich.value
    tolerance = btft.published.SELF_PLAY_TOLERANCE
    assert ours == pytest.approx(btft.published.SELF_PLAY[rule], abs=tolerance)


def test_it_plays_on_after_evidence_that_it_thought_impossible():
    match = btft.play(btft.Game(), btft.papers_btft(2), btft.Reactive(0.5, 0.5), 256, seed=0)
    assert 0 < match.measured_cooperation.value < 1
