// Ranks who shares the listed plexes with the chosen people, or everyone if nobody is chosen.

import { loader } from "./api.js";
import { button, byId, figure, html, message, number, percent, person, svg } from "./dom.js";
import * as state from "./state.js";

/** @import { Answers } from "./api.js" */
/** @import { Clock } from "./clock.js" */
/** @import { Palette } from "./palette.js" */

/** @param {string} label */
function show(label) {
  byId("ranking").focus({ preventScroll: true }); // this row is about to go
  state.select({ vertex: label });
}

/** @param {Answers["companions"]} answer @param {Clock} clock @param {Palette} palette */
function ranking({ companions, attributes }, clock, palette) {
  if (companions.length === 0) return [message("Nobody.")];
  const times = companions.map((c) => Number(clock.ticks(c.time)));
  const amounts = clock.static ? companions.map((c) => c.plexes) : times;
  const most = Math.max(1, ...amounts);
  const rows = companions.map(({ vertex, plexes }, i) => {
    const colour = palette.of(vertex, attributes);
    const bar = svg("rect", { class: `bar ${colour}`, y: "42%", height: "16%", width: percent(amounts[i] / most) });
    return button({ class: "row", title: `Show the groups of ${vertex}` }, () => show(vertex),
      html("span", { class: "members" }, person(vertex, colour)), svg("svg", { "aria-hidden": "true" }, bar),
      figure(clock.duration(times[i])), figure(number(plexes)));
  });
  return [html("div", { class: "row titles" }, html("span", {}, "Person"), html("span"), figure("Time"), figure(state.distinct() ? "Groups" : "Plexes")), ...rows];
}

/** @param {Clock} clock */
export function companions(clock) {
  const panel = byId("ranking");
  const load = loader("companions", panel);
  const titleForAll = clock.static ? "In most of these groups" : "Most time in these groups";

  /** @param {Palette} palette */
  return (palette) => {
    const people = state.people();
    byId("companions-title").textContent = people.length ? `Companions of ${people.join(" and ")}` : titleForAll;
    load(state.groupQuery(state.inWindow, { limit: "25" }), (answer) => panel.replaceChildren(...ranking(answer, clock, palette)));
  };
}
