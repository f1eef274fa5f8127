// Draws the picture, whole: lanes, bands, axes, legend and caption. What is saved is this drawing.

import { axisHeight, drawMark, marks } from "./axis.js";
import { pixels, svg } from "./dom.js";
import { runs } from "./lanes.js";
import { fitted, textWidth, wrapped } from "./text.js";

/** @import { Clock } from "./clock.js" */
/** @import { Band, Layout } from "./lanes.js" */
/** @import { Palette } from "./palette.js" */

const noteSize = 11;
const noteLine = 16;
const tallEnoughForTwoAxes = 300;

/** @param {string} className @param {number} x @param {number} y @param {number} width @param {number} height */
const rect = (className, x, y, width, height) =>
  svg("rect", { class: className, x: pixels(x), y: pixels(y), width: pixels(width), height: pixels(height) });

/** @param {string} className @param {number} x @param {number} y @param {string} content */
const text = (className, x, y, content) => svg("text", { class: className, x: pixels(x), y: pixels(y) }, content);

/** @param {string} className @param {number} x @param {number} y @param {Element[]} children */
const moved = (className, x, y, children) => svg("g", { class: className, transform: `translate(${pixels(x)} ${pixels(y)})` }, ...children);

/** Draws the blocks that a band has in the lanes of its members. @param {Layout} layout @param {Band} band */
export function blocks(layout, band) {
  const { laneHeight, lanes } = layout;
  const gap = layout.named ? laneHeight * 0.16 : 0; // named lanes are told apart, and thin ones merge
  const kindOf = (/** @type {number} */ lane) => (layout.named ? String(lane) : lanes[lane].colour);
  return runs(band.lanes, kindOf).map(({ first, count }) =>
    rect(`block ${lanes[first].colour}`, band.left, first * laneHeight + gap, band.right - band.left, count * laneHeight - 2 * gap));
}

/** Draws the band from its first member to its last. @param {Layout} layout @param {Band} band @param {string} className */
export function outline(layout, band, className) {
  const { top, bottom } = layout.extent(band);
  return rect(`${className} ${band.colour}`, band.left, top, band.right - band.left, bottom - top);
}

/** Draws a translucent rectangle behind each band, the fainter the more of them overlap. @param {Layout} layout */
function backdrops(layout) {
  const area = (/** @type {Band} */ band) => (band.right - band.left) * (layout.extent(band).bottom - layout.extent(band).top);
  const crowding = layout.bands.reduce((sum, band) => sum + area(band), 0) / (layout.width * layout.height);
  const opacity = Math.max(0.005, Math.min(0.12, 0.035 / crowding));
  return svg("g", { "fill-opacity": opacity.toFixed(3) }, ...layout.bands.map((band) => outline(layout, band, "backdrop")));
}

/** Returns a path down the middle of a band, from its first member to its last. @param {Layout} layout @param {Band} band */
function threadPath(layout, band) {
  const { top, bottom } = layout.extent(band);
  return `M${pixels((band.left + band.right) / 2)} ${pixels(top + layout.laneHeight / 2)}V${pixels(bottom - layout.laneHeight / 2)}`;
}

/** Draws a thread, a thin vertical line, through the members of each band, which can be followed where backdrops overlap.
 * @param {Layout} layout @param {Band[]} bands */
function threads(layout, bands) {
  const length = bands.reduce((sum, band) => sum + layout.extent(band).bottom - layout.extent(band).top, 0);
  const crowding = length / (layout.width * layout.height);
  const opacity = Math.max(0.1, Math.min(0.7, 0.05 / crowding));
  const paths = bands.map((band) => svg("path", { class: `thread ${band.colour}`, d: threadPath(layout, band) }));
  return svg("g", { "stroke-width": layout.named ? 0.8 : 0.6, "stroke-opacity": opacity.toFixed(2) }, ...paths);
}

/** Draws a bead, a dot, where a thread meets each of its members, and not just passes over a lane. @param {Layout} layout @param {Band} band */
function beads(layout, band) {
  const x = pixels((band.left + band.right) / 2);
  const r = pixels(Math.min(2.2, layout.laneHeight / 3.2, (band.right - band.left) / 4.5));
  const bead = (/** @type {number} */ lane) => `M${pixels(x - r)} ${pixels((lane + 0.5) * layout.laneHeight)}a${r} ${r} 0 1 0 0-.01z`;
  return svg("path", { class: `bead ${band.colour}`, d: band.lanes.map(bead).join("") });
}

