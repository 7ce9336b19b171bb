"""Numbers, codes and missing values in cells."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from plotnine_biplot import BiplotError, BiplotWarning, read_data
from plotnine_biplot._core.numbers_in_text import looks_numeric


@pytest.fixture
def read(tmp_path):
    """Read a file with a column of names and these columns."""

    def read(sep=";", options=None, **columns):
        path = tmp_path / "table.csv"
        pd.DataFrame(columns).rename(index="row{}".format).to_csv(path, sep=sep, index_label="n")
        return read_data(path, **options or {})

    return read


@pytest.mark.parametrize("sep", [",", ";", "\t"])
@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,5", "2"], [1.5, 2.0]),
        (["0,125", "1,250"], [0.125, 1.25]),
        (["1234,567", "1,250"], [1234.567, 1.25]),
        (["1,234,567", "20,152"], [1234567, 20152]),
        (["1.234.567", "20.152"], [1234567, 20152]),
        (["1,234.5", "-2,000"], [1234.5, -2000.0]),
        (["1.234,5", "-2.000"], [1234.5, -2000.0]),
        (["1 234,5", "12\u00a0000", "3\u202f000"], [1234.5, 12000.0, 3000.0]),
        (["1'234.5", "1’000"], [1234.5, 1000.0]),
        (["12,34,567", "1,000"], [1234567, 1000]),
        (["72%", "8 %", "0"], [72, 8, 0]),
        (["7,5%", "-0,5\u00a0%"], [7.5, -0.5]),
        (["−1.5", "+2", "–3"], [-1.5, 2.0, -3.0]),
        (["$1,200.50", "-$3", "($4.25)"], [1200.5, -3.0, -4.25]),
        (["12,50 €", "3 €"], [12.5, 3.0]),
        (["1,5E+03", "2e-1"], [1500.0, 0.2]),
        (["1.", "2."], [1.0, 2.0]),
        (["3", "-", "n/a", "..", ":", "NA", "N.d.", "#DIV/0!", " - "], [3.0] + [np.nan] * 8),
        (["-", ".."], [np.nan, np.nan]),
    ],
)
def test_written_numbers(read, sep, cells, values):
    pd.testing.assert_series_equal(read(sep, x=cells)["x"], pd.Series(values, name="x"))


@pytest.mark.parametrize(
    "cells",
    [
        ["007", "120"],
        ["08916640", "0264410X"],
        ["1" * 25, "2" * 25],
        ["31.01.2020", "01.02.2020"],
        ["33 : 67", "50 : 50"],
        ["(0.05)", "(0.12)"],
        ["1,2,3", "4,5,6"],
        ["NA", "ZA"],
        ["ND", "NA"],
    ],
)
def test_codes_and_names_stay_text(read, cells):
    assert read(x=cells, y=[1, 2])["x"].tolist() == cells


def test_na_is_namibia_unless_the_user_says_otherwise(read):
    assert read(iso=["NA", "NA"], x=["NA", "NA"]).iloc[0, 1:].fillna(0).tolist() == ["NA", 0]
    frame = read(sex=["NA", "male"], x=["-999", "1"], options={"na_values": ["NA", -999]})
    assert frame.isna().sum().tolist() == [0, 1, 1]


def test_missing_signs_count_in_text_too(read):
    assert read(x=["Q1", "-", "..", "Q2"], y=range(4))["x"].isna().tolist() == [0, 1, 1, 0]


def test_text_columns_are_left_alone(read):
    frame = read(x=["1.10", "1.1"], y=["1,5", "2"], options={"text_columns": "x"})
    assert frame.iloc[0].tolist() == ["row0", "1.10", 1.5]


@pytest.mark.parametrize(
    ("sep", "cell", "point", "comma"),
    [(";", "1,234", 1234, 1.234), (";", "1.234", 1.234, 1234), ("\t", "1,234", 1234, 1.234)],
)
def test_an_ambiguous_mark_is_settled_by_the_option_or_by_another_column(
    read, sep, cell, point, comma
):
    x = ["7", cell]
    with pytest.raises(BiplotError, match=f"'x'.*decimal='.'.*'{cell}' on line 3.*decimal=','"):
        read(sep, x=x)
    assert read(sep, x=x, options={"decimal": "."})["x"][1] == point
    assert read(sep, x=x, options={"decimal": ","})["x"][1] == comma
    assert read(sep, x=x, y=["0.5", "1"])["x"][1] == point
    assert read(sep, x=x, y=["0,5", "1"])["x"][1] == comma
    with pytest.raises(BiplotError, match="ambiguous"):
        read(sep, x=x, y=["0,5", "1"], z=["0.5", "1"])


def test_custom_decides_between_commas_and_tabs_and_says_when_in_doubt(read):
    assert read(",", x=["987", "20,152"])["x"].tolist() == [987, 20152]
    assert read("\t", x=["4.417", "4.669"])["x"].tolist() == [4.417, 4.669]
    with pytest.warns(BiplotWarning, match="decimal=','"):
        assert read(",", x=["2,243", "20,152"])["x"].tolist() == [2243, 20152]
    with pytest.warns(BiplotWarning, match="decimal=','"):
        assert read("\t", x=["987", "20.152"])["x"].tolist() == [987, 20.152]


def test_contradictions_are_reported(read):
    with pytest.raises(BiplotError, match=r"'2\.5' on line 3 and '1,5' on line 2"):
        read(x=["1,5", "2.5"])
    with pytest.raises(BiplotError, match=r"'72%' on line 2 and '0\.65' on line 3"):
        read(x=["72%", "0.65"])
    with pytest.warns(BiplotWarning, match="'x' was read with a decimal point.*'y'"):
        read(x=["1.5", "2"], y=["1,5", "2"])
    with pytest.warns(BiplotWarning, match=r"mixes the units \$ and €"):
        read(x=["$1", "€2"])
    with pytest.warns(BiplotWarning, match="'1,5' on line 2 is not a number with decimal='.'"):
        read(x=["1,5", "2"], options={"decimal": "."})


def test_a_dressed_column_can_unsettle_the_plain_ones(read):
    with pytest.raises(BiplotError, match=r"'x'.*ambiguous"):
        read(x=["1,177", "16"], y=["0,5", "1"], z=["1,234,567", "1"])


def test_a_stray_spelling_is_named_and_kept(read):
    x = ["Africa"] * 5 + ["AFRICA"]
    with pytest.warns(BiplotWarning, match="'AFRICA' on line 7, and elsewhere 'Africa'"):
        assert read(x=x)["x"].tolist() == x
    assert read(x=["AA"] * 5 + ["Aa"])["x"].nunique() == 2


def test_one_odd_cell_is_named(read):
    x = ["1", "2", "<0.1", "4", "5"]
    with pytest.warns(BiplotWarning, match=r"'<0.1' on line 4.*na_values=\['<0.1'\]"):
        assert read(x=x)["x"].tolist() == x
    assert_array_equal(read(x=x, options={"na_values": "<0.1"})["x"], [1, 2, np.nan, 4, 5])


def test_cells_that_the_sample_misses_count_all_the_same(read):
    def among_sevens(cell):
        return ["7"] * 1502 + [cell] + ["7"] * 1500

    assert read(x=among_sevens("007"))["x"][1502] == "007"
    assert read(x=among_sevens("  007"))["x"][1502] == "007"
    assert read(x=among_sevens("1,5"))["x"][1502] == 1.5
    assert read(x=among_sevens("12%"))["x"][1502] == 12
    with pytest.raises(BiplotError, match="line 1504"):
        read(x=among_sevens("1.234"))
    with pytest.warns(BiplotWarning, match="'oops' on line 1504"):
        read(x=among_sevens("oops"))


@pytest.mark.parametrize("dtype", [object, "string", "category"])
@pytest.mark.parametrize(
    ("cells", "example"),
    [
        (["2", "1,5", None], "1,5"),
        (["20,152", "987"], "20,152"),
        (["72%", "8%"], "72%"),
        (["-", "n/a", "..", "3.2"], "3.2"),
        (["1", "2", "many"], "1"),
        (["Spain", "1", "Peru"], None),
        (["007", "120"], None),
        (["2020-01-01", "2020-01-02"], None),
        (["-", None], None),
        ([], None),
    ],
)
def test_looks_numeric(cells, example, dtype):
    assert looks_numeric(pd.Series(cells, dtype=dtype)) == example


def test_looks_numeric_with_other_objects():
    assert looks_numeric(pd.Series([Decimal("1.5"), 2, "-"])) == "1.5"
    assert looks_numeric(pd.Series([True, False, None])) is None
    assert looks_numeric(pd.Series([[1], [2]])) is None
    assert looks_numeric(pd.Series([1, 2], dtype="category")) is None
    assert looks_numeric(pd.Series([None] * 30_000 + ["1,5"] * 100)) == "1,5"
