"""What nbval cannot see: the pairing, the execution, and the figures."""

import base64
import io
import re

import matplotlib.image
import nbformat
import papermill
import pytest
from btft.book import chapters
from btft.book.execute import unexecuted
from helpers import ROOT

pytestmark = pytest.mark.parametrize("name", chapters.all_chapters())


def stored(name, folder=ROOT / "chapters"):
    return nbformat.read(folder / f"{name}.ipynb", as_version=4)


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def roles(notebook):
    return [(o.metadata.btft, o) for o in outputs(notebook) if "btft" in o.get("metadata", {})]


def test_the_pair_is_in_sync(name):
    def content(notebook):
        return [(c.cell_type, c.source, c.metadata.get("tags")) for c in notebook.cells]

    assert content(stored(name)) == content(unexecuted(name)), "run `make notebooks`"


def test_it_was_executed_in_order_and_left_no_trace_of_the_machine(name):
    notebook = stored(name)
    counts = [cell.execution_count for cell in notebook.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1))
    assert not [
        o for o in outputs(notebook) if o.output_type == "error" or o.get("name") == "stderr"
    ]
    assert not re.search(r"/(home|root|tmp|Users|work)/\w+/|Simulating", nbformat.writes(notebook))


def test_papermill_can_describe_every_parameter(name):
    assert sum("parameters" in c.metadata.get("tags", []) for c in stored(name).cells) == 1
    described = papermill.inspect_notebook(ROOT / "chapters" / f"{name}.ipynb")
    assert list(described) == list(chapters.defaults(name))
    assert all(parameter["help"] for parameter in described.values())


def test_the_text_refers_to_every_figure_and_table(name):
    text = chapters.script(name).read_text()
    shown = [role for role, _ in roles(stored(name)) if role.get("caption")]
    assert shown
    for role in shown:
        assert f"{{numref}}`{role.kind[:3]}-{role.name}`" in text


def test_the_stored_figures_are_what_the_code_draws(name, book):
    def figures(notebook):
        return {
            role.name: matplotlib.image.imread(io.BytesIO(base64.b64decode(o.data["image/png"])))
            for role, o in roles(notebook)
            if role.kind == "figure"
        }

    old, new = figures(stored(name)), figures(stored(name, book / "notebooks"))
    assert old.keys() == new.keys()
    for key, image in new.items():
        assert image.shape == old[key].shape, key
        # Less than one cell of a phase diagram, and more than antialiasing can differ by.
        assert (abs(image - old[key]).max(axis=-1) > 0.2).sum() < 40, key
        assert (book / "figures" / name / f"{key}.pdf").read_bytes().startswith(b"%PDF")
