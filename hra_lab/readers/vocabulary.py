"""The words that people put in headers, footers and file names."""

import re
import unicodedata

from hra_lab.directions import usual_direction

# Each role's headers, the strongest claim first.
ROLES = {
    role: words.split()
    for role, words in {
        "algorithm": (
            "algorithm alg algo optimizer optimiser solver classifier method model approach "
            "heuristic"
        ),
        "problem": (
            "problem function testfunction testproblem func fun fid dataset benchmark task instance"
        ),
        "dimension": "dimension dim dimensionality objective nobj nvar numberofvariables m d",
        "metric": "metric indicator qualityindicator measure",
        "statistic": "statistic stat",
        "run": (
            "run execution trial repetition repeat rep replicate replication seed fold instance iid"
        ),
        "value": "value indicatorvalue metricvalue result val",
    }.items()
}
STATISTIC_WORDS = {
    word: name
    for name, words in {
        "best": "best",
        "worst": "worst",
        "median": "median med",
        "mean": "mean means avg ave average averages",
        "std": "std stds sd stdev stddev standarddeviation standarddeviations deviation deviations",
        "low": "min minimum",
        "high": "max maximum",
    }.items()
    for word in words.split()
}
# Columns that describe a problem or a row, and hold no results.
_DESCRIPTOR = re.compile(
    r"id|no|nr|index|runs|nruns|count|fes?|optimum|fopt|bks|bestknown|year|(train|test)?size|length"
    r"|(n|num|no|noof|numberof)?(samples|instances|examples|features|attributes|classes|variables)"
)
_FOOTER_WORDS = set(
    "avg average averages mean geomean median total overall rank ranks wins "
    "mittelwert durchschnitt moyenne promedio média".split()
)
_PLACEHOLDERS = "na nan none null failed fail error timeout oom dnf".split()

_AGGREGATE = r"avg|ave|average[sd]?|mean|median|total|sum|overall|std|stdev|sd|dev"
_SUMMARY_WORD = (
    _AGGREGATE
    + r"|best|worst|min|max|rank|ranks|ranking|wins?|ties?|loss|losses|w t l|b s w|friedman|p value"
)
_SUMMARY = re.compile(
    rf"((grand|final|no of|number of|all) )?({_SUMMARY_WORD})"
    rf"( ({_SUMMARY_WORD}|of|all|score|value|error|accuracy))*"
)
_PROBLEM_NAME = re.compile(
    r"(f|fn|fun|func|function|p|prob|problem|b|g|data ?set|ds|inst|instance|task"
    r"|zdt|dtlz|wfg|maf|uf|cf|lsmop|cec|bbob)"
    r"[ _-]?f?\d+\b.*|sphere|rastrigin|rosenbrock|ackley|griewank|schwefel.*|iris|wine"
)
_ALGORITHM_NAME = re.compile(
    r"(alg|algo|algorithm|method|solver|clf|model)[ _-]?\w{1,3}"
    r"|de|ga|es|sa|abc|gwo|jso|jade|ours|mlp|cnn|rf"
    r"|.*(pso|shade|cma|nsga|moea|spea|ibea|svm|k-?nn|bayes|c4\.5|resnet|boost|random search).*"
)


def tidy(cell: object) -> str:
    """A label without stray, doubled or invisible spaces."""
    text = re.sub("[\u200b\ufeff\u2060]", "", unicodedata.normalize("NFC", str(cell)))
    return " ".join(text.split())


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.casefold())


def plain(text: str) -> str:
    return "".join(words_of(text))


def claim(header: str, role: str) -> int | None:
    """How strongly a header claims a role, 0 being strongest; None if it does not."""
    word = plain(header)
    stem = re.sub(r"(?<=...)(names?|id|no|number|index|s)$", "", word)
    return next((i for i, known in enumerate(ROLES[role]) if known in (word, stem)), None)


def statistic_named(text: str) -> str | None:
    return STATISTIC_WORDS.get(plain(text))


def split_statistic(header: str) -> tuple[str, str] | None:
    """('HV', 'mean') from 'HV_mean', 'HV (mean)' or 'mean HV'."""
    words = "|".join(STATISTIC_WORDS) + r"|std[ ._]+dev\.?|standard deviation"
    for pattern in (
        rf"(?P<name>.+?)[ _.(-]+(?P<word>{words})\)?",
        rf"(?P<word>{words})[ _.-]+(?P<name>.+)",
    ):
        if not statistic_named(header) and (match := re.fullmatch(pattern, header, re.IGNORECASE)):
            return match["name"], STATISTIC_WORDS[plain(match["word"])]
    return None


def is_descriptor(header: str) -> bool:
    return bool(_DESCRIPTOR.fullmatch(plain(header)))


def is_verdict(header: str) -> bool:
    """A column that a paper's table sets beside an algorithm's, such as 'rank' or 'DE p-value'."""
    return bool(re.fullmatch(r"(.* )?(rank|p ?value)", " ".join(words_of(header))))


def sounds_like_footer(label: str) -> bool:
    """Looser than `is_summary`, for the last rows only: 'Avg. Acc.', 'Geometric mean'."""
    return is_summary(label) or not _FOOTER_WORDS.isdisjoint(words_of(label))


def is_run_name(text: str) -> bool:
    return bool(re.fullmatch(r"(run|trial|seed|rep|fold|r)\d+", plain(text)))


def is_summary(label: str) -> bool:
    """A label such as 'Average_Rank', 'Wins' or '+/-/='."""
    signs = re.fullmatch(r"[+\-−=≈~]( ?/ ?[+\-−=≈~]){2}", label)
    return bool(signs or _SUMMARY.fullmatch(" ".join(words_of(label))))


def is_aggregate(label: str) -> bool:
    return is_summary(label) and bool(re.search(rf"\b({_AGGREGATE})\b", " ".join(words_of(label))))


def is_remark(text: str) -> bool:
    """Prose below a table, as opposed to the label of a row without values."""
    return text.startswith(("#", "*", "%", "```")) or ":" in text or len(text.split()) >= 4


def is_placeholder(text: str) -> bool:
    """What people write where a value is missing."""
    return plain(text) in ("", *_PLACEHOLDERS)


def leaning(names: list[str]) -> float:
    """From -1 if these all look like problems to 1 if they all look like algorithms."""
    looks = [
        bool(_ALGORITHM_NAME.fullmatch(n.casefold())) - bool(_PROBLEM_NAME.fullmatch(n.casefold()))
        for n in names
    ]
    return sum(looks) / max(len(looks), 1)


def hints_in(title: str) -> dict[str, str]:
    """What the name of a file or sheet suggests about all the values in it."""
    words = words_of(title)
    dimension = r"(?<![a-z0-9])(?:(?:d|dim|dimension)[ _=-]*(\d+)|(\d+)[ _-]?(?:d|dim))(?![a-z0-9])"
    found = {
        "statistic": {STATISTIC_WORDS[w] for w in [*words, plain(title)] if w in STATISTIC_WORDS},
        "dimension": {a or b for a, b in re.findall(dimension, title.casefold())},
        "run": set(re.findall(r"(?<![a-z])(?:run|seed|trial)[ _-]?(\d+)", title.casefold())),
        "metric": {
            w
            for w in re.findall(r"[^\W_]+\+?", title)
            if len(w) > 1 and w.casefold() != "value" and usual_direction(w) is not None
        },
    }
    return {role: names.pop() for role, names in found.items() if len(names) == 1}
