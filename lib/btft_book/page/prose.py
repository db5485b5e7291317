"""The text of a ``%%say`` or ``%%remark`` cell: Markdown, with values and checks in it.

    Generous TFT brings cooperation to {{ gamma:.2f }}, which is more than BTFT does.
    check: gamma > run.final_cooperation

Both are Python, evaluated among the notebook's variables. A check guards the sentence before it.
"""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from btft.values.measured import Measured, last_place, show

from btft_book.page.wording import in_words, one_line

# The spaces tell a value from LaTeX's own braces, so that $10^{{{ power }}}$ works.
_VALUE = re.compile(r"\{\{\s(?P<code>.+?)(?::(?P<spec>±?[+,.\d]*[dfeg%,]))?\s\}\}", re.DOTALL)
_CHECK = re.compile(r"^check:(?P<code>.*(?:\n +\S.*)*)\n?", re.MULTILINE)  # indent to go on
_SENTENCE_BREAK = re.compile(r"\n\s*\n|(?<=[.?!])\**\s+(?=[A-Z*\[@])")


class Check(NamedTuple):
    code: str
    sentence: str


def checks_in(text: str) -> Iterator[Check]:
    for check in _CHECK.finditer(text):
        before = without_checks(text[: check.start()])
        sentence = _SENTENCE_BREAK.split(before)[-1]
        yield Check(one_line(check["code"]), one_line(sentence))


def without_checks(text: str) -> str:
    return _CHECK.sub("", text).strip()


def _written(value: object, spec: str, warn: Callable[[str], None]) -> str:
    """Several values become "a, b and c". A measured one shows its error only after a ±."""
    if isinstance(value, Iterable) and not isinstance(value, str):
        return in_words(_written(member, spec, warn) for member in value)
    if spec.startswith("±"):
        return format(value, spec.removeprefix("±"))
    if isinstance(value, Measured) and math.isfinite(value.value):
        spec = spec or ".2f"
        if 0 < last_place(spec) < value.stderr:
            warn(f"is {value:{spec}}, so its last digit is not certain")
        value = float(value)
    if isinstance(value, float):
        return show(value, spec or "g")
    return format(value, spec)


def with_values(text: str, variables: dict[str, Any], warn: Callable[[str], None]) -> str:
    def evaluate(value: re.Match[str]) -> str:
        code = one_line(value["code"])
        try:
            found, spec = eval(code, variables), value["spec"] or ""
            return _written(found, spec, lambda problem: warn(f"{code} {problem}"))
        except Exception as error:
            raise ValueError(f"{one_line(value[0])}: {type(error).__name__}: {error}") from error

    return _VALUE.sub(evaluate, text)
