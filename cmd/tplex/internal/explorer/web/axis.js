// Draws an axis of time, and spans along it.

import { percent, pixels, svg } from "./dom.js";

/** @import { Clock, Span } from "./clock.js" */
/** @import { Scale } from "./scale.js" */
/** @typedef {{time: number, text: string, below: string}} Label a time, its text, and the day or year to write below */
/** @typedef {{x: number, text: string, textX: number, below: string, belowX: number}} Mark */

const day = 86400;
const month = 30.436875 * day; // on average; marks are moved to the first of a month
const upToDays = [
  ...[1, 2, 5, 10, 30].flatMap((n) => [n, 60 * n]),
  ...[1, 2, 3, 6, 12].map((n) => n * 3600),
  ...[1, 2, 7, 14].map((n) => n * day),
].sort((a, b) => a - b);
const roundSeconds = {
  calendar: [...upToDays, ...[1, 3, 6, 12, 24, 60, 120, 600].map((n) => Math.round(n * month))],
  elapsed: [...upToDays, ...[1, 10, 100].flatMap((n) => [20 * n * day, 50 * n * day, 100 * n * day])],
  numbers: [],
};
const characterWidth = 6.5;
const space = 14; // pixels between two labels
const overhang = 8; // pixels that a label may reach beyond either end

/** Returns the shortest round duration of at least the given ticks. @param {Clock} clock @param {number} least */
export function roundStep(clock, least) {
  if (least > clock.ticksPerSecond / 2) {
    const steps = roundSeconds[clock.style].map((seconds) => seconds * clock.ticksPerSecond);
    const step = steps.find((ticks) => ticks >= least && Number.isInteger(ticks));
    if (step) return step;
  }
  const power = 10 ** Math.floor(Math.log10(Math.max(least, 1)));
  return power * ([1, 2, 5].find((n) => n * power >= least) ?? 10);
}

/** Returns the label for a multiple of step, if it gets one.
 * @param {Clock} clock @param {number} time @param {number} step @returns {Label | undefined} */
function labelAt(clock, time, step) {
  const seconds = step / clock.ticksPerSecond;
  if (clock.style === "numbers") return { time, text: clock.text(time), below: "" };
  if (seconds === day / 2) { // only noon is marked, and stands for its day
    if (clock.timeOfDay(time) !== "12:00") return undefined;
    const [weekday, ...date] = clock.style === "calendar" ? clock.day(time).split(" ") : [clock.day(time)];
    return { time, text: weekday, below: date.join(" ") };
  }
  if (seconds < day) return { time, text: clock.timeOfDay(time), below: clock.day(time) };
  if (clock.style === "elapsed") return { time, text: clock.day(time), below: "" };
  if (seconds > 28 * day) return monthAround(clock, time + 15 * day * clock.ticksPerSecond);
  return { time, text: clock.day(time).replace(/^\S+ /, ""), below: String(clock.date(time).getUTCFullYear()) };
}

/** @param {Clock} clock @param {number} time @returns {Label} */
function monthAround(clock, time) {
  const date = clock.date(time);
  const dayTicks = day * clock.ticksPerSecond;
  const step = Math.max(1, Math.round(dayTicks));
  const firstNoon = clock.floor(time, step) - (date.getUTCDate() - 1.5) * dayTicks;
  return { time: clock.floor(firstNoon, step), text: clock.day(time).split(" ")[2], below: String(date.getUTCFullYear()) };
}

/** Yields the labels of round times outside the folds. @param {Clock} clock @param {Scale} scale @param {number} step */
function* roundLabels(clock, scale, step) {
  for (const { from, to } of scale.stretches()) {
    const first = clock.floor(from, step);
    for (let i = 0; i <= (to - first) / step + 1; i++) {
      const label = labelAt(clock, clock.floor(first + (i + 0.5) * step, step), step);
      if (label && label.time >= from && label.time <= to) yield label;
    }
  }
}

