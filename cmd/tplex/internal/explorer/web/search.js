// Lets the user set Δ and k, and searches on the spot.

import { failure, post } from "./api.js";
import { byId, counted, typed } from "./dom.js";
import { setParameters } from "./header.js";
import { profile } from "./profile.js";
import * as state from "./state.js";

/** @import { Info, Progress, ResultSet } from "./api.js" */
/** @import { Clock } from "./clock.js" */

/** @param {Progress} progress */
function showProgress({ stage, share, plexes }) {
  const bar = typed("progress", HTMLProgressElement);
  if (share < 0) bar.removeAttribute("value");
  else bar.value = share;
  const parts = [stage, share < 0 ? "" : `${Math.floor(100 * share)}%`, plexes ? counted(plexes, "plex", "plexes") : ""];
  byId("stage").textContent = parts.filter(Boolean).join(" · ");
}

/** Runs a search to its end. @param {URLSearchParams} query @param {AbortSignal} signal */
async function runSearch(query, signal) {
  showProgress({ stage: "starting", share: -1, plexes: 0 });
  for await (const line of post("search", query, signal)) {
    if (line.progress) showProgress(line.progress);
    if (line.result_set) return line.result_set;
  }
  throw new Error("The search ended without an answer. Is tplex serve still running?");
}

/** @param {Info} info @param {Clock} clock @param {(changes: state.Changes) => Promise<void>} showFound */
export function search(info, clock, showFound) {
  const card = byId("search");
  const opener = byId("new-search");
  const [delta, k, size, pad] = ["delta", "k", "size", "pad"].map((name) => typed(`search-${name}`, HTMLInputElement));
  const status = byId("search-status");
  /** @type {AbortController | undefined} */
  let running;
  let wanted = false; // by the user; the card is also shown when there is nothing else
  let needed = false;
  /** @type {ResultSet | undefined} */
  let current;

  const estimates = profile(info, clock, (text) => {
    delta.value = text;
    start();
  }, (text) => {
    if (delta.value === "" && document.activeElement !== delta) delta.value = text;
  });
  const parameters = () => ({ "k": k.value, "min-size": size.value, "pad": String(pad.checked) });

  function updateEstimates() {
    size.placeholder = String(2 * Number(k.value) + 1);
    if (!running && !clock.static && k.validity.valid && size.validity.valid) estimates.load(new URLSearchParams(parameters()));
  }

  /** @param {AbortController | undefined} controller */
  function setRunning(controller) {
    running = controller;
    byId("running").hidden = !running;
    byId("start").hidden = Boolean(running);
  }

  async function start() {
    running?.abort();
    estimates.stop();
    const mine = new AbortController();
    const asked = parameters();
    setRunning(mine);
    status.replaceChildren();
    byId("cancel").focus();
    try {
      const query = state.query(["min-duration"], { delta: delta.value.trim(), ...asked });
      const set = await runSearch(query, mine.signal);
      wanted = false;
      await showFound({ ...setParameters(set), "plex": "", "min-size": asked["min-size"] });
    } catch (error) {
      if (running === mine) status.replaceChildren(mine.signal.aborted ? "Cancelled. The same search will go on from where it stopped." : failure(error));
    }
    if (running !== mine) return;
    setRunning(undefined);
    (card.hidden ? opener : delta).focus({ preventScroll: true });
  }

  function fill() {
    delta.value = current ? clock.durationTextOf(current.delta) : state.value("delta");
    if (clock.static) delta.value = "0";
    k.value = state.value("k") || "2";
    size.value = state.value("min-size");
    pad.checked = state.value("pad") === "true";
    status.replaceChildren();
  }

  function draw() {
    const open = wanted || needed;
    const opening = open && card.hidden;
    card.hidden = !open;
    opener.hidden = needed;
    opener.ariaExpanded = String(open);
    if (!open) {
      estimates.stop();
      running?.abort();
    }
    if (!opening) return;
    fill();
    updateEstimates();
  }

  opener.addEventListener("click", () => {
    wanted = !wanted;
    draw();
    if (wanted) delta.select();
  });
  card.addEventListener("submit", (event) => {
    event.preventDefault();
    start();
  });
  byId("cancel").addEventListener("click", () => running?.abort());
  for (const field of [k, size, pad]) field.addEventListener("change", updateEstimates);

  /** @param {ResultSet | undefined} set */
  return (set) => {
    current = set;
    needed = set?.state !== "current";
    draw();
  };
}