/** Returns the runs of lanes that are tall enough to be named after their colour. One stray lane, such as a teacher's, does not end one.
 * @param {Layout} layout */
function sections(layout) {
  const colours = layout.lanes.map((lane) => lane.colour);
  const usual = colours.map((colour, lane) => (lane > 0 && colours[lane - 1] === colours[lane + 1] ? colours[lane - 1] : colour));
  return runs([...colours.keys()], (lane) => usual[lane])
    .filter((run) => run.count >= 3 && run.count * layout.laneHeight >= noteSize && colours[run.first] === usual[run.first]);
}

/** Draws a line along each lane, or where lanes are thin, between the sections. @param {Layout} layout */
function rules(layout) {
  const positions = layout.named ? [...layout.lanes.keys()].map((lane) => lane + 0.5) : sections(layout).flatMap((run) => [run.first, run.first + run.count]);
  const path = [...new Set([...positions, 0, layout.lanes.length])].map((position) => `M0 ${pixels(position * layout.laneHeight)}H${pixels(layout.width)}`);
  return svg("path", { class: "rule", d: path.join("") });
}

/** Draws each fold as a hatched or, if narrow, a grey gap, with the time that it stands for where there is room. @param {Layout} layout @param {Clock} clock */
function folds(layout, clock) {
  const spacing = 6;
  return layout.scale.folds.flatMap(({ from, to }) => {
    const left = layout.x(from);
    const width = layout.x(to) - left;
    if (width < spacing) return [rect("narrow-gap", left, 0, width, layout.height)];
    const strokes = Array.from({ length: Math.max(0, (layout.height - width) / spacing + 1) }, (_, i) =>
      `M${pixels(left)} ${pixels(i * spacing + width)}l${pixels(width)} ${pixels(-width)}`);
    const parts = [rect("gap", left, 0, width, layout.height), svg("path", { class: "hatch", d: strokes.join("") })];
    if (width >= 9 && layout.height >= 90) {
      const words = clock.duration(to - from);
      const length = textWidth(words, 9) + 10;
      const turned = `translate(${pixels(left + width / 2 + 3)} ${pixels(layout.height / 2)}) rotate(-90)`;
      parts.push(rect("gap", left, (layout.height - length) / 2, width, length), svg("text", { class: "skipped", transform: turned }, words));
    }
    return parts;
  });
}

/** Returns what to write left of the lanes: each name, or where lanes are thin the chosen names and each section's value.
 * @param {Layout} layout @returns {{className: string, y: number, content: string}[]} */
function sideLabels(layout) {
  const { lanes, laneHeight, chosen } = layout;
  const names = lanes.map(({ label }, lane) =>
    ({ className: chosen.includes(label) ? "name chosen" : "name", y: (lane + 0.5) * laneHeight, content: label }));
  if (layout.named) return names;
  const values = sections(layout)
    .filter(({ first }) => lanes[first].value && lanes[first].colour !== "colour-other")
    .map(({ first, count }) => ({ className: "value", y: (first + count / 2) * laneHeight, content: lanes[first].value }));
  const wanted = [...names.filter(({ content }) => chosen.includes(content)), ...values];
  return wanted.filter(({ y }, i) => wanted.slice(0, i).every((earlier) => Math.abs(earlier.y - y) >= layout.fontSize));
}

/** Draws the labels and the strip of colours left of the lanes, and marks the chosen lanes. @param {Layout} layout */
function margin(layout) {
  const { lanes, laneHeight, fontSize } = layout;
  const coloured = runs([...lanes.keys()], (lane) => lanes[lane].colour).filter((run) => lanes[run.first].colour !== "uncoloured");
  const strip = coloured.map(({ first, count }) => rect(`strip ${lanes[first].colour}`, -9, first * laneHeight, 5, count * laneHeight));
  const texts = sideLabels(layout).map(({ className, y, content }) =>
    text(className, -14, y + 0.35 * fontSize, fitted(content, fontSize, layout.labelWidth)));
  const chosenLanes = lanes.flatMap(({ label }, lane) =>
    (layout.chosen.includes(label) ? [rect("chosen-lane", 0, lane * laneHeight, layout.width, laneHeight)] : []));
  return svg("g", { "font-size": pixels(fontSize) }, ...chosenLanes, ...strip, ...texts);
}

