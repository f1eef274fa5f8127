// Says why there are no plexes to show, and what to do.

import { byId, html } from "./dom.js";
import * as state from "./state.js";

/** @import { Info, ResultSet } from "./api.js" */

/** Returns the path of the database as a command line must spell it. @param {Info} info */
const shellPath = (info) => info.shell_name ?? info.name;

/** @param {Info} info @param {ResultSet} set */
function enumerateCommand(info, set) {
  const flags = [
    `--delta ${set.delta} --k ${set.k}`, set.pad ? "--pad" : "",
    `--min-size ${set.min_size}`, set.min_duration === "0" ? "" : `--min-duration ${set.min_duration}`,
  ];
  return html("code", {}, `tplex enumerate ${shellPath(info)} ${flags.filter(Boolean).join(" ")}`);
}

/** @param {Info} info @param {ResultSet | undefined} set @returns {(Node | string)[]} */
function advice(info, set) {
  if (info.contacts === 0 && info.temporary) return ["These files have no contacts."];
  if (info.contacts === 0) return ["No contacts yet. Add some with ", html("code", {}, `tplex ingest ${shellPath(info)} FILE`), " and reload this page."];
  if (!set) return info.result_sets.length > 0 && state.value("delta") ? ["No result set has this Δ and k yet."] : [];
  if (set.state !== "current" && set.temporary) return ["The database has changed since this search. Search again to see its groups."];
  if (set.state !== "current") return [`This result set is ${set.state}. Search here, or bring it up to date with `, enumerateCommand(info, set)];
  return [];
}

/** @param {Info} info @param {ResultSet | undefined} set */
export function drawNotice(info, set) {
  const words = advice(info, set);
  byId("notice").hidden = words.length === 0;
  byId("notice").replaceChildren(...words);

  const kept = byId("keeping");
  kept.hidden = !set?.temporary || info.temporary;
  if (set) kept.replaceChildren("This search lasts until the server stops. To store it: ", enumerateCommand(info, set));
}
