"""Numbers and rules as people type them."""

import re

from btft.model.rules import RULES, rule_name, transition_vector
from btft.values import checks
from btft.values.text import plain_text, read_number

MAX_RULES = 64
_NOTHING = {"", "none", "null", "~", "false", "no", "off"}
_RULE_ALLOWED = f"{', '.join(RULES)}, or 6 or 8 probabilities such as 1,0,0;1,1,0"
_MAX_TEXT = 10_000  # characters
_RULE = re.compile(
    r"""
    (?P<name>
        (?:tau|τ) [\s_{-]* \d+ \}?     # tau10, τ 10 or tau_{10}
      | [^\W\d] \w{0,40} (?![\w.])     # any other whole word; bounded, to stay quick
    )
    | (?P<entries> [-+.\d] [-+.,;\de\s]* )  # numbers, and what stands between them
    """,
    re.VERBOSE,
)
_BETWEEN_RULES = " \t\n,;()[]'\"\\"
# YAML cuts [1,0,0;1,1,0] at its commas, which leaves a member such as "0;1".
_ACROSS_SEMICOLON = re.compile(r"[\d.\s]+;[\d.\s]+")


def is_nothing(value: object) -> bool:
    if isinstance(value, str):
        return plain_text(value) in _NOTHING
    return value is None or value is False


def _entries(name: str, text: str) -> tuple[float, ...]:
    try:
        return transition_vector(text, name)
    except ValueError as error:
        raise ValueError(f"{error}. A rule is {_RULE_ALLOWED}") from None


def _has_more_than_rules(text: str) -> bool:
    rest = _RULE.sub("", text)
    return rest.strip(_BETWEEN_RULES) != ""


def _split_rules(name: str, value: str) -> list[tuple[float, ...]]:
    text = plain_text(value)
    if len(text) > _MAX_TEXT or _has_more_than_rules(text):
        raise checks.refusal(name, value, _RULE_ALLOWED)
    found = []
    for match in _RULE.finditer(text):
        if match["name"]:
            found.append(transition_vector(match["name"], name))
        else:
            found.append(_entries(name, match["entries"]))
    return found


def _number_if_one(name: str, member: object) -> object:
    """One comma may be a decimal comma. With more, the member is a whole rule."""
    return read_number(name, member) if str(member).count(",") <= 1 else member


def _rule_vectors(name: str, value: object) -> list[tuple[float, ...]]:
    """`value` is text, a list of one rule's entries, or a list of any of these."""
    if isinstance(value, str):
        return _split_rules(name, value)
    members = checks.items(name, value, _RULE_ALLOWED)
    numbers = [_number_if_one(name, member) for member in members]
    if numbers and all(isinstance(number, int | float) for number in numbers):
        return [transition_vector(numbers, name)]
    texts = [str(member) for member in members]
    if any(_ACROSS_SEMICOLON.fullmatch(text) for text in texts):
        return _split_rules(name, ",".join(texts))
    vectors = []
    for member in members:
        vectors += _rule_vectors(name, member)
    return vectors


def read_rules(name: str, value: object) -> tuple[str, ...]:
    """One rule or several, each as its name or else as its entries."""
    names = [rule_name(vector) for vector in _rule_vectors(name, value)]
    rules = tuple(dict.fromkeys(names))  # each once, in order
    if not 1 <= len(rules) <= MAX_RULES:
        raise checks.refusal(name, value, f"1 to {MAX_RULES} rules, each {_RULE_ALLOWED}")
    return rules
