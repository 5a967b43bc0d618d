// 200 papers of 35 questions with figures as one PDF, beside printing each by itself.
import { getBank } from "../dist/banks/banks.js";
import { putImage } from "../dist/banks/images.js";
import { importIntoSlug } from "../dist/editing/import-file.js";
import { importOptionsSchema } from "../dist/banks/import/options.js";
import { issue } from "../dist/issuing/issue.js";
import { exportPapers, paperOptionsSchema } from "../dist/printing/export.js";
import { selectPapers, selectPapersAt } from "../dist/ledger/select-papers.js";
import { readSettings } from "../dist/settings.js";
import { withScratchDatabase } from "./database.js";
import { duration, report, timed, times } from "./measure.js";

const FIGURE =
  '<svg xmlns="http://www.w3.org/2000/svg" width="500" height="220"><path d="M20 20h460v180H20zM250 20v180" fill="none" stroke="#000"/></svg>';
const SINGLES = 5;

export const run = () =>
  withScratchDatabase(async (db) => {
    const words = (count, n) => `${"transmitter ".repeat(count)}${n}`;
    const rows = Array.from({ length: 409 }, (_, n) =>
      [words(7, n), ...[1, 2, 3, 4].map((choice) => words(3, choice)), "A", n % 34 === 0 ? "f.svg" : ""].join(),
    );
    const imported = await importIntoSlug(
      db,
      "b",
      Buffer.from(["question,a,b,c,d,answer,image", ...rows].join("\n")),
      importOptionsSchema.parse({}),
      { actor: "bench" },
    );
    await putImage(db, imported.bank, "f.svg", Buffer.from(FIGURE));
    const bank = await getBank(db, "b");
    await issue(db, bank, { size: 35, count: 200 }, { actor: "bench" });
    const papers = await selectPapers(db, bank, {});
    const print = (some) =>
      exportPapers(db, bank, some, paperOptionsSchema.parse({ format: "pdf" }), readSettings(process.env));

    const together = await timed(() => print(papers));
    const alone = await timed(async () => {
      for (const { position } of papers.papers.slice(0, SINGLES))
        await print(await selectPapersAt(db, bank, [position]));
    });
    report(
      "200 papers as one PDF",
      `${duration(together)}, ${times((alone * 200) / SINGLES / together)} one at a time`,
      "60 s",
      together < 60_000,
    );
  });
