// Chooses the one schema that holds Quizmint's tables. Prisma's queries name it, and raw SQL finds it by search_path.
import pg from "pg";
import { QuizmintError } from "../errors.js";

const MAX_NAME_BYTES = 63;

export interface Schema {
  name: string;
  /**
   * How often search_path must be set. It is "never" if the schema is the connection's default. Behind a pooler, each
   * transaction may run in another session, and a session's setting would also reach other programs.
   */
  setPath: "never" | "each-session" | "each-transaction";
}

export const setPathSql = (name: string, scope: "SESSION" | "LOCAL") =>
  `SET ${scope} search_path = ${pg.escapeIdentifier(name)}`;

/** Lists the schemas in which this role can read Quizmint's tables. */
async function listInstalled(client: pg.Client): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(`
    SELECT nspname AS name FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
    WHERE relname IN ('_prisma_migrations', 'banks', 'api_keys', 'questionnaires') AND relkind = 'r'
      AND has_schema_privilege(relnamespace, 'USAGE') AND has_table_privilege(pg_class.oid, 'SELECT')
    GROUP BY nspname HAVING count(*) = 4`);
  return rows.map(({ name }) => name);
}

async function hasData(client: pg.Client, name: string): Promise<boolean> {
  const schema = pg.escapeIdentifier(name);
  const { rows } = await client.query<{ name: string }>(
    "SELECT tablename AS name FROM pg_tables WHERE schemaname = $1 AND tablename IN ('banks', 'api_keys', 'users', 'platforms')",
    [name],
  );
  const { rowCount } = await client.query(
    `${rows.map((table) => `SELECT FROM ${schema}.${table.name}`).join(" UNION ALL ")} LIMIT 1`,
  );
  return Boolean(rowCount);
}

/**
 * Finds the schema on the search path. Stored data wins over an earlier schema that is empty, because starting with an
 * empty ledger would issue the same sets again.
 */
async function findOnPath(client: pg.Client, path: readonly string[]): Promise<string> {
  const installed = await listInstalled(client);
  const candidates = path.filter((name) => installed.includes(name));
  for (const name of candidates) if (await hasData(client, name)) return name;
  const name = candidates[0] ?? path[0];
  if (installed.includes("public") && (await hasData(client, "public")))
    throw new QuizmintError(
      "invalid-setting",
      "The schema \"public\" holds Quizmint's data, but it is not on this connection's search_path. To use that data, add schema=public to DATABASE_URL. " +
        `To start with no data in another schema, add schema=${name ?? "NAME"}.`,
    );
  if (name !== undefined) return name;
  throw new QuizmintError(
    "invalid-setting",
    "The search_path of this connection names no schema that exists and that its role may use. Create the schema, grant the role USAGE and CREATE on it, or add schema=NAME to DATABASE_URL.",
  );
}

/** `requested` is the schema that the URL names. It is created with the first migration if it does not exist. */
export async function chooseSchema(client: pg.Client, requested: string | undefined): Promise<Schema> {
  const { rows } = await client.query<{ path: string[]; pid: number }>(
    "SELECT current_schemas(false)::text[] AS path, pg_backend_pid() AS pid",
  );
  const { path, pid } = rows[0]!;
  const name = requested ?? (await findOnPath(client, path));
  // PostgreSQL would shorten a long name, and Prisma does not escape a quotation mark.
  if (Buffer.byteLength(name) > MAX_NAME_BYTES || /["\p{Cc}]/u.test(name))
    throw new QuizmintError(
      "invalid-setting",
      `The name of the database's schema must have at most ${MAX_NAME_BYTES} bytes, and no quotation marks or control characters.`,
    );
  if (name === path[0]) return { name, setPath: "never" };
  // A pooler gives its clients process ids of its own.
  const isDirect = (client as pg.Client & { processID?: number }).processID === pid;
  return { name, setPath: isDirect ? "each-session" : "each-transaction" };
}

export async function createSchemaIfMissing(client: pg.Client, name: string): Promise<void> {
  // IF NOT EXISTS would need the right to create schemas even when this one exists.
  const { rowCount } = await client.query("SELECT FROM pg_namespace WHERE nspname = $1", [name]);
  if (!rowCount) await client.query(`CREATE SCHEMA ${pg.escapeIdentifier(name)}`);
}
