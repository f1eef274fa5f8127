// Works out where things lie in the picture: a lane for each person, and a band for each group.

import { circleColour, commonColour } from "./palette.js";
import { hull, Scale } from "./scale.js";
import { textWidth } from "./text.js";

/** @import { Picture, Plex } from "./api.js" */
/** @import { Clock, Span } from "./clock.js" */
/** @import { Palette } from "./palette.js" */

/**
 * @typedef {object} Lane
 * @property {string} label
 * @property {string} value of the attribute, or ""
 * @property {string} colour a CSS class
 * @property {string} kind is the same for lanes that belong together
 *
 * @typedef {{first: number, count: number}} Run lanes that lie next to each other
 * @typedef {{plex: Plex, span: Span, left: number, right: number, lanes: number[], colour: string}} Band its lanes ascend
 *
 * @typedef {object} View what the user has chosen
 * @property {Span} window an open side is NaN
 * @property {number} width
 * @property {number} height that the lanes should fit in
 * @property {boolean} named whether lanes must be high enough for names, even if they then do not fit
 * @property {string[]} chosen people, who are always named
 * @property {boolean} byColour whether people of one colour are kept together
 */

const laneHeights = { least: 2, named: 11, leastNamed: 9, most: 24 };
const growthForNames = 1.3; // the lanes may grow by this factor beyond the view, so that names fit
const widestName = 180;
const stripRoom = 16; // between the names and the lanes, for the strip of colours
const rightMargin = 14;
const boldWidening = 1.1; // values and chosen names are bold

/** @param {number[]} ascending */
const median = (ascending) => ascending[ascending.length >> 1];

/** Splits ascending lanes where they are not neighbours, or differ in kind.
 * @param {number[]} lanes @param {(lane: number) => string} kindOf @returns {Run[]} */
export function runs(lanes, kindOf) {
  /** @type {Run[]} */
  const all = [];
  for (const lane of lanes) {
    const last = all.at(-1);
    if (last && last.first + last.count === lane && kindOf(last.first) === kindOf(lane)) last.count++;
    else all.push({ first: lane, count: 1 });
  }
  return all;
}

/** Colours the lanes by the attribute, or if there is none by their circles. @param {Picture} picture @param {Palette} palette @returns {Lane[]} */
function colouredLanes({ people, circles, attributes }, palette) {
  if (palette.name || circles.length === 1) {
    return people.map((label) => {
      const colour = palette.of(label, attributes);
      return { label, value: palette.value(label, attributes), colour, kind: colour };
    });
  }
  const circleOf = circles.flatMap((size, circle) => Array.from({ length: size }, () => circle));
  return people.map((label, i) => ({ label, value: "", colour: circleColour(circleOf[i]), kind: String(circleOf[i]) }));
}

/** Puts the lanes of each colour together, where the middle one of them lies. @param {Lane[]} lanes */
function sortedByColour(lanes) {
  /** @type {Map<string, number[]>} */
  const positions = new Map();
  for (const [position, { colour }] of lanes.entries()) positions.set(colour, [...(positions.get(colour) ?? []), position]);
  return [...positions.values()].sort((a, b) => median(a) - median(b)).flatMap((list) => list.map((position) => lanes[position]));
}

/** Finds the times without a group that are worth folding: nights, or a good part of what is shown.
 * @param {Span} shown @param {Span[]} groups @param {Clock} clock @returns {Span[]} */
function emptyTimes(shown, groups, clock) {
  const length = shown.to - shown.from;
  const night = clock.unitless ? Infinity : 6 * 3600 * clock.ticksPerSecond;
  const least = Math.max(Math.min(night, length / 4), length / 200);
  const empty = [];
  let reached = shown.from;
  for (const group of [...groups.toSorted((a, b) => a.from - b.from), { from: shown.to, to: shown.to }]) {
    const gap = Math.min(group.from, shown.to) - reached;
    const margin = Math.min(gap, 2 * least) / 30; // keeps bands off the fold
    if (gap > least) empty.push({ from: reached + margin, to: reached + gap - margin });
    reached = Math.max(reached, group.to);
  }
  const saved = empty.reduce((ticks, { from, to }) => ticks + to - from, 0);
  return saved > length / 4 ? empty : []; // an even axis is worth more than a little room
}