/** @param {string} colour */
function swatch(colour) {
  if (colour !== "mixed") return [rect(`strip ${colour}`, 0, 0, 9, 9)];
  return [rect("bead mixed", 5.1, 0, 0.8, 9), ...[0.5, 8.5].map((cy) => svg("circle", { class: "bead mixed", cx: 5.5, cy, r: 1.7 }))];
}

/** Draws the bands. The threads of mixed groups lie on top, since no colour tells who belongs to those. @param {Layout} layout */
function bands(layout) {
  const mixed = layout.bands.filter((band) => band.colour === "mixed");
  const others = layout.bands.filter((band) => band.colour !== "mixed");
  return svg("g", { class: "bands" },
    backdrops(layout), threads(layout, others),
    ...layout.bands.map((band) => svg("g", { "data-id": band.plex.id }, ...blocks(layout, band))),
    threads(layout, mixed), ...mixed.map((band) => beads(layout, band)));
}

/** Draws the colours that occur, in rows, and returns them with their height. @param {Layout} layout @param {Palette} palette */
function legend(layout, palette) {
  const used = new Set(layout.lanes.map((lane) => lane.colour));
  if (layout.bands.some((band) => band.colour === "mixed")) used.add("mixed");
  const entries = [...palette.values.map((value) => [value, palette.ofValue(value)]), ["other", "colour-other"], ["a mixed group", "mixed"]]
    .filter(([, colour]) => used.has(colour));
  if (entries.length === 0) return { parts: [], height: 0 };
  const title = fitted(palette.title, noteSize, layout.width / 3);
  const parts = [text("legend-title", 0, noteSize, title)];
  let x = title ? textWidth(title, noteSize) + 16 : 0;
  let y = 0;
  for (const [value, colour] of entries) {
    const name = fitted(value, noteSize, layout.width / 2);
    const width = 13 + textWidth(name, noteSize);
    if (x + width > layout.width) {
      x = 0;
      y += noteLine;
    }
    parts.push(moved("", x, y + 2.5, swatch(colour)), text("legend", x + 13, y + noteSize, name));
    x += width + 14;
  }
  return { parts, height: y + noteLine + 4 };
}

/** Returns the drawing, and the element in it whose origin is the top left corner of the lanes.
 * @param {Layout} layout @param {Clock} clock @param {Palette} palette @param {string} caption */
export function drawing(layout, clock, palette, caption) {
  const times = layout.timeless ? [] : marks(clock, layout.scale, layout.width);
  const grid = svg("path", { class: "grid", d: times.map(({ x }) => `M${pixels(x)} 0V${pixels(layout.height)}`).join("") });
  const axes = [moved("axis", 0, 0, times.flatMap((mark) => drawMark(mark, "standing")))];
  let bottom = layout.height + 12;
  if (times.length > 0 && layout.height >= tallEnoughForTwoAxes) {
    axes.push(moved("axis", 0, layout.height, times.flatMap((mark) => drawMark(mark, "hanging"))));
    bottom += axisHeight(clock);
  }
  const key = legend(layout, palette);
  const lines = wrapped(caption, noteSize, layout.width).map((line, i) => text("caption", 0, key.height + noteSize + i * noteLine, line));

  const top = times.length > 0 ? axisHeight(clock) + 2 : 6;
  const plot = moved("plot", layout.left, top, [
    grid, rules(layout), ...folds(layout, clock), margin(layout), ...axes, bands(layout),
    moved("notes", 0, bottom, [...key.parts, ...lines]),
  ]);
  const width = pixels(layout.fullWidth);
  const height = pixels(top + bottom + key.height + lines.length * noteLine + 4);
  const whole = svg("svg", { class: "picture", role: "img", width, height, viewBox: `0 0 ${width} ${height}` }, svg("desc", {}, caption), plot);
  whole.ariaLabel = caption;
  return { whole, plot };
}
