import pg from "pg";
import { messageOf, QuizmintError } from "../errors.js";
import { connect, CONNECT_TIMEOUT_MS, type Db } from "./client.js";
import { joinEmbedded } from "./embedded/server.js";
import { migrate } from "./migrate.js";

const MIN_POSTGRES_VERSION = 15;

export interface Database {
  db: Db;
  url: string;
  /** The data folder or the database's URL, without the password, so that it is safe to show. */
  location: string;
  /** Starts the embedded server again if it has died. */
  revive: () => Promise<void>;
  close: () => Promise<void>;
}

interface DatabaseSettings {
  databaseUrl?: string;
  dataDir: string;
}

/**
 * Connects to the PostgreSQL at `databaseUrl`, or else to the embedded one in `dataDir`. `setUp` runs before anything
 * else uses the database. By default it applies the pending migrations.
 */
export async function openDatabase(
  { databaseUrl, dataDir }: DatabaseSettings,
  setUp: (client: pg.Client) => Promise<unknown> = migrate,
): Promise<Database> {
  const location = databaseUrl === undefined ? dataDir : describeUrl(databaseUrl);
  const doNothing = () => Promise.resolve();
  const { url, revive, leave } =
    databaseUrl === undefined ? await joinEmbedded(dataDir) : { url: databaseUrl, revive: doNothing, leave: doNothing };
  try {
    await checkAndSetUp(url, location, setUp);
  } catch (error) {
    await leave();
    throw error;
  }
  const { db, disconnect } = connect(url);
  return { db, url, location, revive, close: () => disconnect().finally(leave) };
}

function describeUrl(url: string): string {
  // The URL of a Unix socket has credentials but no host, and the URL parser refuses that.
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
      'DATABASE_URL names a schema, but Quizmint can use only the schema "public". Remove the schema from the URL, and give Quizmint a database of its own.',
    );
  }
  return `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
}

async function checkAndSetUp(
  url: string,
  location: string,
  setUp: (client: pg.Client) => Promise<unknown>,
): Promise<void> {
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
    if (major < MIN_POSTGRES_VERSION || encoding !== "UTF8") {
      throw new QuizmintError(
        "invalid-setting",
        `Quizmint needs PostgreSQL ${MIN_POSTGRES_VERSION} or later with the encoding UTF8, but ${location} has version ${major} and the encoding ${encoding}.`,
      );
    }
    await setUp(client);
  } finally {
    await client.end();
  }
}
