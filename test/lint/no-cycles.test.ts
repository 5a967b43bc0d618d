import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Linter } from "eslint";
import { noCycles } from "../../scripts/lint/no-cycles.js";
import { makeFolder } from "../support/process.js";

function lint(files) {
  const root = makeFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  const config = {
    files: ["**/*.ts"],
    plugins: { own: { rules: { noCycles } } },
    rules: { "own/noCycles": ["error", { root }] },
  };
  const [[name, text]] = Object.entries(files);
  return new Linter({ cwd: root }).verify(text, config, join(root, name)).map(({ message }) => message);
}

test("a cycle of files is refused, even if one of its imports is only of a type", () => {
  const files = {
    "x/a.ts": 'import "./b.js";',
    "x/b.ts": 'import "./c.js";',
    "x/c.ts": 'import type {} from "./a.js";',
  };
  expect(lint(files)).toEqual(["This import closes a cycle: x/a → x/b → x/c → x/a."]);
});

test("a cycle of folders is refused, although no files form one", () => {
  const files = { "x/a.ts": 'import "../y/b.js";', "x/d.ts": "", "y/b.ts": "", "y/c.ts": 'import("../x/d.js");' };
  expect(lint(files)).toEqual(["This import closes a cycle: x/ → y/ → x/."]);
});

test("a subfolder may stand between two files of its parent", () => {
  expect(lint({ "a.ts": 'import "./x/b.js";', "x/b.ts": 'import "../c.js";', "c.ts": "" })).toEqual([]);
});
