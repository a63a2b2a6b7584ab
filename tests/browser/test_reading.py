"""The site, as its reader sees it."""

import re
import zipfile
from pathlib import Path
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from hra_lab.datasets.locations import ROOT

FAULTS = Path(__file__).with_name("faults.js").read_text("utf-8")
THEMES = ["light", "dark"]
WIDTHS = [1280, 390]


def use(page, theme="light", width=1280):
    page.add_init_script(f"localStorage.mode = localStorage.theme = '{theme}'")
    page.set_viewport_size({"width": width, "height": 900})


def table_below(page, caption):
    return page.locator("p.caption", has_text=caption).locator("xpath=following::table[1]")


def scroll_to_the_right(table):
    """Returns by how many pixels it moved."""
    table.evaluate("table => table.parentElement.scrollTo(10000, 0)")
    return table.evaluate("table => table.parentElement.scrollLeft")


@pytest.mark.parametrize("theme", THEMES)
def test_every_page_has_contrast_and_keeps_its_width(site, page, theme):
    use(page, theme)
    paths = [path.relative_to(site) for path in site.rglob("*.html")]
    names = [path.as_posix() for path in paths if path.parts[0] not in ("lite", "_static")]
    assert len(names) > 30
    found = {}
    for name in names:
        page.goto(name)
        assert page.locator("html").get_attribute("data-theme") == theme
        for width in WIDTHS:
            page.set_viewport_size({"width": width, "height": 900})
            if faults := page.evaluate(FAULTS):
                found[name, width] = faults
    assert found == {}


def test_the_check_of_a_page_can_fail(page):
    page.set_content('<main style="width:2000px"><p style="color:#777">pale</p></main>')
    pale, wide = page.evaluate(FAULTS)
    assert ("contrast of 4.5" in pale, "sideways" in wide) == (True, True)  # 4.48, says WCAG
    page.set_content('<main class="cell_output"><table><tr><th style="width:1000px">long</main>')
    assert page.evaluate(FAULTS) == ['"long" covers its table']


@pytest.mark.parametrize("width", WIDTHS)
def test_a_wide_table_keeps_its_row_names_and_whole_cells(page, width):
    use(page, width=width)
    page.goto("papers/hellinger-topsis.html")
    table = table_below(page, "After Table 4.")
    pinned = [table.locator("thead th").first, table.locator("tbody th").first]
    before = [cell.bounding_box()["x"] for cell in pinned]
    assert scroll_to_the_right(table) > 1000
    assert [cell.bounding_box()["x"] for cell in pinned] == before
    lines = """cells => cells.map(cell => {
        const text = document.createRange();
        text.selectNodeContents(cell);
        return text.getClientRects().length;
    })"""
    assert set(table.locator("td").evaluate_all(lines)) == {1}


def test_both_names_of_a_row_stay_in_view(page):
    use(page, width=390)
    page.goto("pareto-2018.html")
    table = table_below(page, "All problems and objectives")
    names = table.locator("tbody tr").first.locator("th").all()
    before = [name.bounding_box()["x"] for name in names]
    assert (len(names), scroll_to_the_right(table) > 300) == (2, True)
    assert [name.bounding_box()["x"] for name in names] == pytest.approx(before, abs=1)


@pytest.mark.parametrize("paper", ["hra", "dsc-ensemble", "dsc-promethee", "pareto-ranking"])
def test_the_tables_of_these_papers_fit_a_laptop(page, paper):
    page.goto(f"papers/{paper}.html")
    surplus = "tables => tables.map(table => table.offsetWidth - table.parentElement.offsetWidth)"
    assert max(page.locator(".cell_output table").evaluate_all(surplus)) <= 0


def test_a_table_of_sentences_fits_a_phone_and_names_its_columns(page):
    use(page, width=390)
    page.goto("papers/hra.html")
    claims = page.locator("#the-paper-s-claims table").first
    names = claims.locator("th").all_text_contents()
    cells = claims.locator("tbody tr").first.locator("td")
    above = "cells => cells.map(cell => JSON.parse(getComputedStyle(cell, '::before').content))"
    assert cells.evaluate_all(above) == names
    assert all(300 < cell.bounding_box()["width"] < 390 for cell in cells.all())


def test_the_contents_close_when_a_section_is_chosen_on_a_phone(page):
    use(page, width=390)
    page.goto("papers/hra.html")
    page.locator(".header-article-item .secondary-toggle").click()
    page.locator("dialog[open]").get_by_role("link", name="The method on a study").click()
    expect(page.locator("dialog[open]")).to_have_count(0)
    expect(page.get_by_role("heading", name="The method on a study")).to_be_in_viewport()


def test_a_caption_is_much_nearer_to_its_own_table(page):
    page.goto("papers/hra.html")
    above = table_below(page, "Table I. ").bounding_box()
    caption = page.locator("p.caption", has_text="Table II. ").bounding_box()
    own = table_below(page, "Table II. ").bounding_box()
    to_own = own["y"] - caption["y"] - caption["height"]
    assert caption["y"] - above["y"] - above["height"] > 4 * to_own


def test_eulers_number_is_upright_and_the_entropy_is_not(page):
    page.goto("papers/dsc-promethee.html")
    letters = page.locator(".formula mi").get_by_text("e", exact=True)
    styles = letters.evaluate_all("all => all.map(e => getComputedStyle(e).textTransform)")
    # Eq. 7 has two powers of e, the entropy, the root of e, and the entropy twice more.
    assert [style == "none" for style in styles] == [True, True, False, True, False, False]


@pytest.mark.parametrize(
    ("query", "entry"),
    [
        ("--where", "--where"),
        ("--against", "--against"),
        ("--out", "--out"),
        ("--without", "--without"),
        ("--without-problem F2", "--without-problem"),
        ("hra-lab report runs.csv --out report", "report --out"),
        ("site --out", "site --out"),
        ("-p", "-p"),
        ("where", "--where"),
        ("hl.rank", "hra_lab.rank"),
        ("hl.rank(results)", "hra_lab.rank"),
        ("hl.hra", "hra_lab.hra"),
        ("hl.plots.bump", "hra_lab.plots.bump"),
        ("hra_lab.topsis", "hra_lab.topsis"),
        ("read_results", "hra_lab.read_results"),
        ("from_table", "hra_lab.Results.from_table"),
        ("Results.without", "hra_lab.Results.without"),
    ],
)
def test_search_finds_an_option_or_a_function_first(page, query, entry):
    page.goto(f"search.html?q={quote(query)}")
    page.locator("ul.search > li > a").first.click()
    names = page.locator("dt:target, dt:has(> :target)").locator(".sig-prename, .sig-name")
    names.first.wait_for()
    assert re.split("[. ]", entry)[-1] in names.all_inner_texts()
    assert page.url.endswith(entry.replace(" ", "").replace("--", "-"))


@pytest.mark.parametrize(
    ("query", "title"),
    [("rank reversal", "Rank reversal"), ("hra-lab report", "Command line > report")],
)
def test_search_finds_a_section(page, query, title):
    page.goto(f"search.html?q={quote(query)}")
    assert title in page.locator("ul.search > li > a").first.inner_text()


def test_a_paper_offers_its_files(page):
    page.goto("papers/hra.html")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download its tables and figures").click()
    with zipfile.ZipFile(download.value.path()) as archive:
        for name in ("hra/table-vi.tex", "hra/scores.pdf"):
            assert archive.read(name) == (ROOT / "figures" / name).read_bytes()
