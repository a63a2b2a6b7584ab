// What the theme lacks on a phone.

addEventListener("DOMContentLoaded", () => {
  // Three columns of sentences do not fit. site.css then sets each cell below its column's name.
  for (const table of document.querySelectorAll("table.table:has(thead th + th + th)")) {
    const names = [...table.tHead.rows[0].cells].map((cell) => cell.textContent.trim());
    const cells = [...table.querySelectorAll("td")];
    if (!cells.some((cell) => cell.textContent.length > 60)) continue;
    table.classList.add("of-sentences");
    for (const cell of cells) cell.dataset.column = names[cell.cellIndex];
  }
});

// The drawer with the page's contents would go on covering the section that was chosen.
addEventListener("click", ({ target }) => target.closest?.("dialog a[href^='#']")?.closest("dialog").close());
