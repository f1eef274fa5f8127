// Binds the named fields, the switch, the chips and the download links to the state.

import { button, byId, html } from "./dom.js";
import * as state from "./state.js";

/** @import { ResultSet } from "./api.js" */

/** The parameters that have no field of their own, and the words before their values. */
const chipWords = {
  "vertex": "", "any-vertex": "with any of: ", "without": "without ", "where": "with a member of ",
  "at": "at ", "on": "on ", "window": "window: ", "max-overlap": "overlap up to ",
};

/** Lists what narrows the selection, besides the fields. */
export const conditions = () =>
  Object.entries(chipWords).flatMap(([name, words]) => state.values(name).map((value) => ({ name, value, text: words + value })));

/** @param {{name: string, value: string, text: string}} condition */
function chip({ name, value, text }) {
  const remove = () => {
    byId("find").focus({ preventScroll: true });
    state.select({ [name]: state.values(name).filter((other) => other !== value) });
  };
  return html("li", {}, button({ "aria-label": `Remove ${text}` }, remove, html("bdi", {}, text), " ×"));
}

export function filters() {
  /** @type {NodeListOf<HTMLInputElement | HTMLSelectElement>} */
  const fields = document.querySelectorAll("main [name]");
  for (const field of fields) {
    const replaced = ["from", "to"].includes(field.name) ? state.noOtherWindow : {};
    field.addEventListener("change", () => state.select({ ...replaced, [field.name]: field.value.trim() }));
  }
  byId("distinct").addEventListener("click", () => state.select({ distinct: "" }));
  byId("all").addEventListener("click", () => state.select({ distinct: "false" }));

  /** @param {ResultSet | undefined} set */
  return (set) => {
    for (const field of fields) {
      field.value = state.value(field.name);
      if (field.name === "min-size") field.setAttribute("placeholder", String(set?.min_size ?? ""));
    }
    byId("distinct").ariaPressed = String(state.distinct());
    byId("all").ariaPressed = String(!state.distinct());
    byId("chips").replaceChildren(...conditions().map(chip));
    for (const link of byId("downloads").querySelectorAll("a")) {
      link.href = `api/download?${state.groupQuery([...state.inWindow, "sort", "local"], { format: link.dataset.format ?? "" })}`;
    }
  };
}
