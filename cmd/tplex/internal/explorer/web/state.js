// Keeps the page's state in the URL's query string, under the names that the API uses.

/** @typedef {Record<string, string | string[]>} Changes an empty value removes a parameter */

/** The parameters that choose plexes at any time, those that name a window, and both together. */
export const atAnyTime = ["delta", "k", "pad", "vertex", "any-vertex", "without", "where", "min-size", "max-size", "min-duration"];
export const ofWindow = ["from", "to", "at", "on", "window", "timezone"];
export const inWindow = [...atAnyTime, ...ofWindow];

/** The changes that make way for a window with a from and a to. @type {Changes} */
export const noOtherWindow = { at: "", on: "" };

const current = () => new URLSearchParams(location.search);

/** @param {string} name */
export const value = (name) => current().get(name) ?? "";

/** @param {string} name */
export const values = (name) => current().getAll(name);

export const people = () => values("vertex");

/** Unlike the routes, the page shows distinct groups unless it is told not to. */
export const distinct = () => value("distinct") !== "false";

/** Returns a query of the named parts of the state, and some more.
 * @param {string[]} names @param {Record<string, string>} more */
export const query = (names, more = {}) =>
  new URLSearchParams([...names.flatMap((name) => values(name).map((v) => [name, v])), ...Object.entries(more)]);

/** Returns a query, as above, for distinct groups or for all plexes, as the page's switch says.
 * @param {string[]} names @param {Record<string, string>} more */
export const groupQuery = (names, more = {}) =>
  (distinct() ? query([...names, "max-overlap"], { distinct: "true", ...more }) : query(names, more));

/** Takes the state from a query, unless the URL has one. @param {string} query */
export function begin(query) {
  if (query && !location.search) history.replaceState(null, "", `?${query}`);
}

/** @param {Changes} changes */
function urlWith(changes) {
  const url = new URL(location.href);
  for (const [name, texts] of Object.entries(changes)) {
    url.searchParams.delete(name);
    for (const v of [texts].flat()) if (v !== "") url.searchParams.append(name, v);
  }
  url.search = url.search.replaceAll("%3A", ":"); // keeps times readable
  return url.href;
}

/** Changes the state, as a step that the Back button undoes. @param {Changes} changes */
export function change(changes) {
  const url = urlWith(changes);
  if (url === location.href) return;
  history.pushState(null, "", url);
  dispatchEvent(new PopStateEvent("popstate"));
}

/** Changes which plexes are listed, and so returns to the first page. @param {Changes} changes */
export const select = (changes) => change({ offset: "", ...changes });

/** Gives a repeatable parameter one more value. @param {string} name @param {string} value */
export const add = (name, value) => select({ [name]: [...new Set([...values(name), value])] });

/** Writes a default into the URL, without a step in the history or a redraw. @param {Changes} changes */
export const complete = (changes) => history.replaceState(null, "", urlWith(changes));

/** @param {() => void} listener */
export const onChange = (listener) => addEventListener("popstate", listener);
