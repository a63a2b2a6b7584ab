// Where a row has several names, such as a problem and its dimension, CSS can pin only the last.
// This pins them side by side, if they leave room for the numbers.

function pinRowNames(table) {
  const names = [...table.tBodies[0].rows[0].querySelectorAll("th")];
  const widths = names.map((name) => name.getBoundingClientRect().width);
  const hasRoom = widths.reduce((a, b) => a + b) < 0.65 * table.parentElement.clientWidth;
  for (const row of table.rows) {
    let left = 0;
    for (const [i, width] of widths.entries()) {
      row.cells[i].style.position = hasRoom ? "sticky" : "";
      row.cells[i].style.left = hasRoom ? `${left}px` : "";
      left += width;
    }
  }
}

addEventListener("DOMContentLoaded", () => {
  for (const table of document.querySelectorAll(".cell_output table:not(.dataframe):has(tbody th + th)")) {
    new ResizeObserver(() => pinRowNames(table)).observe(table.parentElement);
  }
});
