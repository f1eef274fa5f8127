// Names the database, and offers the choices of result set, colour, time and theme.

import { byId, counted, hideField, html, person, typed } from "./dom.js";
import * as state from "./state.js";
import { offerTimes, unitName } from "./times.js";

/** @import { Info, ResultSet } from "./api.js" */
/** @import { Clock } from "./clock.js" */
/** @import { Palette } from "./palette.js" */

/** @param {ResultSet} set */
export const setParameters = (set) => ({ delta: set.delta, k: String(set.k), pad: set.pad ? "true" : "" });

/** Returns the result set that the URL names, or else the best that fits what it does name.
 * @param {Info} info @param {Clock} clock @returns {ResultSet | undefined} */
export function chosenSet(info, clock) {
  /** @param {string} name @param {string[]} spellings */
  const fits = (name, ...spellings) => ["", ...spellings].includes(state.value(name));
  const fitting = info.result_sets.filter((set) =>
    fits("delta", set.delta, clock.durationTextOf(set.delta)) && fits("k", String(set.k)) && fits("pad", String(set.pad)));
  const rank = (/** @type {ResultSet} */ set) => 4 * Number(set.state === "unfinished") + 2 * Number(set.pad) + Number(set.state !== "current");
  return fitting.sort((a, b) => rank(a) - rank(b))[0];
}

/** @param {HTMLSelectElement} select @param {string[]} options @param {number} chosen */
function offer(select, options, chosen) {
  select.replaceChildren(...options.map((text) => new Option(text)));
  select.selectedIndex = chosen;
  hideField(select, options.length === 0);
}

/** @param {Info} info @param {Clock} clock */
function summary(info, clock) {
  const parts = [counted(info.vertices, "person", "people"), counted(info.contacts, "contact", "contacts")];
  if (info.contacts === 0 || clock.static) return parts.join(" · ");
  parts.push(clock.period(clock.span(info.first, info.last)) + (clock.style === "calendar" ? ` ${clock.zone}` : ""));
  if (!info.dates && !clock.unitless) parts.push(`read as ${info.calendar ? "Unix time" : unitName(info, clock)}`);
  return parts.join(" · ");
}

/** @param {ResultSet} set @param {Clock} clock */
export function setName(set, clock) {
  const parts = [clock.static && set.delta === "0" ? "" : `Δ = ${clock.durationOf(set.delta)}`, `k = ${set.k}`, set.pad ? "padded" : ""];
  return parts.filter(Boolean).join(", ");
}

/** @param {Info} info @param {Clock} clock */
export function header(info, clock) {
  const name = info.name.replace(/^.*[/\\](?=.)/, ""); // without its folders
  document.title = `${name} · tplex`;
  byId("name").textContent = name;
  byId("name").title = info.name;
  byId("summary").textContent = summary(info, clock);

  const sets = typed("set", HTMLSelectElement);
  const colour = typed("colour", HTMLSelectElement);
  offerTimes(info, clock);
  sets.addEventListener("change", () =>
    state.select({ ...setParameters(info.result_sets[sets.selectedIndex]), plex: "", "min-size": "", "min-duration": "" }));
  colour.addEventListener("change", () => state.change({ colour: Object.keys(info.attributes)[colour.selectedIndex] }));
  byId("theme").addEventListener("click", () => {
    const dark = state.value("theme") ? state.value("theme") === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    state.change({ theme: dark ? "light" : "dark" });
  });

  /** @param {ResultSet | undefined} set @param {Palette} palette */
  return (set, palette) => {
    document.documentElement.dataset.theme = state.value("theme");
    offer(sets, info.result_sets.map((other) => setName(other, clock)), set ? info.result_sets.indexOf(set) : -1);
    offer(colour, palette.names, palette.names.indexOf(palette.name));
    byId("legend").replaceChildren(...palette.values.map((value) => html("li", {}, person(value, palette.ofValue(value)))));
  };
}
