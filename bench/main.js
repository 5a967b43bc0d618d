// npm run bench [-- suite … --long --bank FILE --papers N --format NAME --only NAMES --size NAMES --keep FOLDER].
// Exits with 1 if a required figure is missed.
import { cpus } from "node:os";
import { parseArgs } from "node:util";

const SUITES = [
  "sequences",
  "issuing",
  "scale",
  "ledger",
  "import",
  "import-word",
  "rules",
  "print",
  "check-text",
  "operations",
];

const { values: flags, positionals } = parseArgs({
  options: {
    long: { type: "boolean" },
    bank: { type: "string", multiple: true },
    papers: { type: "string" },
    only: { type: "string" },
    size: { type: "string" },
    keep: { type: "string" },
    format: { type: "string", multiple: true },
  },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : SUITES;
const unknown = names.find((name) => !SUITES.includes(name));
if (unknown) {
  console.error(`There is no suite "${unknown}". The suites are ${SUITES.join(", ")}.`);
  process.exit(2);
}

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of names) {
  console.log(`\n# ${name}`);
  await (await import(`./${name}.js`)).run(flags);
}
