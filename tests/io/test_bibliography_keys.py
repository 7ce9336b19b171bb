"""One work has one key, and two works have two. All references here are made up."""

import itertools
import random
import re

import pytest

from plotnine_biplot import read_bibliography
from plotnine_biplot._io.bibliography import places, scopus_references

ARTICLE = "Alpha AB, 1999, J EXAMPLE SCI, V24, P265"


@pytest.fixture
def keys(tmp_path):
    """The key of each reference, cited by a paper of its own in a file of its database."""

    def read(references):
        paths = [tmp_path / f"{i}.txt" for i in range(len(references))]
        for i, (path, text) in enumerate(zip(paths, references, strict=True)):
            scopus = f'Title,Year,References\nPaper {i},2020,"{text}"\n'
            wos = f"PT J\nTI Paper {i}\nCR {text}\nER\n"
            path.write_text(scopus if re.search(r"\(\d{4}\)", text) else wos, encoding="utf-8")
        return [key for (key,) in read_bibliography(paths).references]

    return read


ONE_WORK = [
    [ARTICLE, ARTICLE.upper(), ARTICLE.lower(), ARTICLE.title()],
    [ARTICLE, f"{ARTICLE}, DOI 10.5555/a", f"{ARTICLE}, DOI DOI 10.5555/A"],
    [f"{ARTICLE}, DOI [10.5555/a, DOI 10.5555/b]", "Alfa A, 1999, JES, DOI 10.5555/B"],
    [ARTICLE, "Alpha A. B., 1999, J EXAMPLE SCI, V24, P265", ARTICLE.replace("AB", "A")],
    [ARTICLE, "Alpha AB, 1999, Journal of Example Science, V24, P265"],
    ["van Béta C, 2001, SAMPLE BOOK", "VANBETA C., 2001, Sample Book"],
    ["Beta C. Ddd, 2001, SAMPLE BOOK", "BETA C. DDD, 2001, SAMPLE BOOK"],
    [
        f"{ARTICLE}, DOI 10.5555/a",
        "Alpha, A.B., Beta, C., On maps (1999) J. Example Sci., 24 (4), pp. 265-269",
        "Alpha A.B., Beta C., On maps, Journal of Example Science, 24, 4, pp. 265-269, (1999)",
        "Alpha A.B.; Beta C., On Maps., J Example Sci, 24, (1999)",
    ],
    ["Alpha A, 1986, HANDBOOK OF PLACEHOL", "Alpha A., Handbook of Placeholders, (1986)"],
]
MANY_WORKS = [
    [ARTICLE, ARTICLE + "1", ARTICLE.replace("V24", "V25"), ARTICLE.replace("1999", "1998")],
    [ARTICLE, ARTICLE.replace("AB", "C"), ARTICLE.replace("EXAMPLE SCI", "SAMPLES")],
    [f"{ARTICLE}, DOI 10.5555/a", f"{ARTICLE}, DOI 10.5555/b", ARTICLE],
    ["Alpha A, 2001, EXAMPLE REV A, V1, P1", "Alpha A, 2001, EXAMPLE REV B, V1, P1"],
    ["Alpha A, 2001, EXAMPLES, V1, P1", "Alpha A, 2001, EXAMPLES PHYS, V1, P1"],
    ["Alpha A, 2001, MAPS PART I", "Alpha A, 2001, MAPS PART II", "Alpha A, 2001, MAPS"],
    ["Alpha A, 2001, EXAMPLES, V1, ARTN 11", "Alpha A, 2001, EXAMPLES, V1, ARTN 12"],
    ["Alpha A, 2001, BOOK, P1, DOI 10.5555/book", "Beta B, 2001, BOOK, P9, DOI 10.5555/book"],
    ["[Anonymous], 2019", "[Anonymous], 2019", "[No title captured]", "[No title captured]"],
    ["Alpha A., On maps, Examples, 9, (2019)", "Alpha A., On charts, Examples, 9, (2019)"],
    ["Alpha A., Beta B., Examples, 9, (2019)", "Alpha A., Gamma G., Examples, 9, (2019)"],
    ["Alpha A., Editorial, Examples, (2019)", "Alpha A., Editorial, Sample Letters, (2019)"],
    [f"Alpha A., Maps that share a very long title, part {n}, Examples, (2019)" for n in "123"],
    ["甲 A, 2001, 示例一", "甲 A, 2001, 示例二"],
]


