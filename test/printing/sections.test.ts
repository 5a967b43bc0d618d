import { text } from "node:stream/consumers";
import { selectPapers } from "../../src/ledger/select-papers.js";
import { exportPapers, paperOptionsSchema } from "../../src/printing/export.js";
import { makeBank } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { upTo } from "../support/random.js";

const { db } = useDatabase();
const CSV = `id,topic,question,a,b,answer\n${upTo(24)
  .map((n) => `${"xyz"[n % 3]}${n},${"xyz"[n % 3]},Question ${n}?,yes,no,A`)
  .join("\n")}`;
const SECTIONS = [
  { title: "Last <i>", instructions: "No notes.", topic: "z", pick: 3 },
  { per: "topic", topic: ["x", "y"], pick: 2 },
];
const topicsOf = ({ questionIds }) => questionIds.map((id) => id[0]).join("");

test.each([{}, { balance: true, alwaysTogether: [["z5", "z2"]] }])(
  "with the rules %j, sections stand in order, are shuffled inside, and outlast edits",
  async (rules) => {
    const bank = await makeBank(db, CSV);
    await bank.exam("e", SECTIONS, rules);
    const papers = await bank.issue({ exam: "e", count: 40 });
    for (const paper of papers) expect(topicsOf(paper)).toMatch(/^zzz[xy]{4}$/);
    expect(new Set(papers.map(topicsOf)).size).toBeGreaterThan(2);

    const [{ code, questionIds }] = papers;
    await bank.revise(questionIds[0], { topic: "x" });
    await bank.revise(questionIds[3], { retired: true });
    expect((await bank.present(code)).sections).toEqual([
      { number: 1, title: "Last <i>", instructions: "No notes.", start: 0, count: 3 },
      { number: 2, start: 3, count: 4 },
    ]);
    const file = await bank.call(
      exportPapers,
      await bank.call(selectPapers, { code }),
      paperOptionsSchema.parse({}),
      {},
    );
    expect((await text(file.content)).match(/(?<=<h2[^<>]*>)[^<]+|No notes\.|(?<=class="number">)\d/g).join()).toBe(
      "Last &lt;i>,No notes.,1,2,3,Section 2,4,5,6,7",
    );
  },
);

test("titles alone neither show nor order the sections", async () => {
  const bank = await makeBank(db, CSV);
  await bank.exam("e", [{ ...SECTIONS[0], instructions: undefined }, SECTIONS[1]]);
  const papers = await bank.issue({ exam: "e", count: 30 });
  expect(papers.some((paper) => !topicsOf(paper).startsWith("zzz"))).toBe(true);
  expect(await bank.present(papers[0].code)).not.toHaveProperty("sections");
});
