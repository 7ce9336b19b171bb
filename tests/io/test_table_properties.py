"""Seeded random tables, whole and damaged."""

import contextlib
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

from plotnine_biplot import BiplotError, read_data

MESSY = (
    'Ranking, 2020\n\n;Men;;Women;\n"land";n;share;n;share\n"Côte; d""Ivoire";1.234;7,5%;007;-\n'
    'NA;12;..;8;1,25\n"two\nlines";5;3%;9;2\nTotal;1.251;10,5%;;\n;;;;\nSource: made up\n'
)
PIECES = [*',;\t|"\n\n %-.#0', "1", "2020", "1,5", "1.234", "NA", "a", "é", "Total", "Note:", "inf"]
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "sep": st.sampled_from(",; "),
        "decimal": st.sampled_from(".,"),
        "header_line": st.sampled_from([0, 1, 3, (1, 2), (3, 4)]),
        "last_line": st.integers(1, 8),
        "fill": st.booleans(),
    },
)
lenient = pytest.mark.filterwarnings("ignore::plotnine_biplot.BiplotWarning")


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("tables") / "table"


def check_result_or_error(path, content, **options):
    path.write_bytes(content)
    with contextlib.suppress(BiplotError):
        frame = read_data(path, **options)
        assert frame.columns.is_unique
        assert isinstance(frame.index, pd.RangeIndex)
        assert not frame.empty


@lenient
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_file_cut_anywhere(path, encoding):
    content = MESSY.encode(encoding)
    for end in range(0, len(content), 1 if encoding == "utf-8" else 5):
        check_result_or_error(path, content[:end])


@lenient
@settings(max_examples=60)
@given(st.sampled_from(["\n", ";"]), st.randoms(), OPTIONS)
def test_shuffled_lines_and_cells(path, sep, random, options):
    pieces = MESSY.split(sep)
    random.shuffle(pieces)
    check_result_or_error(path, sep.join(pieces).encode(), **options)


@lenient
@settings(max_examples=150)
@given(st.lists(st.sampled_from(PIECES), max_size=40), OPTIONS)
def test_jumbles(path, pieces, options):
    check_result_or_error(path, "".join(pieces).encode(), **options)


@lenient
@given(st.randoms())
def test_a_workbook_with_bytes_cut_out_or_swapped(path, random):
    pytest.importorskip("openpyxl")
    stream = io.BytesIO()
    pd.DataFrame({"x": [1.5, 2], "y": ["a", "b"]}).to_excel(stream, engine="openpyxl")
    content = stream.getvalue()
    a, b, c = sorted(random.randint(0, 4500) for _ in range(3))
    check_result_or_error(path, content[:a] + content[b:])
    check_result_or_error(path, content[:a] + content[b:c] + content[a:b] + content[c:])


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.sampled_from([",", ";", "\t"]), st.booleans(), st.booleans())
def test_a_dressed_up_table_gives_its_values_back(path, seed, sep, european, titled):
    rng = np.random.default_rng(seed)
    rows = int(rng.integers(2, 30))
    frame = pd.DataFrame(
        {
            "name": [f'Case {i}, "{i}"; é' for i in range(rows)],
            "count": rng.integers(0, 10 ** rng.integers(1, 9), rows),
            "money": (rng.normal(size=rows) * 10.0 ** rng.integers(0, 7)).round(2),
            "share": rng.integers(0, 100, rows),
        }
    )
    marks = str.maketrans(".,", ",." if european else ".,")
    formats = {"count": "{:,}", "money": "{:,.2f}", "share": "{}%"}
    dressed = {name: frame[name].map(f.format).str.translate(marks) for name, f in formats.items()}
    text = frame.assign(**dressed).to_csv(sep=sep, index=False)
    path.write_bytes((f"Made up, 2020\n\n{text}\nSource: none\n" if titled else text).encode())
    assert_frame_equal(read_data(path), frame, rtol=1e-14)
