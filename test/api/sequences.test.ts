import { useDatabase } from "../support/database.js";
import { clientOf, useServer } from "../support/http.js";

const api = clientOf(useServer(useDatabase().db));
const ask = async (what, body) => (await api.post(`/sequences/${what}`, body)).body;

test("counts, ranks and unranks, with big numbers as text", async () => {
  expect(await ask("count", { kind: "permutations", n: 25 })).toEqual({ count: "15511210043330985984000000" });
  expect(await ask("index-of", { kind: "combinations", items: [7, 4, 8, 1, 5], k: 3, element: [4, 1, 5] })).toEqual({
    index: "8",
  });
  const range = { kind: "ranges", radixes: ["100000000000000000000", 10] };
  expect(await ask("at", { ...range, index: "999999999999999999993" })).toEqual({
    element: ["99999999999999999999", 3],
  });
  expect(await ask("index-of", { ...range, element: ["99999999999999999999", 3] })).toEqual({
    index: "999999999999999999993",
  });
});

test("streams a stretch of a list", async () => {
  const request = { kind: "partial-permutations", n: 4, k: 2, order: "by-combination" };
  expect(String(await ask("list", { ...request, start: 1, end: "4" }))).toBe("[1,0]\n[0,2]\n[2,0]\n");
  expect(String(await ask("list", { kind: "permutations", n: 8 })).split("\n")).toHaveLength(40_321);
});

test.each([
  ["at", { kind: "combinations", n: 5, k: 3, index: 10 }, 400, "from 0 to 9, got 10"],
  ["list", { kind: "permutations", n: 3, end: 7 }, 400, "from 0 to 6, got 7"],
  ["count", { kind: "combinations", n: 5 }, 400, "give n or items, and k. You gave n."],
  ["count", { kind: "permutations", n: 5, k: 2 }, 400, "You gave n, k."],
  ["count", { kind: "combinations", n: 5, k: 2, order: "johnson" }, 400, "one of lexicographic, colexicographic"],
  ["count", { kind: "combinations", n: 1e9, k: 2 }, 400, "n must be at most 1,000,000"],
  ["at", { kind: "permutations", n: 3, index: "9".repeat(10_001) }, 400, "at most 10,000 characters"],
  ["count", { kind: "permutations", n: 1001 }, 422, "at most 1,000 items"],
  ["count", { kind: "ranges", radixes: ["9".repeat(10_001)] }, 422, "10,000 digits"],
  ["list", { kind: "permutations", n: 20 }, 422, "may list 50,000"],
])("refusal %#, of %s", async (what, body, status, detail) => {
  expect(await ask(what, body)).toMatchObject({ status, detail: expect.stringContaining(detail) });
});
