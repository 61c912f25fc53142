import bz2
import gzip
import io
import lzma
import zipfile

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from pandas.testing import assert_frame_equal

import coursekit as ck
from coursekit import limits

CLEAN = pd.DataFrame(
    {
        "id": [1, 2, 3],
        "town": ["Tromsø", "Å, i Lofoten", "None"],
        "years": [10.546, np.nan, 0.5],
    }
)
CSV = 'id,town,years\n1,Tromsø,10.546\n2,"Å, i Lofoten",\n3,None,0.5\n'
NORDIC = "id;town;years\n1;Tromsø;10,546\n2;Å, i Lofoten;\n3;None;0,5\n"


@pytest.fixture
def read(tmp_path):
    def read_content(content, **options):
        path = tmp_path / "data.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return ck.read_table(path, **options)

    return read_content


@pytest.mark.parametrize(
    "content",
    [
        CSV,
        NORDIC,
        NORDIC.replace(";", "\t"),
        *(
            CSV.encode(encoding)
            for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")
        ),
        CSV.replace("\n", "\r\n"),
        CSV.replace("\n", "\r"),
        CSV.replace("0.5", "０．５"),
        "sep=;\n" + NORDIC,
        "Marriages, 1990\n\n" + NORDIC,
        "Marriages, 1990\n" + CSV,
        "Marriages,,\n,,\n" + CSV + ",,\n\n",
        CSV.replace("\n", ",\n"),
        CSV.replace('",\n', '",NA\n\n'),
        ' id , town , years \n 1 ,\u00a0Tromsø , 10.546\n2, "Å, i Lofoten" , \n3,None ,0.5',
    ],
)
def test_untidy_files_give_the_clean_table(read, content):
    assert_frame_equal(read(content), CLEAN)


@pytest.mark.parametrize(
    "content, cure, column",
    [
        ("a,b\nМосква,1\n".encode("cp1251"), {"encoding": "cp1251"}, ["Москва"]),
        ("a,b\n,kg\n1,2\n3,4\n", {"skip": [2]}, [1, 3]),
        ("a;b\n1.234;x\n", {"decimal": ","}, [1234]),
        ("a;b\n1,234;x\n", {"decimal": ","}, [1.234]),
        ("a,b\n01/02/2003,x\n", {"dayfirst": True}, [pd.Timestamp("2003-02-01")]),
        ("a,b\n1,2\n3,4\nTotal,6\n", {"footer": 1}, [1, 3]),
        ("Survey,1990s\na,b\n1,2\n3,4\n5,6\n", {"header": 2}, [1, 3, 5]),
        ("a;b,c\nx;y,z\n", {"delimiter": ";"}, ["x"]),
    ],
)
def test_an_ambiguous_file_names_the_argument_that_settles_it(
    read, content, cure, column
):
    with pytest.raises(ck.DataError, match=f"{next(iter(cure))}="):
        read(content)
    assert read(content, **cure)["a"].tolist() == column


def test_a_western_file_opens_and_shows_the_other_readings(read):
    with pytest.warns(ck.ResultWarning, match="reads 'Tromsø'.*cp1250.*'Tromsř'"):
        assert_frame_equal(read(NORDIC.encode("cp1252")), CLEAN)
    assert_frame_equal(read(NORDIC.encode("cp1252"), encoding="cp1252"), CLEAN)


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name.replace("_", "."), data)
    return content.getvalue()


PACKERS = {
    "gz": gzip.compress,
    "bz2": bz2.compress,
    "xz": lzma.compress,
    "zip": lambda data: zipped(data_csv=data, readme_txt="About these data"),
}


@pytest.mark.parametrize("kind", PACKERS)
def test_a_packed_file_opens_unless_too_large_or_cut_short(read, monkeypatch, kind):
    content = PACKERS[kind](CSV.encode())
    assert_frame_equal(read(content), CLEAN)
    with pytest.raises(ck.DataError, match="damaged or cut short"):
        read(content[:-20])
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 40)
    with pytest.raises(ck.DataError, match="over the limit of 40 bytes"):
        read(content)


def test_an_archive_of_several_tables_asks_which(read):
    content = zipped(men_csv="a,b\n1,2\n", women_csv=CSV)
    with pytest.raises(ck.DataError, match="'men.csv', 'women.csv'.*member="):
        read(content)
    assert_frame_equal(read(content, member="women.csv"), CLEAN)


