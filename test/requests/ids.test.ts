import { readPastedIds } from "../../src/banks/question-ids.js";
import { splitIds } from "../../src/requests/ids.js";
import { makeBank } from "../support/banks.js";
import { useDatabase } from "../support/database.js";

const { db } = useDatabase();

test.each(["a b c", "a,b,c", " a; b;c ", "a\tb\r\nc\n", "a, b;\nc"])("%j holds three ids", (text) => {
  expect(splitIds(text)).toEqual(["a", "b", "c"]);
});

test("a bank's own ids settle a paste that can be split in several ways", async () => {
  const ids = ["a", "b", "c", "unit 1", "unit 2", "x;1"];
  const bank = await makeBank(db, JSON.stringify(ids.map((id) => ({ id, type: "essay", text: `About ${id}` }))));
  expect(await bank.call(readPastedIds, "a b\nc")).toEqual(["a", "b", "c"]);
  expect(await bank.call(readPastedIds, "unit 1\nunit 2")).toEqual(["unit 1", "unit 2"]);
  expect(await bank.call(readPastedIds, "x;1, a")).toEqual(["x;1", "a"]);
  expect(await bank.call(readPastedIds, "a, unit 3")).toEqual(["a", "unit 3"]);
});
