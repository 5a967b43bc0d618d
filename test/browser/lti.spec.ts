import { once } from "node:events";
import { createServer, request as forward } from "node:http";
import { expect } from "@playwright/test";
import { example } from "../support/banks.js";
import { clientOf } from "../support/http.js";
import { LEARNER, startPlatform } from "../support/platform.js";
import { startServer } from "../support/process.js";
import { field, fill, follow, inspect, press, setUpAdmin, test } from "./support.js";

/** Hands requests to the processes in turn, and lets no cookie through. */
async function startProxy(servers) {
  let turn = 0;
  const proxy = createServer((request, response) => {
    const headers = { ...request.headers, cookie: "" };
    const onward = forward(
      servers[turn++ % servers.length].url + request.url,
      { method: request.method, headers },
      (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    request.pipe(onward.on("error", () => response.destroy()));
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${proxy.address().port}`, stop: () => (proxy.closeAllConnections(), proxy.close()) };
}

test("an exam goes from registration to the gradebook, in a frame, without cookies, over two processes", async ({
  page,
  server,
}) => {
  const [lms, second] = [await startPlatform(), await startServer(server.env)];
  const proxy = await startProxy([server, second]);
  const api = clientOf(server);
  await api.post("/banks", { slug: "science" });
  await api.post("/banks/science/imports", example("all-types.json"));
  await api.post("/banks/science/imports", example("science.csv"));
  const ids = JSON.parse(example("all-types.json").toString()).questions.map(({ id }) => id);
  await api.post("/banks/science/exams", {
    slug: "quiz",
    title: "Weekly quiz",
    showSections: true,
    sections: [{ title: "All types", pick: 8, ids }, { pick: 2 }],
  });

  await setUpAdmin(page, server);
  await follow(page, "Admin");
  await follow(page, "LMS platforms");
  await fill(page, { Name: "Campus", "Its address": lms.url });
  await field(page, "science").check();
  await press(page, "Get the registration URL");
  const invitation = (await page.locator(".secret").textContent()).replace(server.url, proxy.url);
  await inspect(page, "platforms");
  await page.goto(`${invitation}?openid_configuration=${lms.url}/configuration&registration_token=registering`);
  await page.goto(`${server.url}/admin/platforms/1`);
  await inspect(page, "platform");

  const tool = page.frameLocator("iframe");
  const enter = (user, hint = "link") => page.goto(`${lms.url}/course?user=${user}&hint=${hint}`);
  async function inspectTool(name) {
    await tool.locator("h1").waitFor();
    const tab = await page.context().newPage();
    await tab.goto(page.frame("tool").url());
    await inspect(tab, name);
    await tab.close();
  }
  await enter("teacher", "linking");
  await inspectTool("lti-linking");
  await fill(tool, { Attempts: 2 });
  await press(tool, "Add to the course");
  await expect(tool.locator("body")).toHaveText("Added");

  await enter("ann");
  const code = await tool.locator(".paper-code").textContent();
  const { questions } = (await api.get(`/questionnaires/${code}?answers=true`)).body;
  for (const [place, { type, correct }] of questions.entries()) {
    const question = tool.locator("#paper article").nth(place);
    for (const [part, answer] of [correct ?? "It evolves."].flat().entries()) {
      const name = type === "matching" || type === "fill-in-blanks" ? `q${place}.${part}` : `q${place}`;
      const box = question.locator(`[name="${name}"]:is([type=radio], [type=checkbox])[value="${answer}"]`);
      if (await box.count()) await box.check();
      else await question.locator(`[name="${name}"]`)[type === "matching" ? "selectOption" : "fill"](answer);
    }
  }
  await expect(tool.getByRole("status")).toHaveText("10 of 10 answered. Saved.");
  await enter("ann");
  await expect(tool.locator(".paper-code")).toHaveText(code);
  await inspectTool("lti-paper");
  await press(tool, "Submit my answers");
  await expect(tool.locator("main")).toContainText("yet to mark 1 essay");
  await inspectTool("lti-outcome");
  const points = questions.reduce((sum, question) => sum + question.points, 0);
  await expect
    .poll(() => lms.scores)
    .toMatchObject([{ userId: "ann", scoreGiven: points - 4, gradingProgress: "PendingManual" }]);

  lms.members = ["ann", "bob", "cy"].map((id) => ({ user_id: id, name: `Name of ${id}`, roles: [LEARNER] }));
  await enter("teacher");
  await press(tool, "Issue papers for the whole class");
  await expect(tool.locator("tbody tr")).toHaveCount(3);
  await inspectTool("lti-class");
  await follow(tool, code);
  await tool.getByLabel("Points of 4").fill("4");
  await press(tool, "Set the mark");
  await expect
    .poll(() => lms.scores[1])
    .toMatchObject({ scoreGiven: points, scoreMaximum: points, gradingProgress: "FullyGraded" });
  await inspectTool("lti-marking");

  await enter("bob");
  await press(tool, "Submit my answers");
  await expect(tool.getByRole("status")).toHaveText(/0 of 10 answered. Submit again/);

  await api.patch("/banks/science/exams/quiz", { language: "ar" });
  await enter("bob");
  await expect(tool.locator("html")).toHaveAttribute("dir", "rtl");
  await expect(tool.locator("h2")).toHaveText(["All types", "القسم 2"]);
  await tool.getByText("صواب").first().click();
  await expect(tool.getByRole("status")).toHaveText("تمت الإجابة عن 1 من 10. تم الحفظ.");
  await inspectTool("lti-paper-arabic");
  await Promise.all([second.stop(), proxy.stop(), lms.stop()]);
});
