import { chownSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { openConnection, planConnection } from "../../src/db/connection.js";
import { joinEmbedded } from "../../src/db/embedded/server.js";
import { numberedCsv } from "../support/banks.js";
import { makeCertificate } from "../support/certificates.js";
import { query } from "../support/database.js";
import { commandLine, makeFolder } from "../support/process.js";

const root = makeCertificate("The provider");
const identity = makeCertificate("localhost", root);
const user = makeCertificate("with_certificate", root);
const otherRoot = makeCertificate("Somebody else").cert;
const folder = makeFolder({
  "root.crt": root.cert,
  "other.crt": otherRoot,
  "user.crt": user.cert,
  "user.key": user.key,
  "bank.csv": numberedCsv(6),
});
const file = (name) => join(folder, name);
let server;

const urlOf = (role, parameters = {}, host = "localhost") =>
  `postgresql://${role}:secret@${host}:${new URL(server.url).port}/postgres?${new URLSearchParams(parameters)}`;

async function attempt(url, environment = {}) {
  try {
    const { client } = await openConnection(
      planConnection(url, { HOME: folder, APPDATA: folder, ...environment }),
      "x",
    );
    const { rows } = await client.query("SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()");
    await client.end();
    return rows[0].ssl ? "tls" : "plain";
  } catch (error) {
    return error.message;
  }
}

async function switchTls(value) {
  await query(server.url, `ALTER SYSTEM SET ssl = ${value}`);
  await query(server.url, "SELECT pg_reload_conf()");
  while ((await query(server.url, "SHOW ssl"))[0].ssl !== value) await sleep(20);
}

beforeAll(async () => {
  server = await joinEmbedded(file("data"));
  const data = file("data/postgres/data");
  const rules = [
    "hostssl all with_certificate all cert",
    "hostnossl all tls_only all reject",
    "hostssl all plain_only all reject",
    "host all all all scram-sha-256",
  ];
  const files = { "server.crt": identity.cert, "server.key": identity.key, "root.crt": root.cert };
  for (const [name, content] of Object.entries({ ...files, "pg_hba.conf": rules.join("\n") })) {
    writeFileSync(join(data, name), content, { mode: 0o600 });
    chownSync(join(data, name), statSync(data).uid, statSync(data).gid);
  }
  for (const role of ["either", "tls_only", "plain_only", "with_certificate"])
    await query(
      server.url,
      `CREATE ROLE ${role} LOGIN PASSWORD 'secret'; GRANT CREATE ON DATABASE postgres TO ${role}`,
    );
  await query(server.url, "ALTER SYSTEM SET ssl_ca_file = 'root.crt'");
  await switchTls("on");
});
afterAll(() => server.leave());

const MODES = [undefined, "disable", "allow", "prefer", "require", "verify-ca", "verify-full"];

async function tryEachMode(role, rootFile, host) {
  const outcomes = [];
  for (const sslmode of MODES) {
    const parameters = { ...(sslmode && { sslmode }), ...(rootFile && { sslrootcert: file(rootFile) }) };
    const outcome = await attempt(urlOf(role, parameters, host));
    outcomes.push(outcome === "tls" || outcome === "plain" ? outcome : "no");
  }
  return outcomes.join(" ");
}

// Each row is what psql does in each of the modes.
test.each([
  ["either", "", "localhost", "tls plain plain tls tls no no"],
  ["either", "root.crt", "localhost", "tls plain plain tls tls tls tls"],
  ["either", "root.crt", "127.0.0.1", "tls plain plain tls tls tls no"],
  ["either", "other.crt", "localhost", "plain plain plain plain no no no"],
  ["either", "missing.crt", "localhost", "tls plain plain tls tls no no"],
  ["tls_only", "", "localhost", "tls no tls tls tls no no"],
  ["plain_only", "root.crt", "localhost", "plain plain plain plain no no no"],
])("the role %s with the root file '%s' at %s connects as psql does", async (role, rootFile, host, expected) => {
  expect(await tryEachMode(role, rootFile, host)).toBe(expected);
});

test("the PG* variables and the default files apply where the URL says nothing", async () => {
  const verifying = { PGSSLMODE: "verify-full", PGSSLROOTCERT: file("root.crt") };
  expect(await attempt(urlOf("either"), verifying)).toBe("tls");
  expect(await attempt(urlOf("either", {}, "127.0.0.1"), verifying)).toContain("Use the host name");
  expect(await attempt(urlOf("either", { sslmode: "disable" }), verifying)).toBe("plain");
  expect(await attempt(urlOf("with_certificate"), { PGSSLCERT: file("user.crt"), PGSSLKEY: file("user.key") })).toBe(
    "tls",
  );

  const home = makeFolder();
  const defaults = join(home, process.platform === "win32" ? "postgresql" : ".postgresql");
  mkdirSync(defaults);
  writeFileSync(join(defaults, "root.crt"), otherRoot);
  expect(await attempt(urlOf("either", { sslmode: "require" }), { HOME: home, APPDATA: home })).toContain(
    "Set sslrootcert",
  );
});

test.each([
  [{ ssl: "true" }, "tls"],
  [{ ssl: "0" }, "plain"],
  [{ ssl: "no-verify" }, "tls"],
  [{ sslmode: "no-verify" }, "tls"],
  [{ sslmode: "require", uselibpqcompat: "true", pgbouncer: "true" }, "tls"],
  [{ sslmode: "require", channel_binding: "require", sslnegotiation: "direct" }, "tls"],
  [{ sslmode: "requir" }, "must be one of disable, allow"],
  [{ sslrootcert: "system" }, "Set sslrootcert"],
  [{ sslrootcert: "system", sslmode: "require" }, "needs sslmode=verify-full"],
])("the parameters %j give: %s", async (parameters, expected) => {
  expect(await attempt(urlOf("either", parameters))).toContain(expected);
});

test("the pool uses TLS too, and verify-full accepts a root certificate that Node trusts", async () => {
  const DATABASE_URL = urlOf("tls_only", { schema: "own", sslmode: "verify-full" });
  const { json } = commandLine({ env: { HOME: folder, DATABASE_URL, NODE_EXTRA_CA_CERTS: file("root.crt") } });
  expect((await json("issue", file("bank.csv"), "--size", "2")).data).toHaveLength(1);
});

test("a server without TLS is refused only by the modes that need it", async () => {
  await switchTls("off");
  expect(await tryEachMode("either", "root.crt", "localhost")).toBe("plain plain plain plain no no no");
});
