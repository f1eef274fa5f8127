// Converts times. The server's are exact strings that a number may not hold,
// so the page counts in ticks since the first contact, which is near enough to zero.

/** @import { Info } from "./api.js" */
/** @typedef {{from: number, to: number}} Span in ticks since the first contact */

/**
 * How times are shown: as dates in a zone, as days and hours since time 0, or as the numbers that they are.
 * @typedef {"calendar" | "elapsed" | "numbers"} Style
 */

const second = 1_000_000_000n;
const decimals = 18; // the most that a time has
const decimalScale = 10n ** BigInt(decimals);
const daySeconds = 86400;
const leastElapsedSeconds = 1800; // times that span less are more often steps, scenes or years
const units = /** @type {const} */ ([["d", daySeconds], ["h", 3600], ["min", 60], ["s", 1]]);

/** @param {bigint} a @param {bigint} b */
const modulo = (a, b) => ((a % b) + b) % b;

/** Writes the digits after a point, if any are not zero. @param {bigint} fraction @param {number} places */
const decimalPart = (fraction, places) => `.${String(fraction).padStart(places, "0")}`.replace(/\.?0*$/, "");

/** Writes seconds in their two largest units. @param {number} seconds */
function roughDuration(seconds) {
  if (seconds > 0 && seconds < 1) return `${Number((seconds * 1000).toPrecision(3))} ms`;
  if (seconds < 60) return `${Number(seconds.toPrecision(3))} s`;
  const largest = units.findIndex(([, length]) => seconds >= length);
  const [[name, length], [nextName, nextLength]] = units.slice(largest);
  const rest = Math.floor((seconds % length) / nextLength);
  return `${Math.floor(seconds / length).toLocaleString("en")} ${name}${rest ? ` ${rest} ${nextName}` : ""}`;
}

/** Writes whole seconds exactly, as in "1d9h30m". @param {number} seconds */
function exactDuration(seconds) {
  const counts = units.map(([, length], i) => Math.floor((seconds % (units[i - 1]?.[1] ?? Infinity)) / length));
  return counts.map((count, i) => (count ? `${count}${units[i][0][0]}` : "")).join("") || "0";
}

export class Clock {
  /** @param {Info} info @param {string} unitless "true" or "false" if the user has said whether the numbers are no real time */
  constructor(info, unitless) {
    this.unit = BigInt(info.unit_ns);
    this.tick = BigInt(info.tick_ns);
    this.ticksPerSecond = 1e9 / Number(this.tick);
    this.origin = this.ticks(info.first);
    /** @type {Span} */
    this.lifetime = { from: 0, to: this.parse(info.last) + 1 };
    /** Whether all contacts have one time, so that times say nothing. */
    this.static = info.contacts > 0 && info.first === info.last;
    const unitInDoubt = this.unit === second && !info.calendar && !this.fitsDays(); // a second is only the default
    this.unitless = !info.dates && (unitless ? unitless === "true" : unitInDoubt);
    this.zone = info.timezone;
    this.offsets = info.offsets;
    /** @type {Style} */
    this.style = this.chooseStyle(info);
  }

  /** @param {Info} info @returns {Style} */
  chooseStyle(info) {
    if (this.unitless) return "numbers";
    if (info.calendar) return "calendar";
    return this.fitsDays() ? "elapsed" : "numbers";
  }

  /** Tells whether the times read well as days and hours since time 0. */
  fitsDays() {
    const [first, last] = [this.seconds(0), this.seconds(this.lifetime.to)];
    return first >= 0 && last < 100_000 * daySeconds && last - first >= leastElapsedSeconds;
  }

  /** Returns the ticks in a time or a duration as the server writes it. Throws if it is neither. @param {string} text */
  ticks(text) {
    const number = /^(-?\d+)(?:\.(\d{1,18}))?$/.exec(text);
    if (number) return (BigInt(number[1] + (number[2] ?? "").padEnd(decimals, "0")) * this.unit) / (decimalScale * this.tick);
    const [, whole, fraction = ""] = /^([^.]+)(?:\.(\d{1,9}))?Z$/.exec(text) ?? [];
    return (BigInt(Date.parse(`${whole}Z`)) * 1_000_000n + BigInt(fraction.padEnd(9, "0"))) / this.tick;
  }

  /** Reads a time as the server writes it, or returns NaN. @param {string} text */
  parse(text) {
    try {
      return Number(this.ticks(text) - this.origin);
    } catch {
      return NaN;
    }
  }

  /** @param {string} from @param {string} to @returns {Span} */
  span(from, to) {
    return { from: this.parse(from), to: this.parse(to) };
  }

  /** Returns the seconds since time 0. @param {number} time */
  seconds(time) {
    return (Number(this.origin) + time) / this.ticksPerSecond;
  }

  /** Returns the seconds by which the zone is ahead of UTC at a time. @param {number} time */
  offset(time) {
    if (this.style !== "calendar") return 0;
    const seconds = this.seconds(time);
    return (this.offsets.findLast((offset) => offset.from <= seconds) ?? this.offsets[0]).seconds;
  }

