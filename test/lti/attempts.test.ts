import { sendDueGrades } from "../../src/lti/grades.js";
import { numberedCsv } from "../support/banks.js";
import { useLti } from "../support/lti.js";
import { INSTRUCTOR, LEARNER, LTI, startPlatform } from "../support/platform.js";
import { upTo } from "../support/random.js";

const rig = useLti();
const { api, db, send } = rig;
const inSeconds = (seconds) => new Date(Date.now() + 1000 * seconds);
const issued = async () => (await api.get(`/banks/${rig.bank}`)).body.issuedCount;
const candidatesInLedger = async () =>
  (await api.get(`/banks/${rig.bank}/questionnaires`)).body.data
    .map(({ candidate, candidateId, candidateEmail }) => [candidate, candidateId, candidateEmail].join("|"))
    .sort();
const received = () =>
  rig.lms.scores.map(({ userId, scoreGiven, scoreMaximum }) => `${userId} ${scoreGiven}/${scoreMaximum}`);

test("launches at once give a student one paper, which holds no key, index or id", async () => {
  const pages = await Promise.all(["ann", "ann", "ann", "bob", "ann"].map(rig.open));
  expect([new Set(pages.map(({ code }) => code)).size, await issued()]).toEqual([2, 2]);
  const { index } = (await api.get(`/questionnaires/${pages[0].code}`)).body;
  expect(pages[0].html).not.toMatch(
    new RegExp(`correct|class="right"| checked|\\b${index}\\b|>q\\d<|${pages[3].code}`),
  );
});

test("the student's page states the exam's scoring rule once", async () => {
  await api.patch(`/banks/${rig.bank}/exams/quiz`, { scoring: { wrong: 0.5 } });
  expect((await rig.open("ann")).html.match(/A wrong answer costs 50%/g)).toHaveLength(1);
});

test("a retake follows the exam's rule, ends at the limit, and the best paper counts", async () => {
  const first = await rig.answer("ann", 3);
  await send(first.path, first.form.slice(0, 1));
  await Promise.all([1, 2].map(() => send(first.path, { form: "again", about: "1" })));
  const second = await rig.answer("ann", 1);
  expect(new Set([...first.questions, ...second.questions].map(({ id }) => id)).size).toBe(8);
  await send(first.path, { form: "again", about: "2" });
  await sendDueGrades(db);
  expect([await issued(), received()]).toEqual([2, ["ann 3/4"]]);
});

test("a retake can be the same paper, and a void paper is replaced", async () => {
  await api.patch(`/banks/${rig.bank}/exams/quiz`, { retakes: "same" });
  const { path, code } = await rig.answer("ann", 1);
  await send(path, { form: "again", about: "1" });
  expect((await rig.answer("ann", 4)).code).toBe(code);
  await sendDueGrades(db);
  await api.post(`/questionnaires/${code}/void`, {});
  await sendDueGrades(db);
  expect(received()).toEqual(["ann 4/4", "ann undefined/undefined"]);
  expect((await rig.open("ann")).code).not.toBe(code);
});

test("a withdrawn response clears the grade and opens the attempt again", async () => {
  const { code } = await rig.answer("ann", 1);
  await sendDueGrades(db);
  await api.send("DELETE", `/questionnaires/${code}/responses`);
  await sendDueGrades(db);
  expect((await rig.answer("ann", 4)).code).toBe(code);
  await sendDueGrades(db);
  expect(received()).toEqual(["ann 1/4", "ann undefined/undefined", "ann 4/4"]);
});

test("when the exam cannot issue, the student is told plainly and the instructor why", async () => {
  await api.patch(`/banks/${rig.bank}/exams/quiz`, { maxOverlap: 0 });
  const [, , third] = [await rig.open("ann"), await rig.open("bob"), await rig.open("cy")];
  expect(third.html).toContain("Please tell your instructor");
  expect(third.html).not.toContain("Overlap");
  expect((await rig.open("teacher")).html).toContain("leave room for no more papers");
});

test("a grade outlasts an outage with backoff, and its failure is shown", async () => {
  rig.lms.overrides["/items/7/scores"] = ({ response }) => void (response.statusCode = 503);
  await rig.answer("ann", 2);
  const tries = [];
  for (const seconds of [0, 4, 6, 14, 17]) {
    await sendDueGrades(db, inSeconds(seconds));
    tries.push(rig.lms.requests.filter((path) => path.endsWith("scores")).length);
  }
  expect(tries).toEqual([1, 1, 2, 2, 3]);
  expect((await rig.open("teacher")).html).toContain("answered 503");
  rig.lms.overrides = {};
  rig.lms.tokens.clear();
  await Promise.all([1, 2, 3].map(() => sendDueGrades(db, inSeconds(60))));
  expect(received()).toEqual(["ann 2/4"]);
  expect((await rig.open("teacher")).html).not.toContain("answered 503");
});

test("a grade that a dead process had taken is sent when its lease ends", async () => {
  await rig.answer("ann", 2);
  await db.student.updateMany({ where: { dueAt: { not: null } }, data: { leasedUntil: inSeconds(40) } });
  await sendDueGrades(db, inSeconds(30));
  expect(received()).toEqual([]);
  await sendDueGrades(db, inSeconds(50));
  expect(received()).toEqual(["ann 2/4"]);
});

