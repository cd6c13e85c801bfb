// Sorts the table, and draws a bar under each number.

const body = document.querySelector("tbody");

/** The rows in the order of the schemes, which is also that of the data. */
const rows = [...body.rows];

/** @type {(row: HTMLTableRowElement, column: number) => number} */
const valueAt = (row, column) => (column ? Number(row.cells[column].dataset.value) : rows.indexOf(row));

/** @type {(heading: HTMLTableCellElement, sign?: number) => void} */
function sortBy(heading, sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1) {
  document.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const column = heading.cellIndex;
  body.append(...[...rows].sort((a, b) => sign * (valueAt(a, column) - valueAt(b, column))));
}

/** @type {(column: number) => void} */
function addBars(column) {
  const values = rows.map((row) => valueAt(row, column));
  const [least, most] = [Math.min(...values), Math.max(...values)];
  rows.forEach(({ cells }, index) => {
    cells[column].style.setProperty("--share", String(most ? values[index] / most : 0));
    cells[column].classList.toggle("best", least < most && values[index] === least);
  });
}

for (const heading of document.querySelector("thead tr").cells) {
  heading.querySelector("button").addEventListener("click", () => sortBy(heading));
  if (heading.cellIndex) addBars(heading.cellIndex);
}

