import { expect } from "@playwright/test";
import { numberedCsv } from "../support/banks.js";
import { clientOf } from "../support/http.js";
import { download, follow, inspect, press, sees, setUpAdmin, test, upload } from "./support.js";

test("a second copy of a file is offered its first bank, or takes over its ledger", async ({ page, server }) => {
  const api = clientOf(server);
  await setUpAdmin(page, server);
  await upload(page, "unit.csv", numberedCsv(5));
  await press(page, "Import 5 questions");
  await api.post("/banks/unit/questionnaires", { size: 3, count: 7 });
  await follow(page, "Ledger");
  const ledger = await download(page, "Export CSV");

  await page.goto(server.url);
  await upload(page, "unit (1).csv", numberedCsv(6));
  await sees(page, "Unit has 5 questions of this file, and has issued 7 papers.");
  await inspect(page, "import-other-bank");
  await press(page, "Use the bank Unit");
  await sees(page, "Import 1 question");
  await page.goBack();
  await press(page, "Import 6 questions into a new bank");
  await sees(page, "Took over 7 sets");
  expect((await api.get("/banks/unit-1/capacity?size=3")).body.remaining).toBe("13");

  await page.goto(`${server.url}/banks/unit/ledger`);
  await follow(page, "Add earlier papers");
  await inspect(page, "earlier-papers");
  await upload(page, "ledger.csv", ledger);
  await press(page, "Import the papers");
  await sees(page, "already had 7");
});
