// Offers the ways to show times: a zone for dates, and for numbers whether they are real time at all.

import { hideField, html, typed } from "./dom.js";
import * as state from "./state.js";

/** @import { Info } from "./api.js" */
/** @import { Clock } from "./clock.js" */

const unitless = "plain numbers"; // no zone has such a name
const unitNames = new Map([
  [1, "nanoseconds"], [1e3, "microseconds"], [1e6, "milliseconds"], [1e9, "seconds"], [60e9, "minutes"], [3600e9, "hours"], [86400e9, "days"],
]);

/** Says what a time of 1 is taken for. @param {Info} info @param {Clock} clock */
export function unitName(info, clock) {
  return unitNames.get(Number(info.unit_ns)) ?? `steps of ${clock.duration(Number(info.unit_ns) / Number(info.tick_ns))}`;
}

/** @param {string} zone */
const zoneOption = (zone) => new Option(zone.replaceAll("_", " "), zone);

/** @param {Info} info @param {Clock} clock */
export function offerTimes(info, clock) {
  const select = typed("times", HTMLSelectElement);
  const near = new Set([info.timezone, "UTC", Intl.DateTimeFormat().resolvedOptions().timeZone]);
  if (info.calendar) select.append(...[...near].map(zoneOption));
  else select.append(new Option(unitName(info, clock), ""));
  if (!info.dates) select.append(new Option(unitless));
  const others = Intl.supportedValuesOf("timeZone").filter((zone) => !near.has(zone));
  if (info.calendar) select.append(html("optgroup", { label: "Other zones" }, ...others.map(zoneOption)));
  if (clock.unitless) select.value = unitless;
  hideField(select, info.contacts === 0);

  select.addEventListener("change", () =>
    state.change(select.value === unitless ? { unitless: "true" } : { unitless: info.calendar ? "" : "false", timezone: select.value }));
}