@pytest.mark.parametrize(
    "content, message",
    [
        (b"PAR1\x15\x04\x15\xff", "Parquet"),
        (gzip.compress(b"X\n\0\0\0\3\0\4\2\2"), r"\.rds.*readRDS"),
        (lzma.compress(b"RDX3\nX\n\0\0\0\3"), r"\.rda.*load\(\)"),
        (b"ARROW1\0\0\xff", "Feather"),
        (b"%PDF-1.7\n\xe2\xe3", "PDF"),
        (b"<html><table><tr><td>\xf8", "web page"),
        (b'[{"a": 1}]', "JSON"),
        (zipped(**{"META-INF/manifest_xml": ""}), "OpenDocument"),
        (bytes(range(256)), "neither text nor"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_foreign_format_is_named_and_no_encoding_is_blamed(read, content, message):
    with pytest.raises(ck.DataError, match=message) as error:
        read(content)
    assert "encoding" not in str(error.value)


@pytest.mark.parametrize(
    "content, message",
    [
        ("", "empty"),
        ("name,town\nAnna,Os\0lo\n", "Line 2 has a NUL"),
        ("a,b\n1,2\n3,4,5\n6,7\n", "Line 3 has 3 fields"),
        ("a,b,c\n1,2,3\n4,5,6\n7,8", "Line 4 has 2 fields"),
        ("a,a\n1,2\n", "several columns 'a'"),
        ("1,2\n3,4\n", "looks like data"),
        ('a,b\n1,"x\n2,y\n', "quotation marks from line 2"),
        ("a;b\n1,5;2.5\n", "mixes decimal marks"),
        (b"PK\x03\x04 not a workbook", "Excel"),
    ],
)
def test_a_broken_file_is_refused_with_its_cause(read, content, message):
    with pytest.raises(ck.DataError, match=message):
        read(content)


def test_identifiers_and_codes_keep_their_meaning(read):
    content = "id,long,land,age\n01,12345678901234567891,NA,99\n1,12345678901234567892,NO,30\n"
    frame = read(content, text=["land"], missing={"age": [99]})
    assert frame["id"].tolist() == ["01", "1"]
    assert frame["long"].nunique() == 2
    assert frame["land"].tolist() == ["NA", "NO"]
    assert frame["age"].isna().tolist() == [True, False]


@pytest.mark.parametrize(
    "date", ["1968-03-14", "14.03.1968", "3/14/1968", "14 Mar 1968", "14mar1968"]
)
def test_dates_that_can_be_read_one_way(read, date):
    assert read(f"id,wed\n1,{date}\n")["wed"].tolist() == [pd.Timestamp(1968, 3, 14)]


def test_a_word_that_only_starts_like_a_month_stays_text(read):
    assert read("id,note\n1,3 marriages 1968\n")["note"].item() == "3 marriages 1968"


def test_a_non_breaking_space_does_not_make_a_second_level(read):
    assert set(read("id,town\n1,New\u00a0York\n2,New York\n")["town"]) == {"New York"}


def test_excel_with_a_title_and_two_sheets(tmp_path):
    path = tmp_path / "book.xlsx"
    with pd.ExcelWriter(path) as writer:
        CLEAN.to_excel(writer, sheet_name="data", index=False, startrow=2, startcol=1)
        writer.sheets["data"]["A1"] = "Marriages"
        CLEAN.head(1).to_excel(writer, sheet_name="notes")
    with pytest.raises(ck.DataError, match="'data', 'notes'.*sheet="):
        ck.read_table(path)
    frame = ck.read_table(path, sheet="data")
    assert_frame_equal(frame, CLEAN)
    assert frame.attrs["title"] == ["Marriages"]


@pytest.mark.parametrize("kind", ["dta", "sav"])
def test_stata_and_spss_keep_their_labels(tmp_path, kind):
    path = tmp_path / f"survey.{kind}"
    getattr(pyreadstat, f"write_{kind}")(
        pd.DataFrame({"state": [2, 1, 2], "month": [1200, 9999, 1210]}),
        str(path),
        column_labels={"state": "Marital status"},
        variable_value_labels={
            "state": {1: "single", 2: "married"},
            "month": {9999: "unknown"},
        },
    )
    frame = ck.read_table(path)
    assert frame["state"].tolist() == ["married", "single", "married"]
    assert frame["state"].cat.categories.tolist() == ["single", "married"]
    assert frame["month"].tolist() == [1200, 9999, 1210]
    assert frame.attrs["variable_labels"] == {"state": "Marital status"}
    assert frame.attrs["value_labels"]["month"] == {9999: "unknown"}
    assert ck.read_table(path, labels=False)["state"].tolist() == [2, 1, 2]
