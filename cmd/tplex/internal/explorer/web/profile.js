// Shows what to expect of some values of Δ, as buttons that choose one.

import { errorText, post } from "./api.js";
import { button, byId, counted, html, number } from "./dom.js";

/** @import { Info, Profile } from "./api.js" */
/** @import { Clock } from "./clock.js" */

const quickPlexes = 500_000;
const roughly = new Intl.NumberFormat("en", { notation: "compact", compactDisplay: "long", maximumSignificantDigits: 2 });

/** @param {Profile} profile */
function expected({ plexes, exact, lower_bound }) {
  if (exact && plexes === 0) return "no plexes";
  if (lower_bound && plexes === 0) return "too slow to count";
  const amount = plexes < 1e6 ? number(exact ? plexes : Number(plexes.toPrecision(2))) : roughly.format(plexes);
  if (exact) return plexes === 1 ? "1 plex" : `${amount} plexes`;
  return `${lower_bound ? "over" : "about"} ${amount} plexes`;
}

/**
 * Returns the Δ to begin with: the shortest that gives as many plexes as there are people, and bands that are wide enough
 * to see. If none that is quick to search does, it is the one with the most plexes.
 * @param {Profile[]} profiles @param {Info} info @param {Clock} clock @param {boolean} complete whether no more will come
 */
function suggestion(profiles, info, clock, complete) {
  const quick = profiles.filter((p) => p.plexes > 0 && p.plexes <= Math.min(quickPlexes, info.max_plexes) && !p.lower_bound);
  const enough = quick.find((p) => p.plexes >= info.vertices && Number(clock.ticks(p.delta)) >= clock.lifetime.to / 1000);
  return enough ?? (complete ? quick.toSorted((a, b) => b.plexes - a.plexes)[0] : undefined);
}

/** @param {Info} info @param {Clock} clock @param {(delta: string) => void} choose @param {(delta: string) => void} suggest */
export function profile(info, clock, choose, suggest) {
  const panel = byId("profile");
  const note = byId("profile-note");
  let controller = new AbortController();
  let loaded = "none";

  /** @param {Profile} p */
  function option(p) {
    const tooMany = p.plexes > info.max_plexes;
    const element = button({ type: "button", class: tooMany ? "too-many" : "" }, () => choose(clock.durationTextOf(p.delta)),
      html("strong", {}, clock.durationOf(p.delta)), html("span", {}, expected(p)),
      html("span", { class: "muted" }, tooMany ? "too many to keep" : `at most ${counted(p.max_size, "member", "members")}`));
    element.toggleAttribute("disabled", p.exact && p.plexes === 0);
    return element;
  }

  /** @param {Profile[]} profiles @param {boolean} complete */
  function markSuggestion(profiles, complete) {
    const best = suggestion(profiles, info, clock, complete);
    if (!best) return;
    panel.children[profiles.indexOf(best)].classList.add("suggested");
    suggest(clock.durationTextOf(best.delta));
  }

  /** @param {URLSearchParams} query @param {AbortSignal} signal */
  async function fill(query, signal) {
    /** @type {Profile[]} */
    const profiles = [];
    panel.replaceChildren();
    note.textContent = "Estimating…";
    let ending = "";
    try {
      for await (const p of post("profile", query, signal)) {
        profiles.push(p);
        panel.append(option(p));
        markSuggestion(profiles, false);
      }
      if (profiles.every((p) => p.exact && p.plexes === 0)) ending = "No Δ gives a plex: lower the size, or raise k.";
    } catch (error) {
      if (signal.aborted) return;
      ending = errorText(error);
    }
    markSuggestion(profiles, true);
    note.textContent = ending;
    loaded = String(query);
  }

  /** Frees the server, which runs one search or profile at a time. */
  function stop() {
    controller.abort();
    if (note.textContent === "Estimating…") note.textContent = "";
  }

  /** @param {URLSearchParams} query */
  function load(query) {
    if (String(query) === loaded) return;
    stop();
    loaded = "none";
    controller = new AbortController();
    fill(query, controller.signal);
  }
  return { load, stop };
}
