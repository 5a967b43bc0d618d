import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { importIntoSlug } from "../dist/editing/import-file.js";
import { importOptionsSchema } from "../dist/banks/import/options.js";
import { openDatabase } from "../dist/db/open.js";

/** Runs `work` on a new embedded PostgreSQL, with the same durable settings as in use. */
export async function withScratchDatabase(work) {
  const dataDir = mkdtempSync(join(tmpdir(), "quizmint-bench-"));
  const { db, url, close } = await openDatabase({ dataDir });
  try {
    await work(db, dataDir, url);
  } finally {
    await close();
    rmSync(dataDir, { recursive: true });
  }
}

/** A bank of the questions q0, q1, …, with four choices each. `topicOf` gives each its topic. */
export async function makeBank(db, slug, count, topicOf = () => "") {
  const rows = Array.from({ length: count }, (_, n) => `q${n},Question ${n}?,w${n},x${n},y${n},z${n},A,${topicOf(n)}`);
  const file = Buffer.from(["id,question,a,b,c,d,answer,topic", ...rows].join("\n"));
  return (await importIntoSlug(db, slug, file, importOptionsSchema.parse({}), { actor: "bench" })).bank;
}
