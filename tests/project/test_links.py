"""Every relative link in the manual leads to a file, and every #anchor to a heading."""

import re
from collections import Counter
from urllib.parse import unquote, urlsplit

import pytest
from folders import ROOT

PAGES = [ROOT / "README.md", ROOT / "journal" / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FENCED = re.compile(r"^ *```.*?^ *```", re.MULTILINE | re.DOTALL)
CODE_SPAN = re.compile(r"`[^`]*`")
# [text](address), a definition [name]: address, and HTML's src and href.
ADDRESS = re.compile(r'(?:\]\(|^\[[^\]]+\]: +|\b(?:src|href)=")([^\s")]+)', re.MULTILINE)


def prose(page):
    return FENCED.sub("", page.read_text("utf-8"))


def anchors(page):
    """As GitHub makes them: no punctuation, and a number after a repeated heading."""
    seen = Counter()
    for heading in re.findall(r"^#+ +(.*)", prose(page), re.MULTILINE):
        text = re.sub(r"\]\([^)]*\)", "", heading).strip().lower()
        anchor = re.sub(r"[^\w -]", "", text).replace(" ", "-")
        yield f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
        seen[anchor] += 1


def broken_links(page):
    for address in ADDRESS.findall(CODE_SPAN.sub("", prose(page))):
        url = urlsplit(address)
        if url.scheme or url.netloc:
            continue
        target = page.parent / unquote(url.path) if url.path else page
        names_a_heading = url.fragment and target.suffix == ".md"
        if not target.exists() or (names_a_heading and url.fragment not in anchors(target)):
            yield address


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_the_links_resolve(page):
    assert list(broken_links(page)) == []


def test_a_missing_file_or_heading_is_found(tmp_path):
    (tmp_path / "other.md").write_text("# It's `here`\n# Twice\n# Twice\n```sh\n# comment\n```\n")
    page = tmp_path / "page.md"
    page.write_text(
        "# Top\n"
        "[a](#top) [`b`](other.md#its-here) [c](other.md#twice-1) [d](https://example.org/#x)\n"
        '`code[0](call)` [e](#bottom) [f](other.md#comment) ![g](gone.png) <img src="gone.svg">\n'
        "[h]: gone.md\n"
    )
    broken = ["#bottom", "other.md#comment", "gone.png", "gone.svg", "gone.md"]
    assert list(broken_links(page)) == broken
