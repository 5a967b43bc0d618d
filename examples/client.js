// QUIZMINT_URL=http://127.0.0.1:3000 QUIZMINT_KEY=qm_… node examples/client.js
import { readFile } from "node:fs/promises";
import { createClient, QuizmintApiError } from "quizmint/client";

const quizmint = createClient({ url: process.env.QUIZMINT_URL, key: process.env.QUIZMINT_KEY });
const bank = "science";

await quizmint.createBank({ body: { slug: bank } }).catch((error) => {
  if (!(error instanceof QuizmintApiError && error.code === "already-exists")) throw error;
});
await quizmint.importFile({ bank, body: await readFile(new URL("science.csv", import.meta.url)) });

// With a key of your own, running this again gives the same papers.
const order = { bank, body: { size: 3, candidates: ["seat 1", "seat 2"] } };
const { data: papers } = await quizmint.issueQuestionnaires(order, { idempotencyKey: "class-7b" });

const { code } = papers[0];
const { score, maxScore } = await quizmint.recordResponse({ code, body: { answers: ["B", "A", null], replace: true } });
console.log(`${code} scored ${score} of ${maxScore}`);

for await (const { candidate } of quizmint.all.listQuestionnaires({ bank })) console.log(candidate);
