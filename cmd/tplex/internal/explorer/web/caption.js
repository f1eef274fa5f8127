// Says in words what the picture shows, and what it leaves out.

import { counted, number } from "./dom.js";
import { conditions } from "./filters.js";
import { setName } from "./header.js";
import * as state from "./state.js";

/** @import { Picture, ResultSet } from "./api.js" */
/** @import { Clock } from "./clock.js" */
/** @import { Layout } from "./lanes.js" */

/** @param {Picture} picture */
export function leftOut({ total, total_people, plexes, people }) {
  if (plexes.length === total) return "";
  const persons = total_people > people.length ? ` and ${counted(total_people - people.length, "person", "people")}` : "";
  return `Left out for lack of room: ${counted(total - plexes.length, "group", "groups")}${persons}.`;
}

/** Says which groups are shown. @param {ResultSet} set @param {Clock} clock */
function criteria(set, clock) {
  const [most, lasting] = [state.value("max-size"), state.value("min-duration")];
  const least = state.value("min-size") || set.min_size;
  const duration = lasting || (set.min_duration === "0" ? "" : clock.durationOf(set.min_duration));
  return [
    setName(set, clock),
    most ? `${least} to ${most} members` : `${least} or more members`,
    duration && `lasting at least ${duration}`,
    ...conditions().map(({ name, text }) => (name === "vertex" ? `with ${text}` : text)),
  ].filter(Boolean).join(", ");
}

/** Tells how to read the picture from left to right. @param {Layout} layout @param {Clock} clock */
function times(layout, clock) {
  if (clock.static) return [];
  if (layout.timeless) return ["All the groups have the same start and end, so they stand side by side."];
  return [
    layout.scale.folds.length > 0 ? "Shaded gaps are times with none of these groups, and are shortened." : "",
    layout.widened ? "The briefest bands are widened." : "",
    clock.style === "calendar" ? `Times are in ${clock.zone}.` : "",
    clock.style === "elapsed" ? "Days and hours count from time 0 of the data." : "",
  ];
}

/** @param {Picture} picture @param {Layout} layout @param {ResultSet} set @param {Clock} clock */
export function caption(picture, layout, set, clock) {
  const drawn = picture.plexes.length;
  const groups = counted(picture.total, "distinct group", "distinct groups");
  const amount = drawn < picture.total ? `${number(drawn)} of ${groups}, chosen by most person-time,` : groups;
  return [
    `${amount} among ${counted(picture.people.length, "person", "people")} (${criteria(set, clock)}).`,
    leftOut(picture),
    "Each lane is a person, and each band joins the members of a group.",
    layout.inCircles ? "Colours mark circles of people who are mostly with each other." : "",
    ...times(layout, clock),
  ].filter(Boolean).join(" ");
}