export class Layout {
  /** @param {Picture} picture @param {Clock} clock @param {Palette} palette @param {View} view */
  constructor(picture, clock, palette, view) {
    const { plexes } = picture;
    const lanes = colouredLanes(picture, palette);
    /** Whether the colours stand for circles. */
    this.inCircles = !palette.name && picture.circles.length > 1;
    this.lanes = view.byColour && palette.name ? sortedByColour(lanes) : lanes;
    this.chosen = view.chosen;
    const fitting = Math.min(laneHeights.most, Math.max(laneHeights.least, view.height / lanes.length));
    /** Whether names are there without being asked for. */
    this.hasRoomForNames = fitting * growthForNames >= laneHeights.leastNamed;
    this.named = this.hasRoomForNames || view.named;
    this.laneHeight = this.named ? Math.max(fitting, this.hasRoomForNames ? laneHeights.leastNamed : laneHeights.named) : fitting;
    this.fontSize = this.named ? Math.min(12, this.laneHeight - 1) : 11;
    this.height = this.laneHeight * lanes.length;

    const sideLabels = this.lanes.map((lane) => (this.named || this.chosen.includes(lane.label) ? lane.label : lane.value));
    this.labelWidth = Math.min(widestName, view.width / 4, Math.max(...sideLabels.map((text) => textWidth(text, this.fontSize) * boldWidening)));
    this.left = Math.ceil(this.labelWidth) + stripRoom + 4;
    this.fullWidth = view.width;
    this.width = view.width - this.left - rightMargin;

    const spans = plexes.map((plex) => ({ from: clock.parse(plex.start), to: clock.parse(plex.end) + 1 }));
    /** Whether all groups have the same times, as in a static graph. They would hide each other, so they stand side by side. */
    this.timeless = (clock.static || spans.length > 1) && spans.every(({ from, to }) => from === spans[0].from && to === spans[0].to);
    const shown = shownSpan(view.window, spans);
    this.scale = new Scale(shown, this.timeless ? [] : emptyTimes(shown, spans, clock));
    const leastBandWidth = this.named ? 4 : 2;
    /** Whether some band is drawn longer than it lasts. */
    this.widened = spans.some(({ from, to }) => ((to - from) * this.width) / this.scale.ticksAcross < leastBandWidth);
    const laneOf = new Map(this.lanes.map((lane, i) => [lane.label, i]));
    /** @type {Band[]} */
    this.bands = plexes.map((plex, i) => {
      const left = Math.min(this.x(spans[i].from), this.width - leastBandWidth);
      const members = plex.members.map((label) => laneOf.get(label) ?? 0).sort((a, b) => a - b);
      return {
        plex, left, span: clock.span(plex.start, plex.end), right: Math.max(this.x(spans[i].to), left + leastBandWidth),
        lanes: members, colour: commonColour(members.map((lane) => this.lanes[lane])),
      };
    });
    if (this.timeless) this.placeInColumns();
  }

  placeInColumns() {
    const column = this.width / this.bands.length;
    for (const [i, band] of this.bands.toSorted((a, b) => median(a.lanes) - median(b.lanes)).entries()) {
      band.left = (i + 0.1) * column;
      band.right = (i + 0.9) * column;
    }
  }

  /** Returns pixels from the left end of the lanes. @param {number} time */
  x(time) {
    return this.scale.position(time) * this.width;
  }

  /** Returns the pixels from the top of the lanes at which a band begins and ends. @param {Band} band */
  extent({ lanes }) {
    return { top: lanes[0] * this.laneHeight, bottom: (lanes[lanes.length - 1] + 1) * this.laneHeight };
  }

  /** Returns the band at a point: one that has the lane's person, or else the one with the nearest member.
   * @param {number} x @param {number} y @returns {Band | undefined} */
  bandAt(x, y) {
    const slack = 2;
    const lane = Math.floor(y / this.laneHeight);
    const distance = (/** @type {Band} */ band) => Math.min(...band.lanes.map((member) => Math.abs(member - lane)));
    const around = this.bands.filter((band) => {
      const { top, bottom } = this.extent(band);
      return x >= band.left - slack && x <= band.right + slack && y >= top - slack && y <= bottom + slack;
    });
    return around.reverse().sort((a, b) => distance(a) - distance(b))[0]; // of equals, the one drawn last
  }
}

/** Returns the window, whose open sides end with the groups. @param {Span} window @param {Span[]} groups @returns {Span} */
function shownSpan(window, groups) {
  const all = hull(groups);
  const from = Number.isNaN(window.from) ? all.from : window.from;
  const to = Number.isNaN(window.to) ? all.to : window.to;
  return from < to ? { from, to } : all; // an instant has no width to draw in
}
