import { expect } from "@playwright/test";
import { numberedCsv } from "../support/banks.js";
import { clientOf } from "../support/http.js";
import { field, inspect, press, sees, setUpAdmin, test, upload } from "./support.js";

const CLASS = `Student,ID,SIS User ID,SIS Login ID,Section,Quiz 1 (101)
    Points Possible,,,,,10.00
"A, Student",11,01001,a,Group 1,8.00
"A, Student",12,01002,b,Group 1,7.00
"Student, Test",13,,0f3c,Group 1,
Signed by me,,,,,`;

test("an author checks a class list before its papers are issued", async ({ page, server }) => {
  await setUpAdmin(page, server);
  const api = clientOf(server);
  await api.post("/banks", { slug: "b" });
  await api.post("/banks/b/imports?filename=bank.csv", numberedCsv(9));
  const issued = async () => (await api.get("/banks/b/questionnaires")).body.data.map(({ candidateId }) => candidateId);
  await page.goto(`${server.url}/banks/b`);
  await upload(page, "class.csv", CLASS);
  await inspect(page, "class-list-form");
  await press(page, "Issue papers");
  await sees(page, "It is a test student.");
  await page.getByText("Choose the columns").click();
  await inspect(page, "class-list");
  await field(page, "Column 2 holds").selectOption("skip");
  await field(page, "Column 3 holds").selectOption("id");
  await press(page, "Use these columns");
  await press(page, "Issue 3 papers");
  expect(await issued()).toEqual([]);

  await page.getByLabel("I have checked the candidates").check();
  await press(page, "Issue 3 papers");
  await sees(page, "Issued 3 papers");
  expect(new Set(await issued())).toEqual(new Set(["01001", "01002", null]));
});
