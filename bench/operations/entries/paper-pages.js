// The pages of papers, checks and marks.
import { entry, reading } from "../entry.js";
import { listCandidates } from "../fixtures.js";
import { toPaperText } from "../generate.js";

const ofMarks = (path, query = "") =>
  reading(`/banks/:bank${path}`, "answers", ({ responses }) =>
    responses().then(() => `/banks/main${path}?exam=main${query}`),
  );
const ofPaper = (name, path) =>
  reading(name, "longPaper", async ({ answeredPaper }) => `/questionnaires/${(await answeredPaper()).code}${path}`);
const checking = (path, fieldsOf) =>
  entry(
    path,
    "answers questions",
    ({ browser }, fields) => browser.post(path, fields),
    async ({ exam, newSet }) => fieldsOf(await exam().then(newSet)),
  );

export const entries = [
  entry("/banks/:bank issue", "answers", async ({ browser, size }) => {
    const candidates = listCandidates(size.papers).join("\n");
    await browser.download((await browser.post("/banks/main", { form: "issue", size: size.paperSize, candidates })).to);
  }),
  entry("/banks/:bank/class-lists/:token", "papers", async ({ browser, size }) => {
    const candidates = listCandidates(size.papers).join("\n");
    await browser.download((await browser.post("/banks/main", { form: "issue", preview: "true", candidates })).to);
  }),
  reading("/banks/:bank/batches/:batch", "answers", async ({ exam }) => `/banks/main/batches/${(await exam()).code}`),
  ofMarks("/download", "&file=key-table.xlsx"),
  ofPaper("/questionnaires/:code", ""),
  ofPaper("/questionnaires/:code/images/:name", "/images/figure.png"),
  checking("/check", (questions) => ({ form: "check", bank: "main", set: questions.map(({ id }) => id).join(" ") })),
  checking("/check/text", (questions) => ({ form: "paste", text: toPaperText(questions) })),
  ofMarks("/marks"),
  entry(
    "/banks/:bank/marks upload",
    "answers",
    ({ browser }, sheet) =>
      browser.post("/banks/main/marks?exam=main", {
        form: "upload",
        replace: "on",
        file: new File([sheet], "sheet.csv"),
      }),
    ({ makeSheet }) => makeSheet(),
  ),
  ofMarks("/gradebook", "&format=xlsx"),
  ofMarks("/marks/gradebook", "&layout=moodle&outOf=100&attempt=best&negative=zero&skipIncomplete=true"),
  ofMarks("/marks/essays"),
  ofMarks("/marks/review"),
];
