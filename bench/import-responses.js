// Importing 10,000 responses of 40 answers, and a sheet of 38 MB that has too many rows. Meanwhile one client issues
// from the same bank, and one from another.
import assert from "node:assert/strict";
import { duration, report } from "./measure.js";
import { issueFrom, withServer } from "./server.js";

const [PAPERS, SIZE] = [10_000, 40];
const csv = (header, rows) => Buffer.from([header, ...rows].join("\n"));
const upTo = (count) => Array.from({ length: count }, (_, n) => n);

export function measureResponses(dataDir) {
  const work = async ({ call, watch, peakBytes }) => {
    const questions = upTo(200).map((n) => `Question ${n}?,one ${n},two ${n},three ${n},four ${n},A`);
    for (const slug of ["marked", "not-marked"]) {
      await call("/banks", { slug });
      await call(`/banks/${slug}/imports`, csv("question,a,b,c,d,answer", questions));
      await issueFrom(call, slug);
    }
    const { data: papers } = await call("/banks/marked/questionnaires", { size: SIZE, count: PAPERS });
    const header = ["code", ...upTo(SIZE).map((n) => n + 1)].join();
    const rows = papers.map(({ code }, row) => [code, ...upTo(SIZE).map((n) => "ABCD"[(row + n * n) % 4])].join());
    const tooMany = upTo(Math.ceil(38e6 / (rows[0].length + 1))).map((n) => rows[n % PAPERS]);
    const isComplete = (result) => assert.equal(result.added, PAPERS, result.detail);
    for (const [name, query, file, check] of [
      ["10,000 responses, dry run", "?dryRun=true", csv(header, rows), isComplete],
      ["10,000 responses", "", csv(header, rows), isComplete],
      [
        "A sheet of 38 MB",
        "",
        csv(header, tooMany),
        ({ detail }) => assert.match(detail, /more than 10,000 responses/),
      ],
    ]) {
      const start = performance.now();
      const request = call(`/banks/marked/responses${query}`, file);
      const [same, other] = await Promise.all(
        ["marked", "not-marked"].map((slug) => watch(request, () => issueFrom(call, slug))),
      );
      check(same.result);
      report(
        name,
        `${duration(performance.now() - start)}; ${Math.round(peakBytes() / 1e6)} MB; issuing waited ${duration(same.longestWait)} in this bank, ${duration(other.longestWait)} in another`,
        "0.5 s",
        Math.max(same.longestWait, other.longestWait) < 500,
      );
    }
  };
  return withServer(dataDir, work, ["--max-old-space-size=512"]);
}