/** Returns a label for the start of the axis, and for the end of each fold. @param {Clock} clock @param {Scale} scale */
function labelsAfterFolds(clock, scale) {
  const all = scale.stretches().flatMap(({ from }) => labelAt(clock, Math.ceil(from), day * clock.ticksPerSecond) ?? []);
  return all.filter(({ text }, i) => text !== all[i - 1]?.text);
}

/** Returns as many marks as there is room for. @param {Clock} clock @param {Scale} scale @param {number} width in pixels */
export function marks(clock, scale, width) {
  const room = clock.style === "numbers" ? 30 + widthOf(clock.text(scale.time(1))) : 56;
  const step = roundStep(clock, (scale.ticksAcross * room) / Math.max(width, room));
  const round = withoutOverlaps(roundLabels(clock, scale, step), scale, width);
  if (scale.folds.length === 0) return round;
  // The folds may hold most round times, as nights hold every midnight.
  const others = withoutOverlaps(labelsAfterFolds(clock, scale), scale, width);
  return others.length > 2 * round.length ? others : round;
}

/** @param {string} text */
const widthOf = (text) => text.length * characterWidth;

/** Returns the marks of those labels that do not overlap. @param {Iterable<Label>} labels @param {Scale} scale @param {number} width */
function withoutOverlaps(labels, scale, width) {
  /** @type {Mark[]} */
  const all = [];
  for (const { time, text, below } of labels) {
    const x = scale.position(time) * width;
    const half = widthOf(text) / 2;
    const textX = Math.min(Math.max(x, half - overhang), width + overhang - half);
    const mark = { x, text, textX, below, belowX: Math.min(textX - half, width + overhang - widthOf(below)) };
    const last = all.at(-1);
    if (!last || textX - half >= last.textX + widthOf(last.text) / 2 + space) all.push(mark);
    else if (below !== last.below && last.below === all.at(-2)?.below) all[all.length - 1] = mark; // a day's first mark matters more than its last
  }
  return withoutRepeats(all);
}

/** Leaves each day or year below the first of its marks that has room for it.
 * Its marks before that one go, or they would be read as those of the day before. @param {Mark[]} marks */
function withoutRepeats(marks) {
  /** @type {Mark | undefined} */
  let written;
  return marks.flatMap((mark) => {
    if (mark.below === written?.below) return [{ ...mark, below: "" }];
    if (written && mark.belowX < written.belowX + widthOf(written.below) + space / 2) return [];
    written = mark;
    return [mark];
  });
}

/** @param {Clock} clock */
export const axisHeight = (clock) => (clock.style === "numbers" ? 20 : 34);

/** Draws a mark that hangs from the line y = 0, or stands on it. @param {Mark} mark @param {"hanging" | "standing"} how */
export function drawMark({ x, text, textX, below, belowX }, how) {
  const [tick, near, far] = how === "hanging" ? [4, 16, 30] : [-4, -8, -22];
  const parts = [svg("line", { x1: pixels(x), x2: pixels(x), y2: tick }), svg("text", { x: pixels(textX), y: near }, text)];
  if (below) parts.push(svg("text", { class: "below", x: pixels(belowX), y: far }, below));
  return parts;
}

/** @param {Clock} clock @param {Scale} scale @param {number} width in pixels */
export function axis(clock, scale, width) {
  const parts = marks(clock, scale, width).flatMap((mark) => drawMark(mark, "hanging"));
  return svg("svg", { "class": "axis", "aria-hidden": "true", "height": axisHeight(clock) }, ...parts);
}

/** Draws a span as a rectangle that takes a share of its row's height.
 * @param {Scale} scale @param {Span} span @param {string} className @param {number} height */
export function band(scale, { from, to }, className, height) {
  const left = scale.position(from);
  const width = percent(scale.position(to) - left);
  return svg("rect", { class: className, x: percent(left), y: percent((1 - height) / 2), width, height: percent(height) });
}

/** @param {Scale} scale */
export const folds = (scale) => scale.folds.map((fold) => band(scale, fold, "fold", 1));
