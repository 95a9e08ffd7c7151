"use strict";
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const collator = new Intl.Collator("en", {numeric: true});

// Sorting. Empty cells go last, and a third click restores the first order.
function sort(table, heading, firstOrder) {
  const column = heading.cellIndex, numeric = table.classList.contains("n" + (column + 1));
  const orders = numeric ? ["descending", "ascending"] : ["ascending", "descending"];
  const order = orders[orders.indexOf(heading.getAttribute("aria-sort")) + 1];
  all("th", table).forEach(other => other.removeAttribute("aria-sort"));
  const rows = [...firstOrder];
  if (order) {
    heading.setAttribute("aria-sort", order);
    const text = row => row.cells[column].textContent;
    const number = row => parseFloat(text(row).replace("−", "-").replace(/[,<]/g, ""));
    const missing = row => numeric ? isNaN(number(row)) : text(row) === "";
    const compare = (a, b) => numeric ? number(a) - number(b) : collator.compare(text(a), text(b));
    rows.sort((a, b) => missing(a) - missing(b) || (order === "ascending" ? compare(a, b) : compare(b, a)) || 0);
  }
  table.tBodies[0].append(...rows);
}

for (const table of all("table")) {
  const firstOrder = [...table.tBodies[0].rows];
  for (const heading of all("th", table)) {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => sort(table, heading, firstOrder));
  }
}

// Searching. A module stays if every word is in its row of the list, or in its own tables.
const search = document.getElementById("search");
if (search) {
  const modules = all("#list tbody tr").map(row => {
    const link = row.querySelector("a"), article = link && document.getElementById(link.hash.slice(1));
    const own = [...row.cells].map(cell => cell.textContent).join("\n").toLowerCase();
    const held = article ? all("h3, td, p", article).flatMap(e => e.textContent.split(/, |more: /)) : [];
    return {row, article, own, held, lower: held.map(text => text.toLowerCase())};
  });
  search.hidden = false;
  search.addEventListener("input", event => {
    const words = event.target.value.toLowerCase().split(/\s+/).filter(Boolean);
    for (const {row, article, own, held, lower} of modules) {
      const places = words.filter(word => !own.includes(word))
        .map(word => lower.includes(word) ? lower.indexOf(word) : lower.findIndex(text => text.includes(word)));
      row.hidden = places.includes(-1);
      if (article) article.hidden = row.hidden;
      delete row.lastElementChild.dataset.found;
      if (places.length && !row.hidden) row.lastElementChild.dataset.found = [...new Set(places.map(at => held[at]))].join(", ");
    }
    const found = modules.filter(module => !module.row.hidden).length;
    search.querySelector("output").textContent = words.length ? `${found} of ${modules.length} match “${event.target.value}”` : "";
  });
}

for (const figure of all("figure")) {
  const svg = figure.firstElementChild, button = figure.appendChild(document.createElement("button"));
  button.textContent = "Save as SVG";
  button.addEventListener("click", () => {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(svg)], {type: "image/svg+xml"}));
    link.download = svg.getAttribute("aria-label").replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60) + ".svg";
    link.click();
  });
}
