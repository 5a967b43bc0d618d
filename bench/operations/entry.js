/**
 * `work` names the fields of a size that the time may grow with, separated by spaces. `run` is measured. It gets the
 * fixtures, and whatever `prepare` gives, which is not measured.
 */
export const entry = (name, work, run, prepare) => ({ name, work: work.split(" ").filter(Boolean), run, prepare });

/** An entry that reads one path of the API, or one page. */
export const reading = (name, work, pathOf) =>
  entry(
    name,
    work,
    ({ api, browser }, path) => (name.startsWith("/") ? browser : api).download(path),
    typeof pathOf === "string" ? () => pathOf : pathOf,
  );

let count = 0;

/** A name that no earlier entry or run has used. */
export const newName = (prefix) => `${prefix}-${Date.now().toString(36)}-${++count}`;