test("each kind of re-mark is sent, one during a send too, and an edit that changes no mark is not", async () => {
  const { code, questions } = await rig.answer("ann", 3);
  const question = (place) => `/banks/${rig.bank}/questions/${questions[place].id}`;
  const { choices } = (await api.get(question(0))).body;
  rig.lms.overrides["/items/7/scores"] = async () => {
    rig.lms.overrides = {};
    await api.send("PUT", `/questionnaires/${code}/marks/${questions[3].id}`, { points: 0.5 });
  };
  await sendDueGrades(db);
  const steps = [
    () => undefined,
    () => api.patch(question(0), { tags: ["seen"] }),
    () => api.patch(question(0), { choices: choices.map(({ text }, place) => ({ text, correct: place === 1 })) }),
    () => api.post(`${question(1)}/drop`, {}),
    () => api.post(`${question(1)}/drop`, { dropped: null }),
    () => api.post(`/banks/${rig.bank}/responses?replace`, `code,answers\n${code},${questions[0].correct}---`),
  ];
  for (const step of steps) await Promise.resolve(step()).then(() => sendDueGrades(db));
  expect(received()).toEqual(["ann 3.5/4", "ann 2.5/4", "ann 1.5/3", "ann 2.5/4", "ann 0.5/4"]);
});

test("the roster's pages give each active student a paper in advance, once", async () => {
  const member = (id, roles = [LEARNER], status = "Active") => ({ user_id: id, name: "Same Name", roles, status });
  rig.lms.members = [
    member("teacher", [INSTRUCTOR]),
    member("ann"),
    member("gone", [LEARNER], "Inactive"),
    member("bob", ["Learner"]),
    member("cy"),
  ];
  const { path } = await rig.open("teacher");
  const { html } = await send(path, { form: "roster" });
  expect(html).toContain("The course has 3 students. Issued 3 papers.");
  expect((await send(path, { form: "roster" })).html).toContain("Issued 0 papers.");
  expect(html).toContain((await rig.open("cy")).code);
  expect(await candidatesInLedger()).toEqual(["Same Name|ann|", "Same Name|bob|", "Same Name|cy|"]);
});

test("a student's id is their student number, unless another student has it or the LMS has none", async () => {
  const lis = (id) => ({ [`${LTI}/claim/lis`]: { person_sourcedid: id } });
  const open = async (user, claims) => send((await rig.launch(user, claims)).to);
  await open("ann", { ...lis("007"), email: "ann@example.edu" });
  await open("bob", { ...lis("007"), email: "" });
  await open("4", lis("$Person.sourcedId"));
  rig.lms.members = [
    { user_id: "cy", name: "Cy", roles: [LEARNER], lis_person_sourcedid: "008", email: "c@example.edu" },
  ];
  await send((await rig.open("teacher")).path, { form: "roster" });
  expect(await candidatesInLedger()).toEqual([
    "Cy|008|c@example.edu",
    expect.stringMatching(/^Name of 4\|lti-[\w-]{16}\|$/),
    "Name of ann|007|ann@example.edu",
    "Name of bob|bob|",
  ]);
});

test("a student who was enrolled without an id gets it on their earlier papers too", async () => {
  await rig.answer("ann", 1);
  const where = { bankId: (await db.bank.findUnique({ where: { slug: rig.bank } })).id };
  for (const table of [db.student, db.questionnaire])
    await table.updateMany({ where, data: { candidate: "Ann (0123456789)", candidateId: null } });
  await rig.launch("ann", { [`${LTI}/claim/lis`]: { person_sourcedid: "007" } });
  expect(await candidatesInLedger()).toEqual(["Ann (0123456789)|007|"]);
});

test("no call leaves the platform's addresses, and none is endless", async () => {
  const other = await startPlatform();
  const { path } = await rig.open("teacher");
  const faults = {
    "registered addresses": ({ response }) => (
      response.setHeader("Link", `<${other.url}/members>; rel="next"`),
      { members: [] }
    ),
    "answered 302": ({ response }) => void response.writeHead(302, { Location: `${other.url}/members` }),
    "do not end": ({ response }) => (response.setHeader("Link", '</members>; rel="next"'), { members: [] }),
    "over 10 MB": () => "x".repeat(11e6),
  };
  for (const [cause, route] of Object.entries(faults)) {
    rig.lms.overrides["/members"] = route;
    expect((await send(path, { form: "roster" })).html).toContain(cause);
  }
  await rig.answer("ann", 1);
  await rig.launch("teacher", { [`${LTI}-ags/claim/endpoint`]: { lineitem: `${other.url}/items/7` } });
  await sendDueGrades(db);
  other.stop();
  expect([other.requests, (await send(path)).html.includes("registered addresses")]).toEqual([[], true]);
});

test("a large class is shown in pages, each student with their own mark", async () => {
  await api.createBank(`${rig.bank}-large`, numberedCsv(12));
  await api.post(`/banks/${rig.bank}-large/exams`, { slug: "quiz", sections: [{ pick: 4 }] });
  await api.patch(`/platforms/${rig.platformId}`, { banks: [`${rig.bank}-large`] });
  rig.lms.item.custom.bank = `${rig.bank}-large`;
  const members = upTo(200).map((n) => ({ user_id: `s${n}`, name: `A ${n}`, roles: [LEARNER] }));
  rig.lms.overrides["/members"] = () => ({ members });
  const { path } = await rig.open("teacher");
  expect((await send(path, { form: "roster" })).html).toContain("Issued 200 papers.");
  const { code } = await rig.answer("zoe", 3);
  const [first, second] = [(await send(path)).html, (await send(`${path}?page=2`)).html];
  expect([first, second].map((html) => html.match(/\?paper=/g).length)).toEqual([200, 1]);
  expect([first, second].map((html) => html.includes(code) && html.includes("3 of 4 (75%)"))).toEqual([false, true]);
});
