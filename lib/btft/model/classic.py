"""The usual strategies by name, with their usual openings: ALLD opens with D, and the rest with C.

The paper's ALLC, ALLD and TFT (Sec. II B) open with a coin toss, and so does
``Reactive(1, 0, 1, 0)``. It is not `TFT`.

>>> import btft
>>> print(btft.play(btft.Game.one_state(10), btft.classic.TFT, btft.classic.GRIM))
payoffs 9.000 and 9.000, γ = 1.000, α = 1.000
"""

from dataclasses import replace

from btft.model.automata import Automaton
from btft.model.pools import generous_tft
from btft.model.strategies import MemoryOne, Reactive

#: Always cooperate.
ALLC = Reactive(1, 1, 1, 1, opening=1, name="ALLC")
#: Always defect.
ALLD = Reactive(0, 0, 0, 0, opening=0, name="ALLD")
#: Tit-for-tat copies the opponent's last action.
TFT = Reactive(1, 0, 1, 0, opening=1, name="TFT")
#: Tit-for-tat that forgives one defection in ten.
GENEROUS_TFT = replace(generous_tft(opening=1), name="generous TFT")
#: Win-stay-lose-shift repeats its last action if the opponent cooperated, and otherwise switches.
WSLS = MemoryOne((1, 0, 0, 1, 1, 0, 0, 1), opening=1, name="WSLS")
#: Grim cooperates until the opponent defects once.
#:
#: :meta hide-value:
GRIM = Automaton(
    start=False,
    act=lambda wronged, rich: not wronged,
    update=lambda wronged, rich, mine, theirs: wronged or theirs == "D",
    name="grim",
)
#: Tit-for-two-tats defects only after two defections in a row.
#:
#: :meta hide-value:
TF2T = Automaton(
    start=0,
    act=lambda defections, rich: defections < 2,
    update=lambda defections, rich, mine, theirs: 0 if theirs == "C" else min(defections + 1, 2),
    name="TF2T",
)
