// The pages that an LMS opens. The class has one student for each of the size's `papers`.
import assert from "node:assert/strict";
import { entry, reading } from "../entry.js";
import { startLms } from "../lms.js";

async function registerLms(fixtures) {
  const { makeExam, size } = fixtures;
  await makeExam("class", [{ pick: size.paperSize }]);
  await makeExam("student", [{ pick: size.longPaper }]);
  const lms = await startLms(fixtures);
  await lms.register();
  return lms;
}

const openAs = (role, exam) => async (fixtures) => (await registerLms(fixtures)).launch(role, exam);

async function issueForRoster({ browser }, path) {
  assert.match((await browser.postWithoutToken(path, { form: "roster" })).html, /Issued [\d,]+ papers/);
  return path;
}

const classPages = new WeakMap();
function openClass(fixtures) {
  const open = async () => issueForRoster(fixtures, await openAs("Instructor", "class")(fixtures));
  return classPages.get(fixtures) ?? classPages.set(fixtures, open()).get(fixtures);
}

async function submit({ browser, size }, path) {
  const answers = Array.from({ length: size.longPaper }, (_, place) => [
    ["place", place],
    [`q${place}`, "A"],
  ]);
  await browser.download(path);
  await browser.postWithoutToken(path, [["attempt", 1], ...answers.flat()]);
  assert.doesNotMatch((await browser.get(path)).html, /name="attempt"/);
}

export const entries = [
  reading("/lti/jwks", "", "/lti/jwks"),
  entry("/lti/register/:token", "", (_, lms) => lms.register(), startLms),
  entry("/lti/login", "", (_, lms) => lms.logIn(), registerLms),
  entry("/lti/launch", "", (_, lms) => lms.launch("Learner", "student"), registerLms),
  reading("/lti/linking/:token", "items", (fixtures) => fixtures.lists().then(() => openAs("Instructor")(fixtures))),
  entry("/lti/student/:token", "longPaper questions", submit, openAs("Learner", "student")),
  entry(
    "/lti/instructor/:token roster",
    "answers",
    (fixtures, path) => classPages.set(fixtures, issueForRoster(fixtures, path)).get(fixtures),
    openAs("Instructor", "class"),
  ),
  reading("/lti/instructor/:token", "answers", openClass),
];
