"""Each example, saved in each way that people save files, reads as the clean one does."""

import codecs
import csv
import io
import re
import shutil

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import hra_lab as hl
from hra_lab.datasets import example

TABLES = [
    "runs.csv",
    "wide.csv",
    "wide-transposed.csv",
    "plus-minus.csv",
    "brackets.csv",
    "metrics-in-rows.csv",
    "metrics-in-columns.tsv",
    "means-and-deviations",
    "fronts.csv",
]


def joined(rows, delimiter=",", **options):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, **{"lineterminator": "\n"} | options).writerows(rows)
    return stream.getvalue()


def each_cell(rows, change):
    return [[change(cell) for cell in row] for row in rows]


def with_commas(rows):
    return each_cell(rows, lambda cell: re.sub(r"(?<=\d)\.(?=\d)", ",", cell))


def footer(rows):
    return ["Average", *("1.5" if re.match(r"\d+\.", cell) else "" for cell in rows[1][1:])]


ENCODINGS = {
    "byte-order mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
}
SHAPES = {
    "semicolons": lambda rows: joined(rows, ";"),
    "semicolons and decimal commas": lambda rows: joined(with_commas(rows), ";"),
    "tabs and decimal commas": lambda rows: joined(with_commas(rows), "\t"),
    "quoted decimal commas": lambda rows: joined(with_commas(rows)),
    "all quoted": lambda rows: joined(rows, quoting=csv.QUOTE_ALL),
    "Excel's sep line": lambda rows: "sep=;\n" + joined(rows, ";"),
    "title": lambda rows: "Results of 3 May, final\n\n" + joined(rows),
    "padded title": lambda rows: joined([["Table 2", *[""] * (len(rows[0]) - 1)], *rows]),
    "blank rows": lambda rows: joined([[], *rows[:2], [], [""] * len(rows[0]), *rows[2:], []]),
    "footer": lambda rows: joined([*rows, footer(rows)]),
    "remark": lambda rows: joined([*rows, [], ["Note: lower is better"]]),
    "units": lambda rows: joined([rows[0], [""] * (len(rows[0]) - 1) + ["[s]"], *rows[1:]]),
    "header again": lambda rows: joined([*rows[:3], rows[0], *rows[3:]]),
    "stray spaces": lambda rows: joined(each_cell(rows, lambda cell: f" {cell}\u00a0 ")),
    "trailing delimiter": lambda rows: joined([[*row, ""] for row in rows]),
    "header case": lambda rows: joined([[cell.upper() for cell in rows[0]], *rows[1:]]),
    "Unicode minus": lambda rows: joined(
        each_cell(rows, lambda c: f"{float(c):.9e}" if re.fullmatch(r"\d+\.\d+", c) else c)
    ).replace("e-0", "e−0"),
}


def read(path):
    if path.name == "fronts.csv":
        return pd.concat({key: pd.DataFrame(v) for key, v in hl.read_fronts(path).items()})
    table = hl.read_results(path).table
    table = table.map(lambda cell: cell.lower() if isinstance(cell, str) else cell)
    return table.sort_values(list(table), ignore_index=True)


def resaved(name, folder, change):
    copy = folder / name
    (shutil.copytree if example(name).is_dir() else shutil.copyfile)(example(name), copy)
    for file in copy.rglob("*.*") if copy.is_dir() else [copy]:
        file.write_bytes(change(file.read_text("utf-8")))
    return copy


@pytest.mark.parametrize("form", ENCODINGS)
@pytest.mark.parametrize("name", [*TABLES, "cec", "iohprofiler"])
def test_encodings_and_line_endings(name, form, tmp_path):
    saved = resaved(name, tmp_path, ENCODINGS[form])
    assert_frame_equal(read(saved), read(example(name)), check_exact=True)


@pytest.mark.parametrize("form", SHAPES)
@pytest.mark.parametrize("name", TABLES)
def test_shapes(name, form, tmp_path):
    def change(text):
        rows = list(csv.reader(text.splitlines(), delimiter="\t" if "\t" in text else ","))
        return SHAPES[form](rows).encode()

    assert_frame_equal(read(resaved(name, tmp_path, change)), read(example(name)), check_exact=True)


