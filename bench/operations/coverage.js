// Compares the benchmark's entries with the operations and pages that the product has.
import { describeApi } from "../../dist/api/openapi.js";
import { createLti } from "../../dist/web/lti/router.js";
import { pages } from "../../dist/web/pages/index.js";

const FILES = ["admin", "banks", "exams", "ledger", "papers", "marks", "bank-pages", "paper-pages", "lti"];
const modules = await Promise.all(FILES.map((file) => import(`./entries/${file}.js`)));
const ENTRIES = modules.flatMap(({ entries }) => entries);

/** An entry's name is an operationId or a page's path. A variant, such as a format, may follow after a space. */
const targetOf = ({ name }) => name.split(" ")[0];

function listTargets() {
  const operations = Object.values(describeApi().paths).flatMap((methods) => Object.values(methods));
  return [
    ...operations.map(({ operationId }) => operationId),
    ...["/metrics", "/openapi.json", "/docs"],
    ...pages.map(({ path }) => path.replaceAll("\\", "")),
    ...createLti().stack.flatMap(({ route }) => (route ? `/lti${route.path}` : [])),
  ];
}

export function requireFullCoverage() {
  const [targets, covered] = [listTargets(), ENTRIES.map(targetOf)];
  const missing = targets.filter((target) => !covered.includes(target));
  if (missing.length > 0) throw new Error(`Add an entry in bench/operations/entries/ for: ${missing.join(", ")}.`);
  const stale = covered.filter((target) => !targets.includes(target));
  if (stale.length > 0) throw new Error(`These entries name no operation or page: ${stale.join(", ")}.`);
}

/** `list` holds names, separated by commas. The name of an operation or a page selects all of its variants. */
export function selectEntries(list) {
  if (list === undefined) return ENTRIES;
  const names = list.split(",");
  const matches = (entry, name) => name === entry.name || name === targetOf(entry);
  const unknown = names.find((name) => !ENTRIES.some((entry) => matches(entry, name)));
  if (unknown) throw new Error(`There is no entry "${unknown}".`);
  return ENTRIES.filter((entry) => names.some((name) => matches(entry, name)));
}
