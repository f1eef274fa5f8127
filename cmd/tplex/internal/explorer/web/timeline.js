// Lists one page of the matching plexes, each with a bar on a common axis.

import { loader } from "./api.js";
import { axis, band, folds } from "./axis.js";
import { button, byId, counted, figure, html, message, number, person, svg, typed } from "./dom.js";
import { hull, Scale } from "./scale.js";
import * as state from "./state.js";

/** @import { Answers, Attributes, Plex } from "./api.js" */
/** @import { Clock, Span } from "./clock.js" */
/** @import { Palette } from "./palette.js" */

const pageSize = 50;
const maxOffset = 10_000; // the server's limit
const membersShown = 24; // no row has room for more

const offset = () => Number(state.value("offset"));

/** @param {Plex} plex @param {Attributes} attributes @param {Clock} clock @param {Scale} scale @param {Palette} palette */
function row(plex, attributes, clock, scale, palette) {
  const span = clock.span(plex.start, plex.end);
  const members = plex.members.slice(0, membersShown).map((label) => person(label, palette.of(label, attributes)));
  const description = `${counted(plex.members.length, "member", "members")}, ${clock.period(span)}: ${plex.members.join(", ")}`;
  return button({ "class": "row", "data-id": plex.id, "title": description }, () => state.change({ plex: plex.id }),
    html("span", { class: "size" }, String(plex.members.length)),
    html("span", { class: "members" }, ...members),
    figure(clock.moment(span.from)),
    figure(clock.duration(span.to - span.from)),
    svg("svg", { "aria-hidden": "true" }, ...folds(scale), band(scale, span, `bar ${palette.ofGroup(plex.members, attributes)}`, 0.3)));
}

/** Marks the chosen row, and makes it, or else the first, the list's one stop for the Tab key. @param {HTMLElement[]} rows */
function markChosen(rows) {
  const chosen = rows.find((row) => row.dataset.id === state.value("plex"));
  for (const row of rows) {
    row.ariaCurrent = String(row === chosen);
    row.tabIndex = row === (chosen ?? rows[0]) ? 0 : -1;
  }
}

/** @param {number} total @param {number} shown */
function drawPager(total, shown) {
  const more = offset() + shown < total;
  const atLimit = offset() + pageSize > maxOffset;
  const amount = state.distinct() ? counted(total, "distinct group", "distinct groups") : counted(total, "plex", "plexes");
  byId("total").textContent = amount + (state.people().length ? " with" : "");
  byId("range").textContent = shown ? `${number(offset() + 1)}–${number(offset() + shown)}` : "";
  if (more && atLimit) byId("range").append(" · narrow the selection to see more");
  typed("previous", HTMLButtonElement).disabled = offset() === 0;
  typed("next", HTMLButtonElement).disabled = !more || atLimit;
}

/** @param {Clock} clock @param {Span[]} silences */
export function timeline(clock, silences) {
  const panel = byId("timeline");
  const load = loader("plexes", panel);
  const rows = () => [...panel.querySelectorAll("button")];
  let drawn = "";

  /** @param {Answers["plexes"]} answer @param {Palette} palette */
  function drawRows({ plexes, attributes }, palette) {
    if (plexes.length === 0) {
      panel.replaceChildren(message("Nothing matches. Widen the window, remove a filter, or search with a longer Δ."));
      return;
    }
    const spans = plexes.map((plex) => clock.span(plex.start, plex.end));
    const scale = new Scale(hull(spans), silences);
    const ruler = html("span");
    const titles = ["Size", "Members", "Start", "Lasts"].map((title, i) => html("span", { class: i < 2 ? "" : "figure" }, title));
    panel.replaceChildren(html("div", { class: "row titles" }, ...titles, ruler),
      ...plexes.map((plex) => row(plex, attributes, clock, scale, palette)));
    ruler.append(axis(clock, scale, ruler.clientWidth));
    panel.scrollTop = 0;
  }

  panel.addEventListener("keydown", (event) => {
    const all = rows();
    const at = all.findIndex((row) => row === event.target);
    const next = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: all.length - 1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    all[next]?.focus();
    if (state.value("plex")) all[next]?.click(); // open evidence follows the focus
  });
  byId("previous").addEventListener("click", () => state.change({ offset: offset() > pageSize ? String(offset() - pageSize) : "" }));
  byId("next").addEventListener("click", () => state.change({ offset: String(offset() + pageSize) }));

  /** @param {Palette} palette */
  return (palette) => {
    const query = state.groupQuery([...state.inWindow, "sort", "offset"], { limit: String(pageSize) });
    byId("total").textContent = state.distinct() ? "Distinct groups" : "Plexes";
    byId("list-title").textContent = state.distinct() ? "List of distinct groups" : "List of all plexes";
    load(query, (answer) => {
      // Rows that have not changed stay, and with them the focus and the scroll position.
      const wanted = `${query} ${answer.total} ${palette.name} ${innerWidth}`;
      if (wanted !== drawn || rows().length === 0) drawRows(answer, palette);
      drawn = wanted;
      markChosen(rows());
      drawPager(answer.total, answer.plexes.length);
    });
  };
}