@pytest.mark.parametrize("references", ONE_WORK)
def test_one_work_has_one_key(keys, references):
    assert len(set(keys(references))) == 1


@pytest.mark.parametrize("references", MANY_WORKS)
def test_different_works_never_merge(keys, references):
    assert len(set(keys(references))) == len(references)


def test_keys_do_not_depend_on_the_order_of_the_files(keys):
    references = [r for r in itertools.chain(*ONE_WORK, *MANY_WORKS) if not r.startswith("[")]
    shuffled = random.Random(0).sample(references, len(references))
    assert dict(zip(references, keys(references), strict=True)) == dict(
        zip(shuffled, keys(shuffled), strict=True)
    )


@pytest.mark.parametrize("change", [str.upper, str.lower])
def test_case_changes_no_key_in_a_real_export(sample, tmp_path, change):
    original = sample("wos_cocitation.txt")
    text = re.sub(r"(?s)(?<=\nCR ).*?(?=\nNR )", lambda m: change(m[0]), original.read_text())
    (tmp_path / "copy").write_text(text.replace("\nDI ", "\nXX ").replace("\nUT ", "\nXY "))
    references = read_bibliography([original, tmp_path / "copy"]).references
    assert list(references[:147]) == list(references[147:])


@pytest.mark.parametrize(
    "references",
    [
        ["Alpha A., On maps; and on charts, Examples, 9, (2019)", "Beta B., Book, (2001)"],
        ["Alpha A.; van Beta B., Undated software", "Gamma G.; Delta DE, Book, (2001)"],
        ["Alpha A., Beta B., Book, (2001)", "Gamma G.", "de Delta D., Book, (2002)"],
        [
            "Alpha, A., (1999) Book, p. 3. , Beta, B.; Gamma, G. H., Eds.; Example Press: Town",
            "Delta, D., Undated report, , in press",
            "(2004) A report without authors",
        ],
    ],
)
def test_scopus_lists_split_between_references_only(references):
    assert scopus_references.split("; ".join(references)) == references


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("Alpha, A., Reply to Beta (1998) on maps (1999) Ex., 7, p. 3", ("1999", "EX", "7", "3")),
        (
            "Alpha Jr., A., (1999) Ex. Rev. B, 9 (2 PART 1), pp. 03-9",
            ("1999", "EX REV B", "9", "3"),
        ),
        ("Alpha A., Et al., Ex Rev B, 304-306, (2001)", ("2001", "EX REV B", "304-306", "")),
        ("Alpha A., Maps, charts, and plans, (1970)", ("1970", "MAPS, CHARTS, AND PLANS", "", "")),
    ],
)
def test_parts_of_scopus_references(text, parts):
    assert scopus_references.citation(text)[:6] == ("ALPHA", "A", *parts)


@pytest.mark.parametrize(
    ("ending", "country"),
    [
        ("Peoples R China", "China"),
        ("Scotland", "United Kingdom"),
        ("GA 30332 USA", "United States"),
        ("PA 19104", "United States"),
        ("Georgia", "Georgia"),
        ("Turkiye", "Türkiye"),
        ("Viet Nam", "Vietnam"),
        ("Cote d'Ivoire", "Côte d'Ivoire"),
        ("Exampleton", ""),
    ],
)
def test_countries(ending, country):
    assert places.country_of(f"Univ Exampleton, Town, {ending}.") == country


def test_a_missing_page_is_supplied_only_where_there_is_no_doubt(keys):
    pageless = "Alpha AB, 1999, J EXAMPLE SCI, V24, DOI 10.5555/a"
    assert set(keys([pageless, ARTICLE] * 2)) == {ARTICLE.upper()}
    assert len(set(keys([pageless, ARTICLE]))) == 2
    assert len(set(keys([pageless, ARTICLE, ARTICLE + "1"] * 2))) == 3
    assert len(set(keys([pageless, f"{ARTICLE}, DOI 10.5555/b"] * 2))) == 2


def test_a_journal_has_one_name_once_a_work_links_its_abbreviations(tmp_path):
    longer = ARTICLE.replace("SCI", "SCIENCE")
    cited = [ARTICLE] * 3 + [longer, longer.replace("Alpha", "Beta")]
    (tmp_path / "export").write_text("PT J\nCR " + "\n   ".join(cited) + "\nER\n")
    assert read_bibliography(tmp_path / "export").cited_sources[0] == ["J EXAMPLE SCI"] * 5
