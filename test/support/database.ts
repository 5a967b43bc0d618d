import { randomUUID } from "node:crypto";
import pg from "pg";
import { connect } from "../../src/db/client.js";

export async function query(url, sql, values?) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(sql, values)).rows;
  } finally {
    await client.end();
  }
}

/** Gives the enclosing tests a database of their own: migrated, unless another template is named. */
export function useDatabase(template = process.env.TEST_TEMPLATE) {
  const server = process.env.TEST_SERVER_URL;
  const name = `quizmint_test_${randomUUID().slice(0, 8)}`;
  const url = Object.assign(new URL(server), { pathname: name }).href;
  const { db, disconnect } = connect(url);
  beforeAll(() => query(server, `CREATE DATABASE ${name} TEMPLATE ${template}`));
  afterAll(async () => {
    await disconnect();
    await query(server, `DROP DATABASE ${name} WITH (FORCE)`);
  });
  return { db, url, name };
}
