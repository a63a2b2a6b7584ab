"""What each column of a table means; `columns` and `wide` decide it."""

from dataclasses import dataclass, field

from hra_lab.readers import vocabulary as words

Meaning = dict[str, str]  # role -> label


@dataclass
class Layout:
    """Columns are either keys, whose cells are labels, or values, whose header may be a label."""

    line: int
    header: list[str]
    keys: dict[str, list[int]] = field(default_factory=dict)  # only `run` can have several
    values: dict[int, Meaning] = field(default_factory=dict)
    shared: Meaning = field(default_factory=dict)  # labels of the whole table
    ignored: list[int] = field(default_factory=list)
    wide: bool = False
    break_line: int | None = None  # of the first remark between rows of results
    notes: list[str] = field(default_factory=list)


def with_statistics(headers: list[str], role: str) -> list[Meaning]:
    """Headers as labels of `role`. 'X mean' splits in two only beside another statistic of X."""
    if role == "metric" and sum(bool(words.statistic_named(h)) for h in headers) > 1:
        return [{"statistic": s} if (s := words.statistic_named(h)) else {role: h} for h in headers]
    splits = [words.split_statistic(header) for header in headers]
    with_std = {split[0] for split in splits if split and split[1] == "std"}
    return [
        {role: split[0], "statistic": split[1]} if split and with_std else {role: header}
        for header, split in zip(headers, splits, strict=True)
    ]
