import type pg from "pg";
import { QuizmintError } from "../errors.js";
import { connect, type Db } from "./client.js";
import { openConnection, planConnection, type ConnectionPlan } from "./connection.js";
import { EMBEDDED_ENVIRONMENT, joinEmbedded } from "./embedded/server.js";
import { migrate } from "./migrate.js";
import { chooseSchema } from "./schema.js";

const MIN_POSTGRES_VERSION = 15;

export interface Database {
  db: Db;
  url: string;
  /** The data folder or the database's URL, without the password, so that it is safe to show. */
  location: string;
  /** The data folder, if the database is the embedded one. */
  dataDir?: string;
  /** Starts the embedded server again if it has died. */
  revive: () => Promise<void>;
  close: () => Promise<void>;
}

interface DatabaseSettings {
  databaseUrl?: string;
  dataDir: string;
}

type SetUp = (client: pg.Client, schema: string) => Promise<unknown>;

/**
 * Connects to the PostgreSQL at `databaseUrl`, or else to the embedded one in `dataDir`. `setUp` runs before anything
 * else uses the database. By default it applies the pending migrations.
 */
export async function openDatabase(
  { databaseUrl, dataDir }: DatabaseSettings,
  setUp: SetUp = (client, schema) => migrate(client, undefined, schema),
): Promise<Database> {
  if (databaseUrl !== undefined) {
    const plan = planConnection(databaseUrl, process.env);
    const { db, disconnect, schema } = await setUpAndConnect(plan, plan.location, setUp);
    const location = schema === "public" ? plan.location : `${plan.location}, schema ${schema}`;
    return { db, url: databaseUrl, location, revive: () => Promise.resolve(), close: disconnect };
  }
  const { url, revive, leave, explain } = await joinEmbedded(dataDir);
  try {
    const { db, disconnect } = await setUpAndConnect(planConnection(url, EMBEDDED_ENVIRONMENT), dataDir, setUp);
    return { db, url, location: dataDir, dataDir, revive, close: () => disconnect().finally(leave) };
  } catch (error) {
    await leave();
    throw explain(error);
  }
}

async function setUpAndConnect(plan: ConnectionPlan, location: string, setUp: SetUp) {
  const { client, config } = await openConnection(plan, location);
  try {
    await checkServer(client, location);
    const schema = await chooseSchema(client, plan.schema);
    await setUp(client, schema.name);
    return { ...connect(config, schema), schema: schema.name };
  } finally {
    await client.end();
  }
}

async function checkServer(client: pg.Client, location: string): Promise<void> {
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
}
