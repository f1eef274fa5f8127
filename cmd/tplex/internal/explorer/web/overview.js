// Draws contacts and plexes over the whole lifetime.

import { loader } from "./api.js";
import { axis, folds } from "./axis.js";
import { brush } from "./brush.js";
import { byId, html, number, svg } from "./dom.js";
import * as state from "./state.js";

/** @import { Bin } from "./api.js" */
/** @import { Clock } from "./clock.js" */
/** @import { Scale } from "./scale.js" */

export const overviewBins = "1500";

/** Returns the spans of bins, which touch where the bins are neighbours. @param {Bin[]} bins @param {Clock} clock */
export const binSpans = (bins, clock) => bins.map((bin) => ({ from: clock.parse(bin.from), to: clock.parse(bin.to) + 1 }));

/** @param {string} title @param {Bin[]} bins @param {Clock} clock @param {Scale} scale */
function series(title, bins, clock, scale) {
  const peak = Math.max(0, ...bins.map((bin) => bin.count));
  const spans = binSpans(bins, clock);
  const columns = spans.map(({ from, to }, i) => {
    const height = Math.max(0.025, bins[i].count / peak); // a lone plex stays visible beside a peak
    return `M${scale.position(from)} 1v${-height}H${Math.max(scale.position(to), scale.position(from) + 0.0008)}V1z`;
  });
  const units = clock.unitless ? " units of time" : "";
  const caption = peak ? `up to ${number(peak)} in ${clock.duration(spans[0].to - spans[0].from)}${units}` : "none";
  const area = svg("svg", { viewBox: "0 0 1 1", preserveAspectRatio: "none" }, svg("path", { d: columns.join("") }));
  return [html("p", {}, html("strong", {}, title), ` ${caption}`), svg("svg", { "aria-hidden": "true" }, ...folds(scale), area)];
}

/** @param {Clock} clock @param {Scale} scale @param {Bin[]} contacts */
export function overview(clock, scale, contacts) {
  const plexes = byId("plex-series");
  const load = loader("histogram", plexes);
  const drawBrush = brush(clock, scale);
  byId("fold-help").hidden = scale.folds.length === 0;
  byId("contact-series").replaceChildren(...series("Contacts", contacts, clock, scale));

  /** @param {boolean} withPlexes */
  return (withPlexes) => {
    byId("overview-axis").replaceChildren(axis(clock, scale, byId("plot").clientWidth));
    drawBrush();
    plexes.hidden = !withPlexes;
    if (!withPlexes) return;
    load(state.groupQuery(state.atAnyTime, { bins: overviewBins }), ({ bins }) =>
      plexes.replaceChildren(...series(state.distinct() ? "Groups" : "Plexes", bins, clock, scale)));
  };
}
