// Draws the members of a plex on a ring, with a line for each pair.

import { svg } from "./dom.js";

/** @import { Evidence, Pair } from "./api.js" */
/** @import { Palette } from "./palette.js" */

const width = 420;
const labelLength = 16;
const mostLabelled = 40; // beyond that the labels would overlap

/** Tells whether a pair never met, was missing for a time, or kept meeting. @param {Pair} pair */
export function kindOf(pair) {
  if (pair.contacts === 0) return "never";
  return pair.missing.length > 0 ? "lapsed" : "steady";
}

/** @param {string} label */
function shortened(label) {
  const characters = [...label];
  return characters.length > labelLength ? `${characters.slice(0, labelLength - 1).join("")}…` : label;
}

/** @param {Evidence} evidence @param {Palette} palette */
export function graph({ members, pairs, attributes }, palette) {
  const radius = Math.min(120, 46 + 4.5 * members.length);
  const dot = Math.min(9, (2.2 * radius) / members.length);
  const ring = members.toSorted((a, b) => palette.of(a, attributes).localeCompare(palette.of(b, attributes)));
  const angles = new Map(ring.map((label, i) => [label, (2 * Math.PI * (i + 0.5)) / ring.length]));
  /** @param {string} label @param {number} distance */
  const point = (label, distance = radius) => {
    const angle = angles.get(label) ?? 0;
    return { x: distance * Math.sin(angle), y: -distance * Math.cos(angle) };
  };

  const most = Math.max(1, ...pairs.map((pair) => pair.contacts));
  const edges = pairs.toReversed().map((pair) => { // the missing pairs come last, and so lie on top
    const [a, b] = [point(pair.u), point(pair.v)];
    const thickness = kindOf(pair) === "steady" ? 0.5 + (dot / 6) * (pair.contacts / most) : 2;
    return svg("line", { "class": kindOf(pair), "x1": a.x, "y1": a.y, "x2": b.x, "y2": b.y, "stroke-width": thickness });
  });
  const nodes = ring.map((label) => {
    const centre = point(label);
    const { x, y } = point(label, radius + dot + 7);
    const known = Object.entries(attributes).flatMap(([name, values]) => (Object.hasOwn(values, label) ? [`${name}: ${values[label]}`] : []));
    const anchor = Math.abs(x) < 1 ? "middle" : x > 0 ? "start" : "end";
    return svg("g", { class: palette.of(label, attributes) },
      svg("title", {}, [label, ...known].join("\n")),
      svg("circle", { cx: centre.x, cy: centre.y, r: dot }),
      svg("text", { x, "y": y * 1.03, "text-anchor": anchor }, ring.length <= mostLabelled ? shortened(label) : ""));
  });
  const height = 2 * (radius + 34);
  const viewBox = `${-width / 2} ${-height / 2} ${width} ${height}`;
  return svg("svg", { "id": "graph", viewBox, height, "role": "img", "aria-label": `Members: ${members.join(", ")}` }, ...edges, ...nodes);
}
