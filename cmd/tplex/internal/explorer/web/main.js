// Starts the page. Each part is set up once, and returns a function that draws it for the state in the URL.

import { failure, forget, get, onConflict } from "./api.js";
import { Clock } from "./clock.js";
import { companions } from "./companions.js";
import { byId } from "./dom.js";
import { evidence } from "./evidence.js";
import { filters } from "./filters.js";
import { finder } from "./finder.js";
import { chosenSet, header, setParameters } from "./header.js";
import { drawNotice } from "./notice.js";
import { binSpans, overview, overviewBins } from "./overview.js";
import { Palette } from "./palette.js";
import { picture } from "./picture.js";
import { longSilences, Scale } from "./scale.js";
import { search } from "./search.js";
import * as state from "./state.js";
import { timeline } from "./timeline.js";

/** @import { Info } from "./api.js" */

const getInfo = () => get("info", state.query(["timezone"]));

/** Returns the part of the state that the page is set up for. If that changes, it is loaded anew. */
const clockSettings = () => String(state.query(["timezone", "unitless"]));

/** Returns all that info says of the contacts. If that changes, the page is loaded anew. @param {Info} info */
const contactsOf = (info) => JSON.stringify({ ...info, result_sets: [] });

async function start() {
  const [info, contacts] = await Promise.all([
    getInfo(), get("histogram", new URLSearchParams({ of: "contacts", bins: overviewBins }))]);
  state.begin(info.start);
  const clock = new Clock(info, state.value("unitless"));
  const silences = longSilences(binSpans(contacts.bins, clock), clock);
  const scale = new Scale(clock.lifetime, silences);

  document.body.classList.toggle("static", clock.static);
  const drawHeader = header(info, clock);
  const drawSearch = search(info, clock, showFound);
  const drawOverview = overview(clock, scale, contacts.bins);
  const drawFilters = filters();
  const results = [picture(clock), timeline(clock, silences), evidence(clock, scale), companions(clock)];
  finder();

  function draw() {
    const set = chosenSet(info, clock);
    const ready = set?.state === "current" && info.contacts > 0;
    const palette = new Palette(info);
    if (set) state.complete(setParameters(set));
    byId("overview").hidden = info.contacts === 0;
    byId("selection").hidden = !ready;
    byId("results").hidden = !ready;
    drawHeader(set, palette);
    drawNotice(info, set);
    drawFilters(set);
    if (info.contacts > 0) drawSearch(set);
    if (ready) for (const drawResult of results) drawResult(palette, set);
    drawOverview(ready);
  }

  /** Shows the result set that a search has made. @param {state.Changes} changes */
  async function showFound(changes) {
    const now = await getInfo();
    info.result_sets = now.result_sets;
    forget();
    state.select(changes);
    if (contactsOf(now) !== contactsOf(info)) location.reload();
    else draw(); // the state may have named this set all along
  }

  // The server has refused a result set, so another command or another tab has changed it.
  onConflict(async () => {
    const now = await getInfo();
    if (JSON.stringify(now.result_sets) === JSON.stringify(info.result_sets)) return;
    info.result_sets = now.result_sets;
    draw();
  });

  let width = innerWidth;
  addEventListener("resize", () => {
    if (width !== innerWidth) draw(); // a phone's keyboard changes only the height, and must not reset a field
    width = innerWidth;
  });
  const setUpFor = clockSettings();
  state.onChange(() => (clockSettings() === setUpFor ? draw() : location.reload()));
  draw();
}

start().catch((/** @type {unknown} */ error) => {
  byId("notice").hidden = false;
  byId("notice").replaceChildren(failure(error));
});
