import { wordForCli } from "../src/cli/wording.js";
import { QuizmintError } from "../src/errors.js";
import { phrase, setOption } from "../src/messages.js";
import { wordForPage } from "../src/web/wording.js";

test("each way in words a remedy, a field and a time for itself", () => {
  const remedy = setOption("onConflict", { goal: "To take the file's", value: "replace" });
  const error = new QuizmintError(
    "invalid-file",
    phrase`At ${{ time: "2026-05-31T09:00:00.000Z" }}, ${{ field: "maxOverlap" }} was ${0}.${remedy}`,
  );
  const start = "At 2026-05-31T09:00:00.000Z, maxOverlap was 0. To take the file's, set the option";
  expect(error.message).toBe(`${start} onConflict to replace.`);
  expect(wordForCli(error)).toBe(`${start} --on-conflict to replace.`);
  expect(wordForPage(error)).toBe("At 2026-05-31 09:00 UTC, the overlap limit was 0.");
});

test("a user's own text is never reworded", () => {
  const text = 'The question "Set the option replace to maxOverlap" is there twice.';
  const error = new QuizmintError("invalid-file", phrase`${text}`);
  expect([wordForCli(error), wordForPage(error), error.parts]).toEqual([text, text, undefined]);
});
