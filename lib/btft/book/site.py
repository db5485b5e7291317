"""Turn executed notebooks into the site, with Jupyter Book and warnings as errors."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import yaml

from btft.book import chapters
from btft.book.chapters import BuildError

_PARTIAL_FRONT_PAGE = """# Bayesian tit-for-tat

This site holds some chapters of a book that reproduces and extends {cite:t}`patra2025`.
`btft book` with no chapter names builds all of it.

```{tableofcontents}
```
"""


def _lay_out(names: list[str], notebooks: Path, source: Path) -> None:
    ignored = shutil.ignore_patterns("*.py", "*.ipynb", "__pycache__", ".*")
    shutil.copytree(chapters.SOURCE / "chapters", source / "chapters", ignore=ignored)
    shutil.copytree(notebooks, source / "chapters", dirs_exist_ok=True)
    shutil.copyfile(chapters.SOURCE / "_config.yml", source / "_config.yml")
    if chapters.FRONT_PAGE not in names:
        (source / "chapters" / f"{chapters.FRONT_PAGE}.md").write_text(_PARTIAL_FRONT_PAGE)
    absent = {f"chapters/{name}" for name in chapters.all_chapters() if name not in names}
    toc = chapters.contents()
    for part in toc["parts"]:
        part["chapters"] = [page for page in part["chapters"] if page["file"] not in absent]
    toc["parts"] = [part for part in toc["parts"] if part["chapters"]]
    (source / "_toc.yml").write_text(yaml.safe_dump(toc))


def build_site(names: list[str], work: Path) -> None:
    """Make `work/html` from `work/notebooks`."""
    source = work / "source"
    _lay_out(names, work / "notebooks", source)
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]
    command += [str(source), "--warningiserror", "--keep-going", "--quiet"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=work)
    if done.returncode:
        report = re.sub(r"\x1b\[[\d;]*m", "", done.stderr).split("Traceback")[0] or done.stderr
        raise BuildError(f"the site has problems:\n{report.replace(f'{source}/', '').strip()}")
    (source / "_build" / "html").rename(work / "html")
