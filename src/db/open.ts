import pg from "pg";
import { messageOf, QuizmintError } from "../errors.js";
import { connect, CONNECT_TIMEOUT_MS, type Db } from "./client.js";
import { joinEmbedded } from "./embedded/server.js";
import { migrate } from "./migrate.js";

const OLDEST_MAJOR = 15;

export interface Database {
  db: Db;
  /** Where the data is, with no password. */
  location: string;
  close: () => Promise<void>;
}

/** Connects to the given PostgreSQL, or else to the embedded one in `dataDir`, and brings its schema up to date. */
export async function openDatabase({
  databaseUrl,
  dataDir,
}: {
  databaseUrl?: string;
  dataDir: string;
}): Promise<Database> {
  const location = databaseUrl === undefined ? dataDir : describeUrl(databaseUrl);
  const { url, leave } =
    databaseUrl === undefined ? await joinEmbedded(dataDir) : { url: databaseUrl, leave: undefined };
  try {
    await prepare(url, location);
  } catch (error) {
    await leave?.();
    throw error;
  }
  const { db, disconnect } = connect(url);
  return { db, location, close: () => disconnect().finally(leave) };
}

function describeUrl(url: string): string {
  // A URL that names a socket has credentials but no host, which URL would refuse.
  const parsed = URL.parse(url.replace("@/", "@localhost/"));
  if (!parsed || !/^postgres(ql)?:$/.test(parsed.protocol)) {
    throw new QuizmintError(
      "invalid-setting",
      "DATABASE_URL must look like postgresql://user:password@host:5432/database.",
    );
  }
  if ((parsed.searchParams.get("schema") ?? "public") !== "public") {
    throw new QuizmintError(
      "invalid-setting",
      'DATABASE_URL names a schema, but Quizmint uses "public". Give it a database of its own.',
    );
  }
  return `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
}

async function prepare(url: string, location: string): Promise<void> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  client.on("error", () => undefined);
  try {
    await client.connect();
  } catch (error) {
    throw new QuizmintError("unavailable", `Cannot connect to the database at ${location}: ${messageOf(error)}.`);
  }
  try {
    const { rows } = await client.query<{ major: number; encoding: string }>(
      "SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding",
    );
    const { major, encoding } = rows[0]!;
    if (major < OLDEST_MAJOR || encoding !== "UTF8") {
      throw new QuizmintError(
        "invalid-setting",
        `Quizmint needs PostgreSQL ${OLDEST_MAJOR} or later in UTF8, but ${location} is ${major} in ${encoding}.`,
      );
    }
    await migrate(client);
  } finally {
    await client.end();
  }
}
