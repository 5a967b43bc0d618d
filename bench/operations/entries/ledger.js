// Checking, registering, listing and moving issued sets.
import { randomInt } from "node:crypto";
import { parse } from "csv-parse/sync";
import { drawCode } from "../../../dist/assembly/code.js";
import { csvRows } from "../../../dist/formats/csv/write.js";
import { checksumOfRow } from "../../../dist/ledger/checksums.js";
import { entry, newName, reading } from "../entry.js";
import { makeBankFile, toPaperText } from "../generate.js";

const ofExam = (name, work, path) => reading(name, work, ({ exam }) => exam().then(() => path));
const withNewSet = (name, run) =>
  entry(name, "answers questions", run, async ({ exam, newSet }) => {
    await exam();
    const questions = await newSet();
    return { questionIds: questions.map(({ id }) => id), text: toPaperText(questions) };
  });

/** Gives a ledger's papers the codes of a bank on another server, since only such papers can be imported. */
function withForeignCodes(ledger) {
  const bankId = randomInt(2 ** 20, 2 ** 25);
  const [header, ...rows] = parse(ledger, { bom: true });
  const codes = new Set();
  while (codes.size < rows.length) codes.add(drawCode(bankId, () => randomInt(2 ** 32)));
  const changed = Array.from(codes, (code, n) => {
    const paper = { ...Object.fromEntries(header.map((name, column) => [name, rows[n][column]])), code };
    return Object.values({ ...paper, checksum: checksumOfRow(paper, paper.questionHashes.split(" ")) });
  });
  return Buffer.from(csvRows([header, ...changed]));
}

/** Two banks of the same questions. One has issued ten times the size's `papers`, which is the limit of a ledger's file. */
async function prepareMove({ api, makeBank, size }) {
  const file = makeBankFile(500);
  const [from, bank] = [await makeBank(newName("from"), file), await makeBank(newName("to"), file)];
  for (let batch = 0; batch < 10; batch++)
    await api.download(`/banks/${from}/questionnaires`, { size: 8, count: size.papers });
  return { from, bank };
}

async function prepareLedgerFile(fixtures) {
  const { from, bank } = await prepareMove(fixtures);
  return { bank, ledger: withForeignCodes(await fixtures.api.bytes(`/banks/${from}/questionnaires.csv`)) };
}

export const entries = [
  withNewSet("checkQuestions", ({ api }, { questionIds }) =>
    api.download("/banks/main/checks", { questionIds, closest: 1000 }),
  ),
  reading("checkIndex", "answers", async ({ exam }) => `/banks/main/sets/${(await exam()).index}?closest=1000`),
  withNewSet("registerPaper", ({ api }, { questionIds }) => api.post("/banks/main/registrations", { questionIds })),
  withNewSet("checkText", ({ api }, { text }) => api.post("/checks", { text })),
  entry(
    "checkDocument",
    "answers questions",
    ({ api }, html) => api.post("/document-checks?filename=paper.html", html),
    async ({ api, paper }) => api.bytes(`/questionnaires/${(await paper()).code}/export?format=html`),
  ),
  withNewSet("registerDocument", ({ api }, { text }) =>
    api.post("/banks/main/document-registrations?filename=paper.txt", Buffer.from(text)),
  ),
  entry(
    "importLedger",
    "papers",
    ({ api }, { bank, ledger }) => api.post(`/banks/${bank}/ledger-imports?filename=ledger.csv`, ledger),
    prepareLedgerFile,
  ),
  entry(
    "takeOverLedger",
    "papers",
    ({ api }, { bank, from }) => api.post(`/banks/${bank}/takeovers`, { from }),
    prepareMove,
  ),
  ofExam("listQuestionnaires", "answers", "/banks/main/questionnaires?exam=main&limit=1000"),
  ofExam("exportLedger", "answers", "/banks/main/questionnaires.csv?exam=main"),
  entry(
    "eraseCandidate",
    "papers",
    ({ api }, candidate) => api.post("/banks/main/erasures", { candidate }),
    async ({ api, responses }) => {
      await responses();
      const { data } = await api.post("/banks/main/questionnaires", { size: 5, candidates: [newName("Candidate")] });
      return data[0].candidate;
    },
  ),
];
