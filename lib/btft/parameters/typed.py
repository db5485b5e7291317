"""Numbers and rules as people type them."""

import re
import unicodedata
from decimal import Decimal
from typing import Any

from btft import checks
from btft.game import RULES, rule_name, transition_vector

MAX_RULES = 64
_NOTHING = {"", "none", "null", "~", "false", "no", "off"}
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.ASCII)
_RULE_ALLOWED = f"{', '.join(RULES)}, or 6 or 8 probabilities such as 1,0,0;1,1,0"


def plain_text(text: str) -> str:
    """`text` without quotes, outer space, capitals or typographic variants."""
    text = re.sub("[⁰¹²³⁴-⁹]+", r"^\g<0>", text)  # or 10⁵ would be folded into 105
    return unicodedata.normalize("NFKC", text).replace("−", "-").strip(" \t\r\n'\"“”‘’").casefold()


def is_nothing(value: Any) -> bool:
    if isinstance(value, str):
        return plain_text(value) in _NOTHING
    return value is None or value is False


def read_number(name: str, value: Any) -> Any:
    """The number that `value` spells. Anything else is returned as it came, to be refused."""
    if not isinstance(value, str):
        return value
    text = re.sub(r"(?<=\d)(_(?=\d)|[ '](?=\d{3}(?!\d)))", "", plain_text(value))
    text = re.sub(r"^10\^(?=-?\d+$)", "1e", text)
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text):
        whole, decimal = text.replace(",", ""), text.replace(",", ".")
        raise checks.refusal(
            name, value, f"written as {whole} or {decimal}: the comma is ambiguous"
        )
    thousands = re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text)
    text = text.replace(",", "" if thousands else ".")
    if len(text) > 100 or not _NUMBER.fullmatch(text):
        return value
    exact = Decimal(text)
    return int(exact) if abs(exact) < 2**65 and exact == int(exact) else float(text)


def _entries(name: str, text: str) -> tuple[float, ...]:
    """One rule's numbers. Commas separate them, unless only decimal commas make a rule of it."""
    halves = text.strip(" ,;").split(";")
    first_error = None
    for separator in (r"[\s,]+", r",?\s+"):
        parts = [re.split(separator, half.strip(" ,")) for half in halves]
        try:
            entries = transition_vector([read_number(name, x) for p in parts for x in p], name)
        except ValueError as error:
            first_error = first_error or error
            continue
        if len(parts) == 2 and len(parts[0]) != len(parts[1]):
            raise checks.refusal(name, text, "written with as many entries before ';' as after")
        return entries
    problem = str(first_error).split("; got")[0]
    raise ValueError(f"{problem}; got {text.strip()[:80]!r}. A rule is {_RULE_ALLOWED}")


def _split_rules(name: str, value: str) -> list[tuple[float, ...]]:
    text = plain_text(value)
    found = []
    token = r"(?P<name>(?:tau|τ)[\s_{-]*\d+\}?|[^\W\d]\w*(?![\w.]))|(?P<run>[-+.\d][-+.,;\de\s]*)"
    if len(text) > 10_000 or re.sub(token, "", text).strip(" \t\n,;()[]'\"\\"):
        raise checks.refusal(name, value, _RULE_ALLOWED)
    for match in re.finditer(token, text):
        if match["name"]:
            found.append(transition_vector(match["name"], name))
        else:
            found.append(_entries(name, match["run"]))
    return found


def _rule_vectors(name: str, value: Any) -> list[tuple[float, ...]]:
    if isinstance(value, str):
        return _split_rules(name, value)
    members = checks.items(name, value, _RULE_ALLOWED)
    numbers = [read_number(name, x) if len(str(x).split(",")) <= 2 else x for x in members]
    if numbers and all(isinstance(x, int | float) for x in numbers):
        return [transition_vector(numbers, name)]
    if any(re.fullmatch(r"[\d.\s]+;[\d.\s]+", str(x)) for x in members):
        return _split_rules(name, ",".join(map(str, members)))  # YAML cut [1,0,0;1,1,0] at commas
    return [vector for member in members for vector in _rule_vectors(name, member)]


def read_rules(name: str, value: Any) -> tuple[str, ...]:
    """One rule or several, each as its name or else as its entries."""
    rules = tuple(dict.fromkeys(rule_name(vector) for vector in _rule_vectors(name, value)))
    if not 0 < len(rules) <= MAX_RULES:
        raise checks.refusal(name, value, f"1 to {MAX_RULES} rules, each {_RULE_ALLOWED}")
    return rules


def rule_entries(rule: str) -> tuple[float, ...]:
    """The 8 entries of a rule that `read_rules` returned."""
    return _split_rules("rules", rule)[0]
