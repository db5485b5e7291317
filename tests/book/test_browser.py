"""The built site, opened from disk in headless Chromium."""

import os
import re
import shutil
from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest
from helpers import ROOT
from playwright.sync_api import expect, sync_playwright

PAGES = sorted({p.stem for p in (ROOT / "chapters").iterdir() if p.suffix in (".py", ".md")})
NAMES = os.environ.get("BTFT_BROWSER"), "chromium", "chromium-browser", "google-chrome"
PROSE = """() => {
    const article = document.querySelector("article.bd-article").cloneNode(true);
    article.querySelectorAll("pre, code, script, mjx-container").forEach(node => node.remove());
    return article.textContent;
}"""


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        names = filter(None, (*NAMES, playwright.chromium.executable_path))
        path = next(filter(None, map(shutil.which, names)), None)
        if not path:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(
                "no Chromium found: install it (apt install chromium, or "
                ".venv/bin/playwright install chromium), or set BTFT_BROWSER to its path"
            )
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def visit(browser, book):
    """Opens pages with the network off, and fails on any error or attempt to use it."""
    problems = []
    context = browser.new_context(offline=True, viewport={"width": 390, "height": 900})
    page = context.new_page()
    page.on("pageerror", lambda error: problems.append(str(error)))
    page.on("requestfailed", lambda request: problems.append(request.url))
    page.on("request", lambda r: r.url.startswith("http") and problems.append(r.url))

    def go(name):
        page.goto((book / "html" / "chapters" / f"{name}.html").as_uri())
        page.evaluate("() => window.MathJax?.startup?.promise")
        return page

    yield go
    context.close()
    assert problems == []


@pytest.mark.parametrize("name", PAGES)
def test_the_page_is_whole(name, visit, book):
    page = visit(name)
    assert (book / "html" / "chapters" / f"{name}.html").stat().st_size < 2e6
    assert not re.findall(
        r"\\[a-zA-Z(\[]+|\$|\{(?:glue|numref|cite|eq)|\*\*|`|\bnan\b", page.evaluate(PROSE)
    )
    assert (
        page.locator("mjx-merror, .problematic, .xref.myst, .math:not(:has(mjx-container))").count()
        == 0
    )
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert page.evaluate(
        "[...document.querySelectorAll('figure img')].every(i => i.alt.length > 20)"
    )
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    for link in set(page.evaluate("[...document.links].map(link => link.href)")):
        url = urlparse(link)
        if url.scheme == "file":
            content = Path(unquote(url.path)).read_text()
            assert not url.fragment or f'id="{unquote(url.fragment)}"' in content, link
    if (ROOT / "chapters" / f"{name}.py").exists():
        offered = page.locator(".btft-downloads a").all_inner_texts()
        tables = [path.name for path in (book / "tables" / name).glob("*.csv")]
        assert sorted(offered) == sorted([f"{name}.ipynb", *tables])


def test_the_pointer_and_menus_change_the_phase_explorer(visit):
    chart = visit("ess_phase_diagrams").locator("#chart-phases")
    words = chart.locator(".mark-text.role-mark")
    expect(words).to_contain_text("R is (0,0;0,0)")
    expect(words).to_contain_text("So both are stable")
    chart.locator(".mark-rect.role-mark").first.locator("path").last.hover()
    expect(words).to_contain_text("R is (1,1;1,1)")
    expect(words).to_contain_text("bb < rb, so R invades B")
    for menu in "Frame", "Rule":
        before = words.text_content()
        chart.locator(f"select[name={menu}]").select_option(index=1)
        expect(words).not_to_have_text(before)


def test_the_slider_and_menu_change_the_belief(visit):
    chart = visit("bayesian_engine").locator("#chart-belief")
    words, cells = (
        chart.locator(".mark-text.role-mark"),
        chart.locator(".mark-rect.role-mark").first,
    )
    expect(words).to_contain_text("Round 1 is")
    before = cells.inner_html()
    chart.locator("input[type=range]").fill("30")
    expect(words).to_contain_text("Round 30 is")
    assert cells.inner_html() != before
    chart.locator("select").select_option(index=1)
    expect(words).to_contain_text("Truth (cross): (1,0;1,0)")
