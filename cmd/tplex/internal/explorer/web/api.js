// Asks the server. docs/explorer.md describes the answers.

import { byId, html } from "./dom.js";

/**
 * @typedef {Record<string, Record<string, string>>} Attributes values by name and label
 * @typedef {{delta: string, k: number, pad: boolean, min_size: number, min_duration: string, state: string,
 *   temporary: boolean}} ResultSet
 * @typedef {{name: string, shell_name?: string, vertices: number, contacts: number, first: string, last: string, dates: boolean,
 *   unit_ns: string, tick_ns: string, result_sets: ResultSet[], attributes: Record<string, string[]>, colour: string,
 *   calendar: boolean, timezone: string, offsets: {from: number, seconds: number}[], temporary: boolean, max_plexes: number,
 *   start: string}} Info
 * @typedef {{from: string, to: string, count: number}} Bin
 * @typedef {{id: string, start: string, end: string, members: string[]}} Plex
 * @typedef {{u: string, v: string, contacts: number, met: [string, string][], missing: [string, string][]}} Pair
 * @typedef {Plex & {pairs: Pair[], attributes: Attributes}} Evidence
 * @typedef {{total: number, total_people: number, from: string, to: string, people: string[], circles: number[],
 *   plexes: Plex[], attributes: Attributes}} Picture
 * @typedef {{delta: string, degeneracy: number, max_size: number, plexes: number, exact: boolean, lower_bound: boolean}} Profile
 * @typedef {{stage: string, share: number, plexes: number}} Progress
 * @typedef {{profile: Profile, search: {progress?: Progress, result_set?: ResultSet}}} Lines
 * @typedef {object} Answers
 * @property {Info} info
 * @property {{labels: string[]}} labels
 * @property {{bins: Bin[]}} histogram
 * @property {{total: number, plexes: Plex[], attributes: Attributes}} plexes
 * @property {{companions: {vertex: string, time: string, plexes: number}[], attributes: Attributes}} companions
 * @property {{from: string, to: string}} window
 * @property {Picture} picture
 * @property {Evidence} evidence
 */

const conflictStatus = 409;
const busyStatus = 503;
const retryMilliseconds = 1000;

let handleConflict = async () => {};
let generation = 0; // counts the calls of forget, and is part of the key of a cached answer

/** Sets what to do when the server lacks a result set that the page took for current. @param {() => Promise<void>} handler */
export function onConflict(handler) {
  handleConflict = handler;
}

/** Makes every loader ask again, since the same query may now have another answer. */
export function forget() {
  generation++;
}

/** @returns {never} */
function unreachable() {
  throw new Error("The server does not answer. Is tplex serve still running?");
}

/** Sends a request, and waits while another process holds the file.
 * @param {string} method @param {string} route @param {URLSearchParams} query @param {AbortSignal} [signal] */
async function request(method, route, query, signal) {
  for (;;) {
    const response = await fetch(`api/${route}?${query}`, { method, signal }).catch(unreachable);
    byId("busy").hidden = response.status !== busyStatus;
    if (response.ok) return response;
    /** @type {{error: string}} */
    const { error } = await response.json();
    if (response.status === conflictStatus) await handleConflict();
    if (response.status !== busyStatus) throw new Error(error);
    await new Promise((resolve) => setTimeout(resolve, retryMilliseconds));
  }
}

/**
 * @template {keyof Answers} Route
 * @param {Route} route @param {URLSearchParams} query @param {AbortSignal} [signal]
 * @returns {Promise<Answers[Route]>}
 */
export const get = async (route, query, signal) => (await request("GET", route, query, signal)).json();

/**
 * Starts long work, and yields the lines of its answer as they come. Aborting the signal stops the work.
 * @template {keyof Lines} Route
 * @param {Route} route @param {URLSearchParams} query @param {AbortSignal} signal
 * @returns {AsyncGenerator<Lines[Route]>}
 */
export async function* post(route, query, signal) {
  const response = await request("POST", route, query, signal);
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  while (reader) {
    const { done, value } = await reader.read().catch(unreachable);
    if (done) return;
    const texts = (unfinished + value).split("\n");
    unfinished = texts.pop() ?? "";
    for (const text of texts) {
      /** @type {Lines[Route] & {error?: string}} */
      const line = JSON.parse(text);
      if (line.error) throw new Error(line.error);
      yield line;
    }
  }
}

/** @param {unknown} error */
export const errorText = (error) => (error instanceof Error ? error.message : String(error));

/** @param {unknown} error */
export const failure = (error) => html("p", { class: "message error", role: "alert" }, errorText(error));

/**
 * Returns a function that draws the answer to a query, or puts the error in the panel.
 * A new query cancels the one under way, which stops its work on the server. A repeated one only draws again.
 * @template {keyof Answers} Route
 * @param {Route} route @param {HTMLElement} panel
 */
export function loader(route, panel) {
  /** @type {{key: string, answer: Promise<Answers[Route]>, controller: AbortController} | undefined} */
  let latest;
  /** @param {URLSearchParams} query @param {(answer: Answers[Route]) => void} draw */
  return async (query, draw) => {
    const key = `${generation} ${query}`;
    if (latest?.key !== key) {
      latest?.controller.abort();
      const controller = new AbortController();
      latest = { key, answer: get(route, query, controller.signal), controller };
    }
    const mine = latest;
    panel.ariaBusy = "true";
    try {
      const answer = await mine.answer;
      if (mine === latest) draw(answer);
    } catch (error) {
      if (mine !== latest) return;
      panel.replaceChildren(failure(error));
      mine.key = ""; // so that the next change tries again
    }
    if (mine === latest) panel.ariaBusy = "false";
  };
}
