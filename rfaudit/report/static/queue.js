// The index's queue. Only one batch of rows is in the page at first, so its length does not matter.
"use strict";

const BATCH_ROWS = 100;

const byId = (id) => document.getElementById(id);
const table = byId("queue");
const body = table.tBodies[0];
const filterButtons = [...document.querySelectorAll("[data-filter]")];
const collator = new Intl.Collator("en", { numeric: true, sensitivity: "base" });

const data = JSON.parse(byId("queue-data").textContent);
const entries = data.entries.map((values, rank) => {
  const entry = Object.fromEntries(data.fields.map((name, index) => [name, values[index]]));
  const { status, title, file, applicant, product, lab, tally, summary, codes } = entry;
  const searched = [statusName(status), title, file, applicant, product, lab, tally, summary];
  return { ...entry, rank, text: [...searched, ...codes].join(" ").toLowerCase() };
});

const TESTS = {
  status: (entry, value) => entry.status === value,
  code: (entry, value) => entry.codes.includes(value),
  margin: (entry, value) => entry.margin_bin === Number(value),
};
const ORDERS = {
  rank: (a, b) => a.rank - b.rank,
  title: (a, b) => collator.compare(a.title, b.title),
  applicant: (a, b) => collator.compare(a.applicant, b.applicant),
  findings: (a, b) => b.critical - a.critical || b.errors - a.errors,
  margin_db: (a, b) => a.margin_db - b.margin_db,
};

let sorted = entries;
let matching = entries;

function statusName(status) {
  return status[0].toUpperCase() + status.slice(1).replace("_", " ");
}

// Strings become text nodes, so nothing from an exhibit is ever read as markup.
function element(name, properties, ...children) {
  const node = Object.assign(document.createElement(name), properties);
  node.append(...children);
  return node;
}

function marginText(db) {
  if (db === null) return "–";
  return db < 0 ? `${(-db).toFixed(1)} dB over` : `${db.toFixed(1)} dB`;
}

function rowOf(entry) {
  const small = (text) => element("small", {}, text);
  const badge = element("span", { className: `badge ${entry.status}` }, statusName(entry.status));
  const link = element("a", { href: `${table.dataset.folder}${entry.stem}.html` }, entry.title);
  const tally = element("small", { className: entry.critical ? "urgent" : "" }, entry.tally);
  return element(
    "tr",
    {},
    element("td", {}, badge),
    element("th", { scope: "row" }, link, small(entry.file === entry.title ? "" : entry.file)),
    element("td", {}, entry.applicant, small(entry.product)),
    element("td", {}, entry.summary, tally),
    element("td", { className: "number" }, marginText(entry.margin_db)),
  );
}

function pressedButtons() {
  return filterButtons.filter((button) => button.getAttribute("aria-pressed") === "true");
}

function showMore() {
  body.append(...matching.slice(body.rows.length, body.rows.length + BATCH_ROWS).map(rowOf));
  const [shown, total] = [body.rows.length, matching.length].map((n) => n.toLocaleString("en"));
  const labels = pressedButtons().map((button) => button.dataset.label);
  const scope = labels.length ? ` with ${labels.join(", ")}` : "";
  byId("shown").textContent = matching.length
    ? `Showing ${shown} of ${total}${scope}`
    : "No exhibit matches";
  byId("more").hidden = body.rows.length === matching.length;
}

function refresh() {
  const terms = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const filters = pressedButtons().map((button) => button.dataset);
  matching = sorted.filter(
    (entry) =>
      terms.every((term) => entry.text.includes(term)) &&
      filters.every(({ filter, value }) => TESTS[filter](entry, value)),
  );
  byId("clear").hidden = !terms.length && !filters.length;
  body.replaceChildren();
  showMore();
}

function sortBy(button) {
  const header = button.parentElement;
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  table.querySelector("[aria-sort]").removeAttribute("aria-sort");
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const key = button.dataset.sort;
  const isBlank = (entry) => entry[key] === null || entry[key] === "";
  sorted = [...entries].sort((a, b) => isBlank(a) - isBlank(b) || sign * ORDERS[key](a, b));
  refresh();
}

function toggle(button) {
  const wasPressed = pressedButtons().includes(button);
  for (const other of filterButtons) {
    if (other.dataset.filter !== button.dataset.filter) continue;
    other.setAttribute("aria-pressed", other === button && !wasPressed);
  }
  refresh();
}

for (const button of filterButtons) button.addEventListener("click", () => toggle(button));
for (const button of table.querySelectorAll("[data-sort]")) {
  button.addEventListener("click", () => sortBy(button));
}
byId("all-kinds")?.addEventListener("click", ({ target }) => {
  target.setAttribute("aria-expanded", byId("kinds").classList.toggle("open"));
});
byId("search").addEventListener("input", refresh);
byId("more").addEventListener("click", () => {
  const firstNew = body.rows.length;
  showMore();
  body.rows[firstNew].querySelector("a").focus();
});
byId("clear").addEventListener("click", () => {
  for (const button of filterButtons) button.setAttribute("aria-pressed", false);
  byId("search").value = "";
  byId("search").focus();
  refresh();
});
// The browser puts the search text back after Back, later than this script runs.
addEventListener("pageshow", (event) => event.persisted || setTimeout(refresh));
refresh();
