import { randomUUID } from "node:crypto";
import { createRequire } from "node:module";
import { expect, test as base } from "@playwright/test";
import { query } from "../support/database.js";
import { ADMIN_KEY } from "../support/http.js";
import { startServer } from "../support/process.js";

const { source: AXE } = createRequire(import.meta.url)("axe-core");
export const PASSWORD = "a long password";

/** Each test has a server and a database of its own. It fails on any script error, dialog, or request to elsewhere. */
export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async server({}, use) {
    const name = `quizmint_test_${randomUUID().slice(0, 8)}`;
    await query(process.env.TEST_SERVER_URL, `CREATE DATABASE ${name} TEMPLATE ${process.env.TEST_TEMPLATE}`);
    const DATABASE_URL = Object.assign(new URL(process.env.TEST_SERVER_URL), { pathname: name }).href;
    const env = { DATABASE_URL, QUIZMINT_ADMIN_KEY: ADMIN_KEY, QUIZMINT_BROWSER: process.env.QUIZMINT_BROWSER };
    const server = await startServer(env);
    await use({ ...server, env });
    const { stderr } = await server.stop();
    await query(process.env.TEST_SERVER_URL, `DROP DATABASE ${name} WITH (FORCE)`);
    expect(stderr).not.toContain("a request failed");
  },
  async page({ page }, use) {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => (faults.push(`dialog: ${dialog.message()}`), dialog.dismiss()));
    page.on("console", (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()));
    page.on(
      "request",
      (request) => /^(data:|http:\/\/(127\.0\.0\.1|localhost):)/.test(request.url()) || faults.push(request.url()),
    );
    await use(page);
    expect(faults).toEqual([]);
  },
});

/** A click returns before the page that it leads to has run its script. */
async function click(pageOrFrame, role, name) {
  const target = pageOrFrame.getByRole(role, { name }).first();
  await target.click();
  await target.page().waitForLoadState();
}

export const press = (page, name) => click(page, "button", name);
export const follow = (page, name) => click(page, "link", name);
export const field = (page, label) => page.getByLabel(label, { exact: true });
export const sees = (page, text) => expect(page.locator("main")).toContainText(text);

export async function fill(page, values) {
  for (const [label, value] of Object.entries(values)) await field(page, label).fill(String(value));
}

export async function upload(page, name, content) {
  await page.waitForLoadState();
  await page
    .locator("input[type=file]")
    .first()
    .setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
}

export async function download(page, name) {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.locator("button, a").filter({ hasText: name }).first().click(),
  ]);
  return Buffer.concat(await (await file.createReadStream()).toArray());
}

export async function setUpAdmin(page, server) {
  await page.goto(/http\S+setup\S+/.exec(server.output.stdout)[0]);
  await fill(page, { Name: "admin", Password: PASSWORD });
  await press(page, "Create the admin");
  await expect(page).toHaveURL(`${server.url}/`);
}

/** A page must have no serious finding of axe, and must fit a phone. SCREENSHOTS names a folder for pictures of it. */
export async function inspect(page, name) {
  await page.waitForLoadState();
  const shoot = (suffix) =>
    process.env.SCREENSHOTS &&
    page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}${suffix}.png`, fullPage: true });
  await shoot("");
  await page.evaluate(AXE);
  const { violations } = await page.evaluate(
    "axe.run({ preload: false, iframes: false, resultTypes: ['violations'] })",
  );
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect.soft(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${name}: ${id} ${html}`))).toEqual([]);

  const usual = page.viewportSize();
  await page.setViewportSize({ width: 360, height: 740 });
  await shoot("-phone");
  expect
    .soft(await page.evaluate(() => document.documentElement.scrollWidth), `the width of ${name}`)
    .toBeLessThanOrEqual(360);
  await page.setViewportSize(usual);
}