@pytest.mark.parametrize("form", ["semicolons and decimal commas", "all quoted", "Unicode minus"])
def test_shapes_of_competition_files(form, tmp_path):
    saved = resaved(
        "cec", tmp_path, lambda text: SHAPES[form](list(map(str.split, text.splitlines()))).encode()
    )
    assert_frame_equal(read(saved), read(example("cec")), check_exact=True)


@pytest.mark.parametrize("form", ["title", "blank rows", "footer", "stray spaces", "header case"])
def test_shapes_of_workbooks(form, tmp_path):
    sheets = pd.read_excel(example("summary.xlsx"), None, header=None, dtype=str, engine="openpyxl")
    with pd.ExcelWriter(tmp_path / "summary.xlsx") as book:
        for title, sheet in sheets.items():
            rows = csv.reader(SHAPES[form](sheet.to_numpy().tolist()).splitlines())
            pd.DataFrame([dict(enumerate(row)) for row in rows]).to_excel(
                book, sheet_name=title, header=False, index=False
            )
    assert_frame_equal(read(tmp_path / "summary.xlsx"), read(example("summary.xlsx")))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("−1,5;2", [-1.5, 2]),
        ("1.234,5;2", [1234.5, 2]),
        ("1 234,5;2", [1234.5, 2]),
        ("1,234.5;2", [1234.5, 2]),
        ("１．５;2", [1.5, 2]),
        ("1.5 × 10^-3;2", [0.0015, 2]),
        ("1.5D-3;2", [0.0015, 2]),
        ("50%;2%", [0.5, 0.02]),
    ],
)
def test_ways_to_write_a_number(write, cells, expected):
    results = hl.read_results(write("t.csv", f"problem;A;B\nF1;{cells}"))
    assert results.summary().iloc[0].tolist() == expected


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("1.234;20", "decimals or thousands.*line 2.*decimal="),
        ("1,5;2.5", "points and commas are mixed"),
        ("50%;0.6", "Percentages and plain numbers are mixed"),
    ],
)
def test_an_ambiguous_number_is_refused(write, cells, message):
    with pytest.raises(hl.InputError, match=message):
        hl.read_results(write("t.csv", f"problem;A;B\nF1;{cells}"))


def test_the_decimal_mark_can_be_stated(write):
    path = write("t.csv", "problem;A;B\nF1;1.234;20")
    assert [hl.read_results(path, decimal=d).summary().iat[0, 0] for d in ".,"] == [1.234, 1234]


@pytest.mark.parametrize(
    ("page", "header", "names"),
    [
        ("gbk", "函数", "差分进化 粒子群"),
        ("gbk", "problem", "遗传 DE"),
        ("gbk", "problem", "麻雀搜索 黏菌"),
        ("shift_jis", "問題", "遺伝的アルゴリズム 粒子群"),
        ("shift_jis", "problem", "提案手法 従来法"),
        ("euc_kr", "문제", "유전 입자"),
        ("euc_kr", "problem", "제안 DE"),
        ("cp1251", "Задача", "Рой Отжиг"),
        ("cp1251", "problem", "Рой B"),
        ("koi8_r", "Задача", "Генетический Отжиг"),
        ("cp866", "Задача", "Генетический Отжиг"),
        ("cp1252", "problem", "Bärenhöhle Genético"),
        ("cp1252", "problem", "Évolution Coração"),
        ("cp1252", "problem", "Größe (µ+1)-ES"),
        ("cp1252", "problem", "Åsø Été"),
    ],
)
def test_code_pages_are_recognised(write, page, header, names):
    sign = " ± 1" if page in ("gbk", "shift_jis", "euc_kr", "cp1252") else ""
    text = f"{header},{names.replace(' ', ',')}\nF1,1{sign},2{sign}"
    results = hl.read_results(write("t.csv", text.encode(page)))
    assert results.summary().iloc[0].to_dict() == dict(zip(names.split(), [1, 2], strict=True))
    assert any("encoding=" in note for note in results.notes)


def test_a_code_page_can_be_stated(write):
    path = write("t.csv", "problem,Wyżarzanie,B\nF1,1,2".encode("cp1250"))
    assert "Wyżarzanie" in hl.read_results(path, encoding="cp1250").algorithms


def test_a_stray_byte_spoils_no_other_name(write):
    path = write("t.csv", "problem,Bärenhöhle,Éçà\n".encode() + b"F\xe9,1,2")
    assert list(hl.read_results(path).algorithms) == ["Bärenhöhle", "Éçà"]
