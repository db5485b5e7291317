"""Jupyter Book, with a Sphinx extension that lets it go on from an earlier build.

Sphinx reads a page again only if it, or a file that it draws on, has changed. It then writes every
page, since each shows the titles and anchors of others. So the site equals one built from nothing.
"""

import gc
import hashlib
import importlib
import sys
from pathlib import Path

import joblib
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from btft_book.build.workplace import import_jsonschema_quickly

_PAGES_READ = "read.txt"  # beside the site, for `Site` to report
_MOST_PROCESSES = 4
# These do not say that they allow parallel reading. One acts after it, and one only for LaTeX.
_SAFE_TO_READ_WITH = {"sphinx_multitoc_numbering", "sphinx_jupyterbook_latex"}
_SLOW_TO_LOAD = (
    "jupyter_book.cli.main",
    "jupyter_book.sphinx",
    "btft_book.build.extension",
    "myst_nb.sphinx_ext",
    "sphinx_book_theme",
    "sphinxcontrib.bibtex",
)


def _checksum(env: BuildEnvironment, page: str) -> str:
    digest = hashlib.sha256()
    for name in env.doc2path(page), *sorted(env.dependencies[page]):
        path = Path(env.srcdir, name)
        digest.update(hashlib.sha256(path.read_bytes() if path.is_file() else b"").digest())
    return digest.hexdigest()


def _outdated(
    app: Sphinx, env: BuildEnvironment, added: set[str], changed: set[str], removed: set[str]
) -> list[str]:
    """By content. Sphinx has gone by dates, and every file here is a new copy."""
    changed.clear()
    before = vars(env).get("btft_checksums", {})
    edited = [page for page in env.found_docs if _checksum(env, page) != before.get(page)]
    return [*edited, *env.reread_always]


def _list_pages(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    listing = Path(app.outdir).with_name(_PAGES_READ)
    listing.write_text("".join(f"{page}\n" for page in pages), encoding="utf-8")


def _use_the_cores(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    """Sphinx would warn of an extension that does not allow it."""
    for name in _SAFE_TO_READ_WITH & app.extensions.keys():
        app.extensions[name].parallel_read_safe = True
    if all(one.parallel_read_safe and one.parallel_write_safe for one in app.extensions.values()):
        app.parallel = min(joblib.cpu_count(), _MOST_PROCESSES)


def _after_reading(app: Sphinx, env: BuildEnvironment) -> None:
    vars(env)["btft_checksums"] = {page: _checksum(env, page) for page in env.found_docs}
    # The bibliography would list the pages that cite an entry in the order in which they were read.
    env.get_domain("cite").data["citation_refs"].sort(key=lambda citation: citation.docname)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("env-get-outdated", _outdated)
    app.connect("env-before-read-docs", _list_pages)
    app.connect("env-before-read-docs", _use_the_cores)
    app.connect("env-updated", _after_reading, priority=100)
    return {"parallel_read_safe": True}


def main() -> None:
    """Load what is slow, and build once a line of input says that the sources are there."""
    import_jsonschema_quickly()
    for module in _SLOW_TO_LOAD:
        importlib.import_module(module)
    gc.freeze()  # or every collection would search all that again
    if sys.stdin.readline():
        importlib.import_module("jupyter_book.cli.main").main()
