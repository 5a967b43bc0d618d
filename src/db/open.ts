import pg from "pg";
import { messageOf, QuizmintError } from "../errors.js";
import { connect, CONNECT_TIMEOUT_MS, type Db } from "./client.js";
import { joinEmbedded } from "./embedded/server.js";
import { migrate } from "./migrate.js";

const OLDEST_MAJOR = 15;

export interface Database {
  db: Db;
  url: string;
  /** Where the data is, with no password. */
  location: string;
  /** Starts the embedded server again if it has died. */
  revive: () => Promise<void>;
  close: () => Promise<void>;
}

interface Whereabouts {
  databaseUrl?: string;
  dataDir: string;
}

/**
 * Connects to the given PostgreSQL, or else to the embedded one in `dataDir`. `setUp` is the first thing done on it,
 * and by default brings its schema up to date.
 */
export async function openDatabase(
  { databaseUrl, dataDir }: Whereabouts,
  setUp: (client: pg.Client) => Promise<unknown> = migrate,
): Promise<Database> {
  const location = databaseUrl === undefined ? dataDir : describeUrl(databaseUrl);
  const nothing = () => Promise.resolve();
  const { url, revive, leave } =
    databaseUrl === undefined ? await joinEmbedded(dataDir) : { url: databaseUrl, revive: nothing, leave: nothing };
  try {
    await prepare(url, location, setUp);
  } catch (error) {
    await leave();
    throw error;
  }
  const { db, disconnect } = connect(url);
  return { db, url, location, revive, close: () => disconnect().finally(leave) };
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

async function prepare(url: string, location: string, setUp: (client: pg.Client) => Promise<unknown>): Promise<void> {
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
    await setUp(client);
  } finally {
    await client.end();
  }
}
