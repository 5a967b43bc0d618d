import { readFileSync } from "node:fs";
import { useDatabase } from "../support/database.js";
import { launch, startServer } from "../support/process.js";
import { interfaceFacts, lostFacts, newRequirements } from "./support/interface-facts.js";
import { listReleases, PROJECT_FOLDER } from "./support/releases.js";

const env = { DATABASE_URL: useDatabase().url };
const run = (args, more) => launch(args, { env: { ...env, ...more } }).ended;
let server;

beforeAll(async () => void (server = await startServer(env)));
afterAll(() => server?.stop());

describe.each(listReleases())("the interface of release $name", ({ files }) => {
  const released = readFileSync(files.interface, "utf8").trimEnd().split("\n");
  let current;

  beforeAll(async () => {
    const isNamed = (schema) => released.includes(`${schema} is a schema`);
    current = await interfaceFacts({ root: PROJECT_FOLDER, url: server.url, run }, isNamed);
  });

  test("every operation, field, command, flag, page, setting and export is still there", () => {
    expect(lostFacts(released, current)).toEqual([]);
  });

  test("no request or command requires more than it did", () => {
    expect(newRequirements(released, current)).toEqual([]);
  });
});
