import re

import pytest
from btft.cli import main
from btft.parameters.files import read_file
from btft.parameters.vocabulary import VOCABULARY, read_parameters
from helpers import ROOT

HALF = "(1,0,0;1,0.5,0)"


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [
        *[("trials", x, 100_000) for x in ("1e5", 1e5, "100_000", "100 000", "10^5", "10⁵")],
        ("trials", "1,000,000", 10**6),
        *[("discount", x, 0.9) for x in ('"0.9"', " 0.9 ", "0,9", "0,900", ".9")],
        ("error", "1e-3", 0.001),
        ("r1", "2,5", 2.5),
        ("seed", "010", 10),
        ("generations", "1e12", 10**12),
        *[("decimals", x, None) for x in ("false", False, "None", "null", None)],
        ("decimals", "0", 0),
        ("frame", "Own", "own"),
        *[
            ("rules", x, ("tau10",))
            for x in (
                *("TAU10", "τ10", "tau_10", "τ₁₀", "1,0,0;1,1,0", "( 1, 0, 0 ; 1, 1, 0 )"),
                *("[1,0,0;1,1,0]", "1,0,0,0;1,1,1,0", "[1, 0, 0, 1, 1, 0]", "['tau10']"),
                *([1, 0, 0, 1, 1, 0], ["1", "0", "0;1", "1", "0"], [[1, 0, 0, 1, 1, 0]]),
            )
        ],
        *[("rules", x, ("tau00", "tau11")) for x in ("tau00,tau11", '["tau00", "τ11"]')],
        ("rules", "[[1,0,0,1,0,0], [1,0,0,1,1,1]]", ("tau00", "tau11")),
        *[("rules", x, ("fixed", HALF)) for x in (f"fixed, {HALF}", ["fixed", "1,0,0;1,.5,0"])],
        ("rules", "1 0 0; 1 0,5 0", (HALF,)),
    ],
)
def test_values_as_people_type_them(name, typed, value):
    assert read_parameters([(name, typed)]) == {name: value}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("-p discont 0.9", "discont.*0.9.*Did you mean 'discount'"),
        ("-p beta 1", "Did you mean 'selection'"),
        ("-p seed 1 -p Seed 2", "seed.*twice.*1.*2"),
        ("-p r1 nan", "r1.*nan"),
        ("-p r1 1e999", "r1.*inf"),
        ("-p start 1.5", "start.*0 to 1.*1.5"),
        ("-p error -0.1", "error.*0 to 1.*-0.1"),
        ("-p discount 90", "discount.*at most.*90"),
        ("-p population 1", "population.*2.*1"),
        ("-p population 2.5", "population.*whole.*2.5"),
        ("-p trials 1,000", "trials.*1000 or 1.000.*ambiguous"),
        ("-p trials 10.000", "trials.*ambiguous"),
        ("-p trials true", "trials.*true"),
        ("-p grid 1000", "grid.*31.*1000"),
        ("-p rules 1,0,0;1,1", "rules.*6 or 8.*1,0,0;1,1"),
        ("-p rules 1,0;0,1,1,0", "rules.*before"),
        ("-p rules tau01", "rules.*tau00.*tau01"),
        ("-p rules <b>", "rules.*<b>"),
        ("atlass", "Did you mean 'atlas'"),
        ("memory_one -p belief_grid 21", "belief_grid.*16.*21"),
        ("-f missing.yml", "missing.yml"),
    ],
)
def test_the_command_refuses_at_once(arguments, words, capsys, tmp_path):
    assert main(["book", "--out", str(tmp_path / "out"), *arguments.split()]) == 2
    assert re.search(words, capsys.readouterr().err)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_files_as_editors_save_them(encoding, tmp_path):
    path = tmp_path / "p.yml"
    path.write_bytes("Rules: [τ10]\r\nERROR: 1e-3 # ε\r\nBelief-Grid: '4'\r\n".encode(encoding))
    assert read_file(path).values == {"rules": ("tau10",), "error": 0.001, "belief_grid": 4}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("seed: 1\nSEED: 2", "seed.*twice"),
        ("start: .nan", "start.*nan"),
        ("", "lines such as"),
        ("seed = 1", "lines such as"),
        ("rules: [tau00", "not valid YAML"),
        ("rules: &a [*a]", "too deep"),
    ],
)
def test_bad_files(text, words, tmp_path):
    (tmp_path / "p.yml").write_text(text)
    with pytest.raises(ValueError, match=f"p.yml.*{words}"):
        read_file(tmp_path / "p.yml")


def test_the_examples_are_valid():
    assert [bool(read_file(path).values) for path in (ROOT / "examples").iterdir()] == [True] * 3


def test_the_manual_lists_the_vocabulary():
    table = (ROOT / "docs" / "parameters.md").read_text()
    assert re.findall(r"^\| `(\w+)` \|", table, re.M) == list(VOCABULARY)
