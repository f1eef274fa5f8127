// Colours people by one of their attributes.

import * as state from "./state.js";

/** @import { Attributes, Info } from "./api.js" */

const coloursOfCircles = 10; // of the 12 in theme.css, the next one looks too much like "mixed"
const nearlyAll = 0.75;

/** Returns the colour of a group, which is "mixed" unless nearly all its members are of one kind, as a class with its teacher are.
 * @param {{kind: string, colour: string}[]} members */
export function commonColour(members) {
  const median = members.toSorted((a, b) => a.kind.localeCompare(b.kind))[members.length >> 1];
  return members.filter(({ kind }) => kind === median.kind).length >= nearlyAll * members.length ? median.colour : "mixed";
}

/** Returns the colour of a circle. Neighbours differ, and far ones may be alike. @param {number} index of the circle */
export const circleColour = (index) => `colour-${index % coloursOfCircles}`;

export class Palette {
  /** @param {Info} info */
  constructor({ attributes, colour }) {
    this.names = Object.keys(attributes);
    const chosen = state.value("colour");
    this.name = this.names.includes(chosen) ? chosen : colour;
    /** What to call the attribute. One from a table without a header has no name worth showing. */
    this.title = /^column\d+$/.test(this.name) ? "" : this.name;
    this.values = attributes[this.name] ?? [];
  }

  /** Returns the CSS class for a value. @param {string} value */
  ofValue(value) {
    if (!this.name) return "uncoloured";
    return this.values.includes(value) ? `colour-${this.values.indexOf(value)}` : "colour-other";
  }

  /** Returns a person's value of the attribute, or "". @param {string} label @param {Attributes} attributes */
  value(label, attributes) {
    const values = attributes[this.name] ?? {};
    return Object.hasOwn(values, label) ? values[label] : "";
  }

  /** @param {string} label @param {Attributes} attributes */
  of(label, attributes) {
    return this.ofValue(this.value(label, attributes));
  }

  /** @param {string[]} labels @param {Attributes} attributes */
  ofGroup(labels, attributes) {
    return commonColour(labels.map((label) => this.of(label, attributes)).map((colour) => ({ kind: colour, colour })));
  }
}
