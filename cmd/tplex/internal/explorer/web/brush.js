// Chooses a window of time on the overview, by pointer or keyboard.

import { loader } from "./api.js";
import { roundStep } from "./axis.js";
import { byId, html, percent } from "./dom.js";
import * as state from "./state.js";

/** @import { Clock } from "./clock.js" */
/** @import { Scale } from "./scale.js" */
/** @typedef {[number, number]} Edges the positions of a window's left and right side, from 0 to 1 */

const leastDrag = 0.003; // anything shorter is a click

/** What each key adds to the edges, in widths of the window. @type {Record<string, Edges>} */
const keyMoves = {
  "ArrowLeft": [-0.5, -0.5], "ArrowRight": [0.5, 0.5], "+": [0.25, -0.25], "=": [0.25, -0.25], "-": [-0.5, 0.5],
};

/** Moves a window back inside the plot. @param {Edges} edges @returns {Edges} */
function inside([left, right]) {
  const shift = Math.max(0, -left) - Math.max(0, right - 1);
  return [left + shift, right + shift];
}

/** @param {Clock} clock @param {Scale} scale */
export function brush(clock, scale) {
  const plot = byId("plot");
  const shade = byId("brush");
  const step = roundStep(clock, scale.ticksAcross / 1500); // about a pixel, so that times come out round
  const chosen = () => ["from", "to", "at", "on"].some((name) => state.value(name));
  const load = loader("window", html("div")); // the other panels show what is wrong with a window
  let window = { from: NaN, to: NaN }; // as the server reads it; an open side is NaN

  const clear = () => state.select({ ...state.noOtherWindow, from: "", to: "" });

  /** @returns {Edges} */
  function edges() {
    const { from, to } = window;
    return [Number.isNaN(from) ? 0 : scale.position(from), Number.isNaN(to) ? 1 : scale.position(to)];
  }

  /** @param {Edges} edges */
  function show([left, right]) {
    shade.hidden = false;
    shade.style.left = percent(left);
    shade.style.width = percent(Math.max(0, right - left));
  }

  function draw() {
    byId("all-time").hidden = !chosen();
    if (!chosen()) window = { from: NaN, to: NaN };
    show(edges());
    shade.hidden = Number.isNaN(window.from) && Number.isNaN(window.to);
    if (!chosen()) return;
    const query = state.query(state.ofWindow);
    load(query, ({ from, to }) => {
      if (String(query) !== String(state.query(state.ofWindow))) return; // it has been cleared meanwhile
      window = clock.span(from, to);
      show(edges());
    });
  }

  /** @param {Edges} edges */
  function choose(edges) {
    const [from, to] = edges.map((edge) => clock.floor(scale.time(edge) + step / 2, step));
    if (edges[1] - edges[0] > 0.999) return clear();
    window = { from, to: Math.max(to, from + step) };
    state.select({ ...state.noOtherWindow, from: clock.text(window.from), to: clock.text(window.to) });
  }

  /** @param {PointerEvent} event */
  function positionOf(event) {
    const box = plot.getBoundingClientRect();
    return Math.min(1, Math.max(0, (event.clientX - box.left) / box.width));
  }

  plot.addEventListener("pointerdown", (down) => {
    if (down.button !== 0) return;
    const start = positionOf(down);
    const [left, right] = edges();
    const moving = down.target === shade;
    /** @param {number} at @returns {Edges} */
    const dragged = (at) => (moving ? inside([left + at - start, right + at - start]) : [Math.min(start, at), Math.max(start, at)]);
    const drag = new AbortController();
    const options = { signal: drag.signal };
    plot.setPointerCapture(down.pointerId);
    plot.addEventListener("pointermove", (move) => show(dragged(positionOf(move))), options);
    plot.addEventListener("pointerup", (up) => {
      if (Math.abs(positionOf(up) - start) > leastDrag) choose(dragged(positionOf(up)));
      else if (!moving) clear();
    }, options);
    plot.addEventListener("lostpointercapture", () => {
      drag.abort();
      draw();
    }, options);
  });

  plot.addEventListener("keydown", (event) => {
    const move = keyMoves[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || (!move && event.key !== "Escape")) return;
    event.preventDefault();
    const [left, right] = edges();
    const width = Math.max(right - left, leastDrag);
    if (!move) clear();
    else if (!chosen() && event.key.startsWith("Arrow")) choose([0, 0.125]);
    else choose(inside([left + move[0] * width, right + move[1] * width]));
  });
  byId("all-time").addEventListener("click", () => {
    plot.focus();
    clear();
  });
  return draw;
}