  /** Writes exactly what a clock that is ahead of UTC shows, as in "2025-03-11T09:00:00". @param {number} time */
  wall(time, offset = this.offset(time)) {
    const nanoseconds = (this.origin + BigInt(Math.round(time))) * this.tick + BigInt(offset) * second;
    const fraction = modulo(nanoseconds, second);
    return new Date(Number((nanoseconds - fraction) / 1_000_000n)).toISOString().slice(0, -5) + decimalPart(fraction, 9);
  }

  /** Writes a time exactly, for the server to read. @param {number} time */
  text(time) {
    if (this.style === "calendar") {
      const offset = this.offset(time);
      if (offset === 0 || offset % 60 !== 0) return `${this.wall(time, 0)}Z`;
      return `${this.wall(time)}${offset < 0 ? "-" : "+"}${new Date(Math.abs(offset) * 1000).toISOString().slice(11, 16)}`;
    }
    const ticks = this.origin + BigInt(Math.round(time));
    return this.style === "elapsed" ? this.durationText(ticks) : this.inUnits(ticks);
  }

  /** Writes a duration exactly, for the server to read. @param {bigint} ticks */
  durationText(ticks) {
    const nanoseconds = ticks * this.tick;
    const seconds = Number(nanoseconds / second);
    const whole = nanoseconds >= 0n && nanoseconds % second === 0n && Number.isSafeInteger(seconds);
    return whole && !this.unitless ? exactDuration(seconds) : this.inUnits(ticks);
  }

  /** @param {bigint} ticks */
  inUnits(ticks) {
    const scaled = ((ticks < 0 ? -ticks : ticks) * this.tick * decimalScale) / this.unit;
    return `${ticks < 0 ? "-" : ""}${scaled / decimalScale}${decimalPart(scaled % decimalScale, decimals)}`;
  }

  /** Returns the last time, not after the given one, at which the zone's clocks show a multiple of step.
   * @param {number} time @param {number} step */
  floor(time, step) {
    const ahead = (/** @type {number} */ at) => Math.round(this.offset(at) * this.ticksPerSecond);
    const wall = Math.floor(time) + ahead(time);
    const roundWall = wall - Number(modulo(this.origin + BigInt(wall), BigInt(step)));
    return roundWall - ahead(roundWall - ahead(time)); // the clocks may have changed in between
  }

  /** Returns a Date whose UTC fields are what the zone's clocks show. @param {number} time */
  date(time) {
    return new Date((this.seconds(time) + this.offset(time)) * 1000);
  }

  /** Writes the day of a time, as in "Tue 11 Mar" or "Day 1". @param {number} time */
  day(time) {
    if (this.style === "elapsed") return `Day ${Math.floor(this.seconds(time) / daySeconds)}`;
    const [weekday, day, month] = this.date(time).toUTCString().split(/,? /);
    return `${weekday} ${Number(day)} ${month}`;
  }

  /** Writes the time of day, with seconds only if it has any. @param {number} time */
  timeOfDay(time) {
    return this.wall(time).replace(/^.*T/, "").replace(/:00$/, "");
  }

  /** Writes a time for people, briefly. @param {number} time */
  moment(time) {
    if (this.style === "numbers") return this.text(time);
    const long = this.style === "calendar" && this.lifetime.to / this.ticksPerSecond > 180 * daySeconds;
    const day = long ? this.wall(time).slice(0, 10) : this.day(time);
    return this.countsDays() ? day : `${day}${this.style === "elapsed" ? "," : ""} ${this.timeOfDay(time).slice(0, 5)}`;
  }

  /** Writes a span for people. @param {Span} span */
  period({ from, to }) {
    if (this.style === "numbers") return `${this.text(from)} – ${this.text(to)}`;
    const year = (/** @type {number} */ time) => (this.style === "calendar" ? ` ${this.date(time).getUTCFullYear()}` : "");
    const [first, last] = [from, to].map((time) => this.day(time) + year(time));
    if (this.countsDays()) return `${first} – ${last}`;
    return `${first}, ${this.timeOfDay(from)} – ${first === last ? "" : `${last}, `}${this.timeOfDay(to)}`;
  }

  /** Tells whether a time of day would say nothing. */
  countsDays() {
    return this.tick >= BigInt(daySeconds) * second;
  }

  /** Writes a duration for people. @param {number} ticks */
  duration(ticks) {
    return this.unitless ? this.inUnits(BigInt(Math.round(ticks))) : roughDuration(ticks / this.ticksPerSecond);
  }

  /** Writes a duration that the server wrote as a user would type it. @param {string} text */
  durationTextOf(text) {
    return this.durationText(this.ticks(text));
  }

  /** Writes for people a duration that the server wrote. @param {string} text */
  durationOf(text) {
    return this.duration(Number(this.ticks(text)));
  }
}
