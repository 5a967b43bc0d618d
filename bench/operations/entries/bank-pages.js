// The pages of banks, questions and exams.
import { entry, reading } from "../entry.js";
import { prepareImport, putImage, putPassage } from "./banks.js";

const PAGE = "/banks/:bank";
const ofBank = (path, work, query = "") =>
  reading(`${PAGE}${path}`, work, ({ exam }) => exam().then(() => `/banks/main${path}${query}`));

async function upload(fixtures) {
  const { bank, file } = await prepareImport(fixtures);
  const fields = { form: "upload", file: new File([file], "bank.json") };
  return { bank, path: (await fixtures.browser.post(`/banks/${bank}/settings`, fields)).to };
}

export const entries = [
  reading("/", "items", ({ lists }) => lists().then(() => "/")),
  reading("/template", "", "/template"),
  entry("/imports/:token", "questions", ({ browser }, { path }) => browser.download(path), upload),
  entry(
    "/imports/:token confirm",
    "questions",
    ({ browser }, { path }) => browser.post(path, { form: "confirm" }),
    upload,
  ),
  ofBank("", "questions answers"),
  ofBank("/settings", "questions"),
  ofBank("/export", "questions", "?format=xlsx"),
  reading(`${PAGE}/images/:name`, "imageBytes", (fixtures) =>
    putImage(fixtures).then(() => "/banks/main/images/large.png"),
  ),
  ofBank("/questions", "questions"),
  ofBank("/questions/+similar", "questions"),
  ofBank("/questions/+new", ""),
  reading(`${PAGE}/questions/:id`, "answers", ({ responses }) =>
    responses().then(() => "/banks/main/questions/choice"),
  ),
  reading(`${PAGE}/passages`, "", (fixtures) => putPassage(fixtures).then(() => "/banks/main/passages")),
  reading(`${PAGE}/passages/:id`, "questions", (fixtures) =>
    putPassage(fixtures).then(() => "/banks/main/passages/story"),
  ),
  ofBank("/exams/+new", "questions"),
  reading(`${PAGE}/exams`, "items", ({ lists }) => lists().then(() => "/banks/main/exams")),
  reading(`${PAGE}/exams/:exam`, "answers", ({ exam }) => exam().then(() => "/banks/main/exams/main")),
  ofBank("/ledger", "papers"),
  ofBank("/ledger.csv", "answers", "?exam=main"),
  ofBank("/ledger/earlier-papers", "items"),
];
