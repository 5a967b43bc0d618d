// Responses, gradebooks, statistics and regrades. Each regrade is of a question that is on every paper.
import { TABLE_FORMATS } from "../../../dist/formats/rows/write.js";
import { entry, newName, reading } from "../entry.js";

const QUESTIONS = "/banks/main/questions";

const onPaper = (name, run) => entry(name, "longPaper", run, ({ answeredPaper }) => answeredPaper());
const onExam = (name, run) => entry(name, "answers", run, ({ responses }) => responses());
const ofExam = (name, path) => onExam(name, ({ api }) => api.download(path));

/** The choices of the shared question, with the key moved to the next one. */
async function moveKey({ api, responses }) {
  await responses();
  const { choices } = await api.get(`${QUESTIONS}/choice`);
  return { choices: choices.map((choice, place) => ({ ...choice, correct: choices.at(place - 1).correct })) };
}

async function moveKeyWithoutRegrade(fixtures) {
  const { api } = fixtures;
  await api.patch(`${QUESTIONS}/choice?remark=false`, await moveKey(fixtures));
  return (await api.get(`${QUESTIONS}/choice/versions`)).data.map(({ version }) => version);
}

export const entries = [
  entry(
    "recordResponse",
    "longPaper",
    ({ api }, { code, answers }) => api.post(`/questionnaires/${code}/responses`, { answers }),
    ({ paper }) => paper(),
  ),
  onPaper("getResult", ({ api }, { code }) => api.get(`/questionnaires/${code}/responses`)),
  onPaper("getMarkHistory", ({ api }, { code }) => api.get(`/questionnaires/${code}/mark-history`)),
  onPaper("withdrawResponse", ({ api }, { code }) => api.delete(`/questionnaires/${code}/responses`)),
  onPaper("markByHand", ({ api }, { code }) => api.put(`/questionnaires/${code}/marks/essay`, { points: 3 })),
  entry(
    "importResponses",
    "answers",
    ({ api }, sheet) => api.download("/banks/main/responses?filename=sheet.csv&replace=true", sheet),
    ({ makeSheet }) => makeSheet(),
  ),

  ...TABLE_FORMATS.map((format) =>
    ofExam(`exportGradebook ${format}`, `/banks/main/gradebook?exam=main&format=${format}`),
  ),
  ofExam("getStatistics", "/banks/main/statistics?exam=main"),
  ofExam("getReview", "/banks/main/review?exam=main"),
  onExam("adoptDifficulty", ({ api }) =>
    api.download("/banks/main/statistics/adopt?exam=main", { minResponses: 1, as: "number" }),
  ),

  reading("listQuestionVersions", "answers", ({ responses }) => responses().then(() => `${QUESTIONS}/choice/versions`)),
  entry(
    "reviseQuestion key",
    "answers",
    ({ api }, edit) => api.patch(`${QUESTIONS}/choice?remark=true`, edit),
    moveKey,
  ),
  entry(
    "regradeQuestion",
    "answers",
    ({ api }, versions) => api.post(`${QUESTIONS}/choice/regrades`, { versions }),
    moveKeyWithoutRegrade,
  ),
  onExam("acceptAnswer", ({ api }) => api.post(`${QUESTIONS}/typed/accepted-answers`, { answer: newName("answer") })),
  onExam("markAgain", ({ api }) => api.post("/banks/main/regrades?exam=main", {})),
  // A dry run does the same work, and leaves the exam as the other entries need it.
  onExam("dropQuestion", ({ api }) => api.post(`${QUESTIONS}/choice/drop`, { dropped: "remove", dryRun: true })),
  onExam("changeExam scoring", ({ api }) =>
    api.patch("/banks/main/exams/main?dryRun=true", { scoring: { wrong: 0.25 } }),
  ),
];
