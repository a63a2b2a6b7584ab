// Sphinx searches for words, so to it `hl.rank` is "hl" and "rank", and `--out` is any "out".
// Here the query is first cut down to the name in it, and the entry of that name comes first.

const withoutPackage = (name) => name.replace(/^(hl|hra_lab)\./, "");

// The name that a query asks for, as Sphinx's index spells it: `hl.rank(results)` gives rank,
// `--where noise=0` gives --where, and `hra-lab report runs.csv --out x` gives hra-lab-report.--out.
function nameIn(query) {
  const option = query.match(/(?<=^|\s)--?[a-z][\w-]*/)?.[0];
  const command = query.match(/^hra-lab ([a-z]+)/)?.[1] ?? query.match(/^([a-z]+) -/)?.[1];
  if (command && option) return `hra-lab-${command}.${option}`;
  return option ?? command ?? withoutPackage(query).replace(/(?<=\w)\(.*/, "");
}

document.addEventListener("DOMContentLoaded", () => {
  if (typeof Scorer === "undefined") return; // this is not the page of results
  const query = (new URLSearchParams(location.search).get("q") ?? "").trim();
  const wanted = nameIn(query);
  const searchFor = Search.query;
  Search.query = () => searchFor(wanted);

  Scorer.score = ([, title, , , score, , kind]) => {
    const isCommand = query.startsWith("hra-lab ") && title === `Command line > ${wanted}`;
    if (kind === "title") return score + (isCommand ? 400 : 5); // a heading before a mention
    if (kind !== "object") return score;
    const name = withoutPackage(title);
    if (/^hra-lab-(rank|report)\./.test(name)) score += 1; // many commands share an option
    if (name === wanted) return score + 300;
    if (name.endsWith(`.${wanted}`)) return score + 200;
    if (name.endsWith(`.--${wanted}`)) return score + 100;
    return score;
  };
});
