// Shows why the chosen plex is a group: its graph, and each pair's contacts against time.

import { loader } from "./api.js";
import { axis, band } from "./axis.js";
import { byId, counted, figure, html, number, percent, svg } from "./dom.js";
import { graph, kindOf } from "./graph.js";
import { Scale } from "./scale.js";
import * as state from "./state.js";

/** @import { Evidence, Pair, Plex } from "./api.js" */
/** @import { Clock } from "./clock.js" */
/** @import { Palette } from "./palette.js" */

const kindNames = { steady: "kept meeting", lapsed: "apart for over Δ", never: "never met" };

/** @param {Plex} plex @param {Clock} clock */
export function headline({ members, start, end }, clock) {
  const { from, to } = clock.span(start, end);
  return counted(members.length, "person", "people") + (clock.static ? "" : `, lasting ${clock.duration(to - from)}`);
}

/** @param {Pair[]} pairs */
function key(pairs) {
  return html("ul", { class: "key" }, ...Object.entries(kindNames).flatMap(([kind, name]) => {
    const n = pairs.filter((pair) => kindOf(pair) === kind).length;
    const sample = svg("svg", { "aria-hidden": "true" }, svg("line", { "class": kind, "x2": 20, "y1": 5, "y2": 5, "stroke-width": 2 }));
    return n ? [html("li", {}, sample, `${counted(n, "pair", "pairs")} ${name}`)] : [];
  }));
}

/** @param {Pair} pair @param {Clock} clock @param {Scale} scale */
function pairRow(pair, clock, scale) {
  const bands = (/** @type {"met" | "missing"} */ kind) => pair[kind].map(([from, to]) => band(scale, clock.span(from, to), kind, 0.6));
  const marks = pair.met.map(([from]) => percent(scale.position(clock.parse(from)))).map((x) => svg("line", { x1: x, x2: x, y1: "20%", y2: "80%" }));
  return html("div", { class: `row ${kindOf(pair)}`, title: `${pair.u} and ${pair.v}: ${kindNames[kindOf(pair)]}` },
    html("span", { class: "members" }, html("bdi", {}, pair.u), " – ", html("bdi", {}, pair.v)),
    svg("svg", { "role": "img", "aria-label": kindNames[kindOf(pair)] }, ...bands("missing"), ...bands("met"), ...marks),
    figure(number(pair.contacts)));
}

/** @param {HTMLElement} panel @param {Evidence} plex @param {Clock} clock @param {Palette} palette */
function draw(panel, plex, clock, palette) {
  const span = clock.span(plex.start, plex.end);
  const scale = new Scale(span);
  const size = plex.members.length;
  const omitted = (size * (size - 1)) / 2 - plex.pairs.length;
  const ruler = html("span");
  byId("evidence-title").replaceChildren(headline(plex, clock), html("span", { class: "muted timed" }, clock.period(span)));
  panel.replaceChildren(graph(plex, palette), key(plex.pairs),
    html("div", { id: "pairs", class: "timed" },
      html("div", { class: "row titles" }, html("span", {}, "Pair"), ruler, figure("Contacts")),
      ...plex.pairs.map((pair) => pairRow(pair, clock, scale))));
  if (omitted > 0) panel.append(html("p", { class: "message timed" }, `${counted(omitted, "more pair is", "more pairs are")} not shown.`));
  ruler.append(axis(clock, scale, ruler.clientWidth));
}

/** @param {Clock} clock @param {Scale} overview */
export function evidence(clock, overview) {
  const panel = byId("evidence-body");
  const marker = byId("marker");
  const load = loader("evidence", panel);

  function close() {
    if (byId("evidence").contains(document.activeElement)) byId("timeline").focus({ preventScroll: true });
    state.change({ plex: "" });
  }
  byId("close").addEventListener("click", close);
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !event.defaultPrevented) close();
  });

  /** @param {Palette} palette */
  return (palette) => {
    const id = state.value("plex");
    byId("evidence").hidden = !id;
    marker.hidden = true;
    if (!id) return;
    load(state.query(["delta", "k", "pad"], { id }), (plex) => {
      draw(panel, plex, clock, palette);
      const [left, right] = [plex.start, plex.end].map((time) => overview.position(clock.parse(time)));
      Object.assign(marker.style, { left: percent(left), width: percent(right - left) });
      marker.hidden = !state.value("plex");
    });
  };
}
