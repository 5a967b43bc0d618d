// Every operation and page, at three sizes, on a server with a 512 MB heap, while two other clients keep issuing.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openDatabase } from "../dist/db/open.js";
import { requireFullCoverage, selectEntries } from "./operations/coverage.js";
import { createFixtures } from "./operations/fixtures.js";
import { measureEntry } from "./operations/measure-entry.js";
import { printResult, printSummary } from "./operations/results.js";
import { createService } from "./operations/service.js";
import { selectSizes } from "./operations/sizes.js";

/** Each size has a database of its own. With `keep`, the database stays in that folder, and the next run uses it again. */
async function withSize(size, keep, work) {
  const dataDir = keep ? join(keep, size.name) : mkdtempSync(join(tmpdir(), "quizmint-bench-"));
  const { db, url, close } = await openDatabase({ dataDir });
  const service = createService(url);
  try {
    await service.start();
    await work(await createFixtures(service, db, size));
  } finally {
    await service.stop();
    await close();
    if (!keep) rmSync(dataDir, { recursive: true });
  }
}

export async function run({ only, size: sizeNames, keep, long }) {
  requireFullCoverage();
  const entries = selectEntries(only);
  const results = [];
  for (const size of selectSizes(sizeNames, long)) {
    console.log(`\n## ${size.name}: ${size.questions} questions, ${size.papers} papers of ${size.paperSize}`);
    await withSize(size, keep, async (fixtures) => {
      for (const entry of entries) {
        const smaller = results.findLast((result) => result.entry === entry);
        results.push(await measureEntry(entry, fixtures, smaller));
        printResult(results.at(-1));
      }
    });
  }
  printSummary(results);
}
