"""The HTML pages, in a real browser."""

import os
import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from conftest import EXAMPLE1, EXAMPLES, ROOT, run

import mintest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
OFFLINE = [
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
HOSTILE = "<script>document.title='run'</script>", '"><img src=x onerror=alert(1)>'

needs_chromium = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not installed")


def rendered(page):
    """The document as the browser has built it, after checking that it is self-contained."""
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [
        CHROMIUM,
        "--headless",
        "--disable-gpu",
        *OFFLINE,
        *as_root,
        f"--user-data-dir={page.parent / 'profile'}",
        "--dump-dom",
        page.as_uri(),
    ]
    document = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout
    tags = re.sub(r'"[^"]*"', lambda value: value[0][:6], document)
    assert not re.search(r'<script|<link|<img src=(?!"data:)', tags)
    return document


@needs_chromium
def test_an_audit(tmp_path):
    assert run("audit", EXAMPLE1, "--estimate", "product-next", "--html", tmp_path / "audit.html").returncode == 0
    document = rendered(tmp_path / "audit.html")
    assert re.findall(r'id="(\w+)"', document) == ["verdict", "tests", "confirmed", "method", "claims", "matrix"]
    assert "estimate, 8, is 1 too high" in document and "can be removed" in document and "Missed:" in document
    assert (document.count("●"), document.count('<td class="mandatory">')) == (9 * 7, 25 * 3)


@needs_chromium
def test_names_are_escaped(tmp_path):
    frame = pd.DataFrame([[0, 0], [0, 1], [1, 1]], columns=HOSTILE, index=[*HOSTILE, "<b>"])
    audit = mintest.audit(frame, claims=[HOSTILE[:1]])
    (tmp_path / "audit.html").write_text(audit.to_html())
    assert "&lt;script&gt;document.title" in rendered(tmp_path / "audit.html")
    assert "<script" not in audit._repr_html_() and "refuted" in audit._repr_html_()


@needs_chromium
def test_a_study(tmp_path):
    mintest.experiment(None, shutil.copytree(ROOT / "tests" / "stored" / "experiment-1", tmp_path / "study"))
    document = rendered(tmp_path / "study" / "report.html")
    assert document.count('<img src="data:image/png') == 6 and "with the minimal length" in document


def test_a_large_table_is_summarised():
    page = mintest.audit(mintest.random(900, 200, seed=0), time_limit=1).to_html()
    assert (
        len(page) < 300_000
        and "of 200 columns" not in page.split("</header>")[1]
        and "table in blocks" not in page
        and "Partial result" in page
    )


def test_long_tests_show_what_varies_and_say_what_is_left_out():
    cover = np.hstack([np.eye(90, dtype=int), np.eye(90, 1, dtype=int).repeat(135, axis=1)])
    page = mintest.solve(cover, cover=True, limit=20).to_html()
    dots = re.findall(r"<tr><th>\d+</th>(.*?)</tr>", page)
    assert len(set(dots)) == len(dots) == 20
    assert "The 89 that they all hold are left out" in page and "and 132 more" in page
    assert "<img" not in page and "covered by" in page


def test_a_page_names_the_classes_and_the_yellow_mark():
    assert "amphibian" in mintest.solve(EXAMPLES / "animals.csv", id_column="animal", class_column="kind").to_html()
    assert "Yellow columns are mandatory" in mintest.solve(EXAMPLE1).to_html()
