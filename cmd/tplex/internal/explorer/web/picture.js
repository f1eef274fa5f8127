// Shows the distinct groups as bands across a lane for each person, and answers the pointer.

import { loader } from "./api.js";
import { caption, leftOut } from "./caption.js";
import { byId, hideField, html, message, person, svg, typed } from "./dom.js";
import { blocks, drawing, outline } from "./drawing.js";
import { headline } from "./evidence.js";
import { Layout } from "./lanes.js";
import { save } from "./save.js";
import * as state from "./state.js";

/** @import { Picture, ResultSet } from "./api.js" */
/** @import { Clock } from "./clock.js" */
/** @import { Band } from "./lanes.js" */
/** @import { Palette } from "./palette.js" */

const roomAround = 170; // pixels of the window's height for the card's title, the axes and the caption
const leastWidth = 240;
const leastHeight = 400;
const membersInTip = 30;

/** @param {Layout} layout @param {Band | undefined} band */
const highlight = (layout, band) => (band ? [outline(layout, band, "halo"), ...blocks(layout, band), outline(layout, band, "frame")] : []);

/** @param {Layout} layout @param {Clock} clock @param {Band | undefined} band @param {number} lane */
function tipText(layout, clock, band, lane) {
  if (!band) {
    const { label, colour, value } = layout.lanes[lane];
    return [person(label, colour), html("span", { class: "muted" }, value)];
  }
  const members = band.lanes.slice(0, membersInTip).map((member) => person(layout.lanes[member].label, layout.lanes[member].colour));
  return [
    html("strong", {}, headline(band.plex, clock)),
    html("p", { class: "muted timed" }, clock.period(band.span)),
    html("p", { class: "crowd" }, ...members, band.lanes.length > membersInTip ? "…" : ""),
  ];
}

/** Puts the tip beside the pointer, on the side that has more room. @param {HTMLElement} tip @param {MouseEvent} event */
function moveTip(tip, { clientX, clientY }) {
  const gap = 16;
  tip.style.left = `${Math.max(0, clientX > innerWidth / 2 ? clientX - gap - tip.offsetWidth : clientX + gap)}px`;
  tip.style.top = `${Math.min(clientY + gap, innerHeight - tip.offsetHeight - 4)}px`;
}

/** Explains what is under the pointer. A click opens a band's evidence, or chooses the person of a name.
 * @param {SVGElement} whole @param {SVGElement} plot @param {Layout} layout @param {Clock} clock */
function answerPointer(whole, plot, layout, clock) {
  const tip = byId("tip");
  const hovered = svg("g", { class: "hovered" });
  plot.append(hovered);

  /** @param {MouseEvent} event */
  function target(event) {
    const toPlot = plot instanceof SVGGraphicsElement ? plot.getScreenCTM()?.inverse() : undefined;
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toPlot);
    const lane = Math.floor(y / layout.laneHeight);
    if (!layout.lanes[lane]) return undefined;
    return { lane, inMargin: x < -2, band: layout.bandAt(x, y) };
  }

  whole.addEventListener("pointermove", (event) => {
    const at = target(event);
    hovered.replaceChildren(...highlight(layout, at?.band));
    whole.classList.toggle("clickable", Boolean(at?.band || at?.inMargin));
    tip.hidden = !at;
    if (!at) return;
    tip.replaceChildren(...tipText(layout, clock, at.band, at.lane));
    moveTip(tip, event);
  });
  whole.addEventListener("pointerleave", () => {
    hovered.replaceChildren();
    tip.hidden = true;
  });
  whole.addEventListener("click", (event) => {
    const at = target(event);
    if (at?.inMargin) state.add("vertex", layout.lanes[at.lane].label);
    else state.change({ plex: at?.band?.plex.id ?? "" });
  });
}

/** @param {Clock} clock */
export function picture(clock) {
  const panel = byId("picture");
  const load = loader("picture", panel);
  const names = typed("names", HTMLInputElement);
  const together = typed("together", HTMLInputElement);
  const saveButton = typed("save", HTMLButtonElement);
  names.addEventListener("change", () => state.change({ names: names.checked ? "true" : "" }));
  together.addEventListener("change", () => state.change({ together: together.checked ? "true" : "" }));

  /** What is in the panel. @type {{key: string, layout: Layout, chosen: SVGElement, redraw: () => SVGElement} | undefined} */
  let shown;
  saveButton.addEventListener("click", () => shown && save(shown.redraw(), "groups.svg"));

  /** @param {Picture} answer @param {Palette} palette @param {ResultSet} set @param {string} key */
  function show(answer, palette, set, key) {
    const layout = new Layout(answer, clock, palette, {
      window: clock.span(answer.from, answer.to), named: names.checked, byColour: together.checked,
      width: Math.max(leastWidth, panel.clientWidth), height: Math.max(leastHeight, innerHeight - roomAround),
      chosen: [...state.people(), ...state.values("any-vertex")],
    });
    const words = caption(answer, layout, set, clock);
    const draw = () => drawing(layout, clock, palette, words);
    const { whole, plot } = draw();
    const chosen = svg("g", { class: "opened" });
    plot.append(chosen);
    answerPointer(whole, plot, layout, clock);
    panel.replaceChildren(whole);
    hideField(names, layout.hasRoomForNames);
    return { key, layout, chosen, redraw: () => draw().whole };
  }

  /** @param {Palette} palette @param {ResultSet} set */
  return (palette, set) => {
    names.checked = state.value("names") === "true";
    together.checked = state.value("together") === "true";
    hideField(together, !palette.name);
    byId("together-label").textContent = `Sort by ${palette.title || "colour"}`;
    byId("tip").hidden = true;
    saveButton.disabled = true;
    const query = state.query([...state.inWindow, "max-overlap"], { distinct: "true" });
    load(query, (answer) => {
      const omitted = leftOut(answer);
      byId("picture-note").textContent = omitted ? `${omitted} Narrow the window to see more.` : "Click a band for its evidence.";
      if (answer.plexes.length === 0) {
        shown = undefined;
        panel.replaceChildren(message(answer.total ? "These groups have too many members to draw." : "No group matches."));
        return;
      }
      // A click on a band changes only the highlight.
      const key = JSON.stringify([String(query), set, palette.name, panel.clientWidth, names.checked, together.checked]);
      if (shown?.key !== key || !shown.chosen.isConnected) shown = show(answer, palette, set, key);
      shown.chosen.replaceChildren(...highlight(shown.layout, shown.layout.bands.find((band) => band.plex.id === state.value("plex"))));
      saveButton.disabled = false;
    });
  };
}
