"""Pictures, parameters and markup, as the build sets them on a page."""

import base64
import io
import re
from types import SimpleNamespace

import nbformat
import numpy as np
import pytest
from btft_book import chapters
from btft_book.build import site_files
from btft_book.build.notebooks import tidy, unexecuted
from btft_book.build.pictures import picture_html
from btft_book.build.typesetting import Typesetter
from btft_book.parameters.cells import with_values
from btft_book.parameters.vocabulary import as_in_a_notebook, read_parameters
from helpers import ODD
from papermill.parameterize import parameterize_notebook
from PIL import Image


def noise(seed):
    pixels = np.random.default_rng(seed).integers(256, size=(20, 30, 3), dtype=np.uint8)
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, format="png")
    return pixels, base64.b64encode(file.getvalue()).decode()


def files_of(markup, site):
    return [site / name for name in re.findall(r'src="\.\./([^"]+)"', markup)]


def test_a_picture_loses_nothing_and_is_written_once(tmp_path):
    pixels, png = noise(0)
    light, dark = files_of(picture_html(tmp_path, png, "", "[]"), tmp_path)
    assert np.array_equal(Image.open(light), pixels)
    assert not np.array_equal(Image.open(dark), pixels)
    written = dark.stat().st_mtime_ns
    picture_html(tmp_path, png, "", "[]")
    assert dark.stat().st_mtime_ns == written
    _, all_a_map = files_of(picture_html(tmp_path, png, "", "[[0, 0, 1, 1]]"), tmp_path)
    assert np.array_equal(Image.open(all_a_map), pixels)


def test_what_no_page_has_any_more_is_removed(tmp_path):
    picture_html(tmp_path, noise(0)[1], "", "[]")
    kept = picture_html(tmp_path, noise(1)[1], "", "[]")
    tables = tmp_path / "tables" / "game"
    tables.mkdir(parents=True)
    for name in "old.csv", "old.csv.js", "new.csv":
        (tables / name).touch()
    (tmp_path / "game.html").write_text(kept + '<a href="../tables/game/new.csv">')
    site_files.finish_site(
        SimpleNamespace(outdir=tmp_path, env=SimpleNamespace(found_docs=["game"])), None
    )
    assert set((tmp_path / "_images").iterdir()) == set(files_of(kept, tmp_path))
    assert {path.name for path in tables.iterdir()} == {"new.csv", "new.csv.js"}


@pytest.mark.parametrize("name", chapters.all_chapters())
def test_the_parameters_block_has_the_values_of_the_run(name):
    used = chapters.settings(name, read_parameters(ODD.items()))
    given = as_in_a_notebook({key: value for key, value in used.items() if key in ODD})
    original = unexecuted(name)
    notebook = nbformat.from_dict(unexecuted(name))
    notebook.metadata.papermill = {}
    for cell in notebook.cells:
        cell.metadata.setdefault("tags", [])
    notebook = parameterize_notebook(notebook, given, kernel_name="python3", language="python")
    tidy(notebook, original)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    page = Typesetter(None, f"chapters/{name}", [], []).page(code)
    (block,) = (cell for cell in page if "parameters" in cell["metadata"].get("tags", []))
    shown = {}
    exec(block["source"], {}, shown)
    assert shown == as_in_a_notebook(used)


def test_the_block_keeps_its_comments_whatever_its_form():
    source = 'rules = [\n  "τ00",\n]  # τ\nseed: int = 0  # luck\nr1, r2 = 10, 2'
    injected = '# Parameters\nr2 = 3\nseed = 5\nrules = ["a # b"]\n'
    assert with_values(source, injected) == (
        'rules = ["a # b"]  # τ\nseed: int = 5  # luck\nr1, r2 = 10, 2\nr2 = 3'
    )


def test_a_fold_of_detail_takes_its_title_from_its_bold_lead():
    def summary_and_text(source, tag):
        cell = nbformat.v4.new_markdown_cell(source, metadata={"tags": [tag]})
        opening, text, *_ = Typesetter(None, "chapters/game", [], []).page([cell])
        return re.search("<summary>(.*)</summary>", opening["source"])[1], text["source"]

    assert summary_and_text("**If a < b.** Then", "detail") == ("If a &lt; b", "Then")
    assert summary_and_text("No **lead**", "detail") == ("Show details", "No **lead**")
    assert summary_and_text("**Yes.** Since", "solution") == ("Show solution", "**Yes.** Since")
