// Maps time to the width of a chart. A long time without data is shortened to a fold, which is a break in the axis.

/** @import { Clock, Span } from "./clock.js" */

/**
 * Finds the gaps between bins that are worth folding: nights, or a good part of the lifetime.
 * @param {Span[]} bins those with contacts @param {Clock} clock
 * @returns {Span[]}
 */
export function longSilences(bins, clock) {
  const lifetime = clock.lifetime.to;
  const night = 4 * 3600 * clock.ticksPerSecond;
  const least = Math.max(Math.min(night, lifetime / 20), lifetime / 300);
  return bins.slice(1).flatMap((bin, i) => {
    const length = bin.from - bins[i].to;
    const margin = length / 30; // plexes reach a little beyond their contacts
    return length > least ? [{ from: bins[i].to + margin, to: bin.from - margin }] : [];
  });
}

/** Interpolates between points whose coordinates both ascend.
 * @param {number} x @param {number[]} xs @param {number[]} ys */
function interpolate(x, xs, ys) {
  const next = xs.findIndex((knot) => knot > x);
  if (next <= 0) return ys[next === 0 ? 0 : ys.length - 1];
  return ys[next - 1] + ((x - xs[next - 1]) / (xs[next] - xs[next - 1])) * (ys[next] - ys[next - 1]);
}

/** Returns the shortest span that holds all of some spans. @param {Span[]} spans @returns {Span} */
export const hull = (spans) => ({ from: Math.min(...spans.map((s) => s.from)), to: Math.max(...spans.map((s) => s.to)) });

export class Scale {
  /** @param {Span} span @param {Span[]} silences */
  constructor(span, silences = []) {
    const to = Math.max(span.to, span.from + 1);
    this.folds = silences.filter((s) => s.from > span.from && s.to < to);
    this.times = [span.from, ...this.folds.flatMap((s) => [s.from, s.to]), to];
    const halved = this.folds.map((s) => (s.to - s.from) / (to - span.from) / 2); // folding must not widen a silence
    const foldShare = Math.min(0.012, 0.15 / this.folds.length, ...halved);
    const shown = this.folds.reduce((ticks, s) => ticks - (s.to - s.from), to - span.from);
    /** The ticks that the whole width stands for, outside the folds. */
    this.ticksAcross = shown / (1 - foldShare * this.folds.length);
    this.positions = [0];
    for (let i = 1; i < this.times.length; i++) {
      this.positions.push(this.positions[i - 1] + (i % 2 ? (this.times[i] - this.times[i - 1]) / this.ticksAcross : foldShare));
    }
  }

  /** Returns the position of a time, from 0 at the left to 1 at the right. @param {number} time */
  position(time) {
    return interpolate(time, this.times, this.positions);
  }

  /** @param {number} position */
  time(position) {
    return interpolate(position, this.positions, this.times);
  }

  /** Returns the spans between the folds. @returns {Span[]} */
  stretches() {
    return this.times.flatMap((from, i) => (i % 2 ? [] : [{ from, to: this.times[i + 1] }]));
  }
}
