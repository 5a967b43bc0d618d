import { createUser, makeSetupToken, newUserSchema } from "../../src/access/users.js";
import { pages } from "../../src/web/pages/index.js";
import { numberedCsv } from "../support/banks.js";
import { query, useDatabase } from "../support/database.js";
import { clientOf, useServer } from "../support/http.js";
import { commandLine } from "../support/process.js";
import { visitorOf } from "../support/visitor.js";

const PASSWORD = "a long password";
const { db, url } = useDatabase();
const server = useServer(db, { proxies: 1 });
const api = clientOf(server);

async function signedIn(name, fields = {}) {
  await createUser(db, newUserSchema.parse({ name, password: PASSWORD, role: "author", ...fields }));
  const visitor = visitorOf(server);
  expect((await visitor.signIn(name, PASSWORD)).to).toBe("/");
  return visitor;
}

test("the first admin needs the link, which works once", async () => {
  const token = await makeSetupToken(db);
  const create = (name, given = token) =>
    visitorOf(server).post(`/setup?token=${given}`, { form: "create", name, password: PASSWORD });
  expect((await create("guest", "guessed")).status).toBe(403);
  expect((await Promise.all([create("one"), create("two")])).map(({ status }) => status).sort()).toEqual([303, 403]);
  expect(await makeSetupToken(db)).toBeUndefined();
  expect(await query(url, "SELECT password_hash FROM users")).toEqual([
    { password_hash: expect.stringMatching(/^scrypt\$32768\$/) },
  ]);
});

test("every page needs a session, and an author reaches neither the admin's pages nor another's bank", async () => {
  await api.createBank("theirs", numberedCsv(5));
  await api.post("/banks/theirs/exams", { slug: "e", sections: [{ pick: 2 }] });
  const [{ code }] = (await api.post("/banks/theirs/questionnaires", { exam: "e" })).body.data;
  const values = { bank: "theirs", code, batch: code, exam: "e", id: "q0", name: "x", token: "x" };
  const [guest, author] = [visitorOf(server), await signedIn("outsider")];
  for (const { path, access, actions = {} } of pages.filter((page) => page.access !== "anyone")) {
    const target = path.replace(/:(\w+)/g, (_, name) => values[name]).replace("\\", "");
    expect((await guest.get(target)).to).toMatch(/^\/sign-in/);
    if (access !== "admin" && !/:bank|:code/.test(path)) continue;
    const answers = [
      await author.get(target),
      ...(await Promise.all(Object.keys(actions).map((form) => author.post(target, { form })))),
    ];
    for (const { status } of answers) expect([path, status]).toEqual([path, access === "admin" ? 403 : 404]);
  }
  expect((await author.get("/")).html).not.toContain("theirs");
  for (const set of [code, "q0 q1"])
    expect((await author.post("/check", { form: "check", set, bank: "theirs" })).html).toContain("none of your banks");
  const { to } = await author.post("/", { form: "upload", file: new File([numberedCsv(9)], "theirs.csv") });
  expect((await author.post(`${to}?bank=theirs`, { form: "confirm" })).status).toBe(404);
  expect((await (await signedIn("another")).get(to)).status).toBe(404);
  expect((await author.post(to, { form: "confirm" })).to).toBe("/banks/theirs-2");
  expect((await author.post("/", { form: "upload", file: new File([numberedCsv(9)], "theirs.csv") })).to).toMatch(
    /\?bank=theirs-2$/,
  );
});

test("a form needs its token and our own origin, and issues once however often it is sent", async () => {
  await api.createBank("forms", numberedCsv(20));
  const author = await signedIn("sender", { banks: ["forms"] });
  const order = { form: "issue", size: "5", count: "3", once: "the same form" };
  expect((await author.post("/banks/forms", { ...order, csrf: "0".repeat(64) })).status).toBe(403);
  expect((await author.post("/banks/forms", order, { "Sec-Fetch-Site": "same-site" })).status).toBe(403);
  const answers = await Promise.all([1, 2, 3, 4].map(() => author.post("/banks/forms", order)));
  expect(new Set(answers.map(({ to }) => to)).size).toBe(1);
  expect((await api.get("/banks/forms")).body.issuedCount).toBe(3);
});

test("guesses are throttled by address, behind a proxy too", async () => {
  await signedIn("target");
  const guesser = visitorOf(server, { "X-Forwarded-For": "192.0.2.1" });
  await guesser.get("/sign-in");
  const answers = await Promise.all(Array.from({ length: 7 }, () => guesser.signIn("Target", "a wrong guess")));
  expect(answers.map(({ status }) => status).sort()).toEqual([401, 401, 401, 401, 401, 429, 429]);
  expect((await guesser.signIn("target", PASSWORD)).status).toBe(429);
  expect((await visitorOf(server, { "X-Forwarded-For": "192.0.2.2" }).signIn("target", PASSWORD)).status).toBe(303);
});

test("behind TLS the cookie is secure, signing in changes it, and it leads to no other site", async () => {
  await signedIn("remote");
  const visitor = visitorOf(server, { "X-Forwarded-Proto": "https" });
  const page = await visitor.get("/sign-in");
  expect(page.headers.get("Content-Security-Policy")).toMatch(
    /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/,
  );
  const before = visitor.cookies.get("__Host-quizmint");
  const { headers, to } = await visitor.signIn("remote", PASSWORD, "?next=//example.invalid");
  expect(headers.get("Set-Cookie")).toMatch(/^__Host-quizmint=.*HttpOnly; Secure; SameSite=Lax/);
  expect([to, visitor.cookies.get("__Host-quizmint") === before]).toEqual(["/", false]);
});

test("a reset password ends the user's sessions, and the last admin stays one", async () => {
  const visitor = await signedIn("forgetful");
  const [{ name }] = await query(url, "SELECT name FROM users WHERE role = 'admin'");
  const { password } = await commandLine({ env: { DATABASE_URL: url } }).json("users", "reset-password", "forgetful");
  expect((await visitor.get("/")).to).toBe("/sign-in");
  expect((await visitor.signIn("forgetful", password)).to).toBe("/");
  await visitor.signIn(name, PASSWORD);
  expect((await visitor.post(`/admin/user?name=${name}`, { form: "change", role: "author" })).html).toContain(
    "the last admin",
  );
});
