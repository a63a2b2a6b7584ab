// Sphinx searches for words, so to it `hl.rank` is "hl" and "rank", and `--out` is any "out".
// It lets a site split the query and score the hits. Here the entry of that very name comes first.

const withoutPackage = (name) => name.replace(/^(hl|hra_lab)\./, "");

// The name in `hl.rank(results)` or `--where noise=0`.
const nameIn = (query) => withoutPackage(query.trim()).replace(/(?<=\w)\(.*|(?<=^-\S+)[ =].*/, "");

var splitQuery = (query) => nameIn(query).match(/[\p{Letter}\p{Number}_]+/gu) ?? [];

document.addEventListener("DOMContentLoaded", () => {
  if (typeof Scorer === "undefined") return; // this is not the page of results
  const wanted = nameIn(new URLSearchParams(location.search).get("q") ?? "");

  Scorer.score = ([, title, , , score, , kind]) => {
    if (kind === "title") return score + 5; // a heading comes before a mention
    if (kind !== "object") return score;
    const name = withoutPackage(title); // such as rank, Results.without or hra-lab-rank.--where
    if (name === wanted) return score + 300;
    if (name.endsWith(`.${wanted}`)) return score + 200;
    if (name.endsWith(`.--${wanted}`)) return score + 100;
    return score;
  };
});
