import { once } from "node:events";
import { commandLine, launch } from "../support/process.js";

const { run } = commandLine({ env: {} });

test.each([
  ["count combinations -n 52 -k 5", "2598960\n"],
  ["at permutations -n 4 --order johnson 3", "3,0,1,2\n"],
  ["index-of combinations --items 7,4,8,1,5 -k 3 4,1,5", "8\n"],
  ["index-of ranges --radixes 100000000000000000000,10 99999999999999999999 3", "999999999999999999993\n"],
  ["list ranges --radixes 2,3,2 --start 4 --end 6 --json", "[0,2,0]\n[0,2,1]\n"],
])("quizmint sequence %s", async (args, stdout) => {
  expect(await run("sequence", ...args.split(" "))).toEqual({ status: 0, stdout, stderr: "" });
});

test("an endless list stops quietly when its reader does", async () => {
  const { child, ended } = launch(["sequence", "list", "permutations", "-n", "30"], { env: {} });
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 0, stderr: "" });
});
