// npm run bench [-- suite …]. Exits with 1 if a required figure is missed.
import { cpus } from "node:os";

const SUITES = ["sequences", "ledger", "import", "rules", "print"];

const names = process.argv.length > 2 ? process.argv.slice(2) : SUITES;
const unknown = names.find((name) => !SUITES.includes(name));
if (unknown) {
  console.error(`There is no suite "${unknown}". The suites are ${SUITES.join(", ")}.`);
  process.exit(2);
}

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of names) {
  console.log(`\n# ${name}`);
  await (await import(`./${name}.js`)).run();
}
