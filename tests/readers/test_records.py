"""JSON records, JSON Lines and Parquet are plain tables, within the limits."""

import json

import pandas as pd
import pytest
from helpers import cautions

import hra_lab as hl
from hra_lab.readers import files
from hra_lab.readers.formats import grid

RECORDS = [
    {"algorithm": name, "problem": problem, "seed": seed, "error": cost + seed / 4}
    for cost, name in enumerate(["Ant", "Bee"])
    for problem in ("3.1", "3.10")
    for seed in (1, 3)
]
MEANS = {"Ant": {"3.1": 0.5, "3.10": 0.5}, "Bee": {"3.1": 1.5, "3.10": 1.5}}


def lines(records):
    return "\n".join(map(json.dumps, records)) + "\n"


@pytest.fixture
def parquet(tmp_path):
    pytest.importorskip("pyarrow")

    def parquet(table):
        table.to_parquet(tmp_path / "t.parquet")
        return tmp_path / "t.parquet"

    return parquet


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("t.json", json.dumps(RECORDS, indent=1)),
        ("t.jsonl", lines(RECORDS)),
        ("t.ndjson", lines(RECORDS).replace("\n", "\r\n\r\n")),
        ("t.json", lines(RECORDS)),
    ],
)
def test_json(write, tmp_path, name, text):
    path = write(name, text)
    assert hl.read_results(path).summary().to_dict() == MEANS
    assert hl.read_results(tmp_path).summary().to_dict() == MEANS


def test_a_json_file_for_each_run(write, tmp_path):
    for number, record in enumerate(RECORDS):
        write(f"out{number}.json", json.dumps(record))
    assert hl.read_results(tmp_path).summary().to_dict() == MEANS


@pytest.mark.parametrize("value", [None, "crashed", True, 10**400])
def test_a_record_without_a_number_is_named(write, value):
    path = write("t.json", json.dumps([*RECORDS[:-1], RECORDS[-1] | {"error": value}]))
    with pytest.raises(hl.InputError, match="t.json, row 8, column 'error'"):
        hl.read_results(path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"hill": {"Ant": [1, 2]}}', "nested JSON.*'hill'"),
        ("[[1, 2], [3, 4]]", "only as records"),
        (lines(RECORDS)[:-9], "not valid JSON.*line 8"),
        ("[" * 100_000, "nesting"),
        ('{"scenarios": ' + "[" * 100_000, "not a whole IOHprofiler log"),
    ],
    ids=["nested", "lists", "cut short", "deep", "deep log"],
)
def test_json_that_is_no_table(write, text, message):
    with pytest.raises(hl.InputError, match=message):
        hl.read_results(write("t.json", text))


def test_records_beside_a_table_are_left_out_unless_they_add_to_it(write, tmp_path):
    write("runs.csv", pd.DataFrame(RECORDS).to_csv(index=False))
    write("steps.jsonl", lines({"step": i, "loss": 1 / i, "rate": 0.1} for i in range(1, 5)))
    write("broken.json", "{")
    assert hl.read_results(tmp_path).summary().to_dict() == MEANS
    write("more.jsonl", lines(record | {"algorithm": "Cod", "host": "a"} for record in RECORDS[:4]))
    assert "Cod" in hl.read_results(tmp_path, ignore_files="steps.jsonl").algorithms


def test_a_damaged_file_among_records_is_not_lost(write, tmp_path):
    write("Ant.jsonl", lines(RECORDS[:4]))
    write("Bee.jsonl", lines(RECORDS[4:]))
    write("Cod.jsonl", lines(RECORDS[4:])[:-9])
    assert "Cod.jsonl could not be read" in cautions(hl.read_results(tmp_path))


@pytest.mark.parametrize("records", [RECORDS * 5, [{f"key{i}": 1} for i in range(11)]])
def test_the_limit_on_json(write, monkeypatch, records):
    monkeypatch.setattr(grid, "MOST_CELLS", 100)
    with pytest.raises(hl.InputError, match="limit is 100 cells"):
        hl.read_results(write("t.json", json.dumps(records)))


def test_parquet(parquet):
    table = pd.DataFrame(RECORDS)
    assert hl.read_results(parquet(table)).summary().to_dict() == MEANS
    indexed = table.set_index(["algorithm", "problem"])
    assert hl.read_results(parquet(indexed)).summary().to_dict() == MEANS


def test_parquet_that_is_nested_damaged_or_too_large(parquet, monkeypatch):
    table = pd.DataFrame(RECORDS)
    with pytest.raises(hl.InputError, match="'curve' is nested"):
        hl.read_results(parquet(table.assign(curve=[[1, 2]] * 8)))
    path = parquet(table)
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(hl.InputError, match="not a readable Parquet file"):
        hl.read_results(path)
    monkeypatch.setattr(files, "MOST_FILE_BYTES", 50_000)
    with pytest.raises(hl.InputError, match="unpacked, it passes the limit"):
        hl.read_results(parquet(table.assign(note=[str(i) * 20_000 for i in range(8)])))
    monkeypatch.setattr(grid, "MOST_CELLS", 31)
    with pytest.raises(hl.InputError, match="limit is 31 cells"):
        hl.read_results(parquet(table))
