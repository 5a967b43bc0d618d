import { expect } from "@playwright/test";
import { clientOf } from "../support/http.js";
import { download, field, fill, follow, inspect, PASSWORD, press, sees, setUpAdmin, test, upload } from "./support.js";

test("an admin checks, registers and voids, and manages users and keys", async ({ page, server }) => {
  const api = clientOf(server);
  const link = /http\S+setup\S+/.exec(server.output.stdout)[0];
  await page.goto(link);
  await inspect(page, "setup");
  await setUpAdmin(page, server);
  await press(page, "Try the sample bank");
  await sees(page, "The sample bank has 60 questions");
  const [paper] = (
    await api.post("/banks/science/questionnaires", { size: 12, candidates: ["Seat 1", "Seat 2", "Seat 3"] })
  ).body.data;

  await follow(page, "Check");
  async function check(text, verdict) {
    await fill(page, { "Code, index or question ids": text });
    await Promise.all([page.waitForEvent("load"), press(page, "Check")]);
    await sees(page, verdict);
  }
  for (const text of [paper.code.toLowerCase(), paper.index, paper.questionIds.toReversed().join("\n")])
    await check(text, /IssuedThis set of 12[^]*Seat 1/);
  await inspect(page, "check-issued");
  await check("bio-01 nope", 'has no question "nope"');
  await check(paper.questionIds.slice(0, 9).join(" "), /Not issued[^]*9 of 9[^]*Seat 1/);
  await inspect(page, "check-unused");
  await page.getByText("Register it as a paper").click();
  await press(page, "Register it");
  await sees(page, "Registered as");
  await follow(page, "Check");
  await check(paper.code, "Issued");
  await page.getByText("Void this paper").click();
  await fill(page, { Reason: "Left on a bus" });
  await press(page, "Void it");
  await follow(page, "Ledger");
  await inspect(page, "ledger");
  await field(page, "State").selectOption("Void");
  await press(page, "Filter");
  await expect(page.locator("tbody tr")).toHaveCount(1);
  expect((await download(page, "Export CSV")).toString()).toContain("Left on a bus");

  await follow(page, "Admin");
  await fill(page, { Name: "Author", "First password": PASSWORD });
  await press(page, "Add the user");
  await inspect(page, "users");
  await follow(page, /^author$/);
  await inspect(page, "user");
  await follow(page, "API keys");
  await fill(page, { Name: "lms" });
  await press(page, "Create the key");
  const lms = clientOf(server, await page.locator(".secret").textContent());
  await inspect(page, "keys");
  await page.reload();
  await expect(page.locator(".secret")).toHaveCount(0);
  expect((await lms.get("/banks")).status).toBe(200);
  await press(page, "Revoke lms");
  await sees(page, "Revoked lms");
  expect((await lms.get("/banks")).status).toBe(401);

  await follow(page, "Banks");
  await inspect(page, "home");
  await follow(page, "Account");
  await inspect(page, "account");
  await press(page, "Sign out");
  await inspect(page, "sign-in");
  await page.goto(link);
  await sees(page, "This link has been used");
  await inspect(page, "failure");
});

test("papers can be issued with the keyboard alone", async ({ page, server }) => {
  async function tabTo(locator) {
    await locator.waitFor();
    for (let steps = 0; steps < 30 && !(await locator.evaluate((node) => node === document.activeElement)); steps++)
      await page.keyboard.press("Tab");
    await expect(locator).toBeFocused();
  }
  await setUpAdmin(page, server);
  await tabTo(page.getByRole("button", { name: "Try the sample bank" }));
  await page.keyboard.press("Enter");
  await tabTo(field(page, "Number of papers"));
  await page.keyboard.type("4\n");
  await sees(page, "Issued 4 papers");
  await tabTo(page.getByRole("button", { name: "Response sheet" }));
  const [file] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Space")]);
  expect(file.suggestedFilename()).toBe("science-responses.xlsx");

  await fill(page, { "Title on the paper": "Quiz" });
  const printing = download(page, "Download papers");
  await expect(page.locator("#busy")).toContainText("Preparing the file");
  await printing;
  await expect(page.locator("#busy")).toBeHidden();
});

test("markup in a question, a title or a name stays text", async ({ page, server }) => {
  const MARKUP = `"'></textarea></title><img src=x onerror=alert(1)><script>alert(2)</script>`;
  const api = clientOf(server);
  const choices = [{ text: MARKUP, correct: true }, { text: "b" }];
  const questions = [
    { id: MARKUP, text: MARKUP, topic: MARKUP, tags: [MARKUP], choices },
    {
      id: "rich",
      format: "html",
      text: `<b>Bold</b>${MARKUP}<a href="javascript:alert(3)">x</a>`,
      choices: [{ text: "a", correct: true }, { text: "b" }],
    },
    { id: "essay", type: "essay", text: MARKUP },
  ];
  async function isText(path?) {
    if (path) await page.goto(server.url + path);
    await sees(page, MARKUP);
    await expect(page.locator("[onerror], body script, [href^='javascript']")).toHaveCount(0);
  }
  await setUpAdmin(page, server);
  await upload(page, "b.json", JSON.stringify(questions));
  await isText();
  await press(page, "Import 3 questions");
  await sees(page, "Imported");
  await api.patch("/banks/b", { title: MARKUP });
  await api.post("/banks/b/exams", { slug: "e", title: MARKUP, instructions: MARKUP, sections: [{ pick: 3 }] });
  const [{ code, questionIds }] = (await api.post("/banks/b/questionnaires", { exam: "e", candidates: [MARKUP] })).body
    .data;
  await api.post(`/questionnaires/${code}/responses`, {
    answers: questionIds.map((id) => (id === "essay" ? MARKUP : "A")),
  });
  const inBank = [
    "",
    "/questions",
    `/questions/${encodeURIComponent(MARKUP)}`,
    "/questions/rich",
    "/exams",
    "/exams/e",
    "/exams/+new",
    `/batches/${code}`,
    "/ledger",
    "/marks",
    "/marks/essays",
    "/settings",
  ];
  for (const path of ["/", "/check", "/admin", `/questionnaires/${code}`, ...inBank.map((rest) => `/banks/b${rest}`)])
    await isText(path);
});
