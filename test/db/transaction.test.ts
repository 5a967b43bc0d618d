import { inTransaction } from "../../src/db/transaction.js";
import { useDatabase } from "../support/database.js";

const { db } = useDatabase();

test("a transaction that runs out of time is taken back, and is not blamed on the connection", async () => {
  const impatient = { $transaction: (work) => db.$transaction(work, { timeout: 50 }) };
  const change = inTransaction(impatient, async (tx) => {
    await tx.$executeRaw`CREATE TABLE slow AS SELECT 1 AS n FROM pg_sleep(0.2)`;
    await tx.$executeRaw`DELETE FROM slow`;
  });
  await expect(change).rejects.toMatchObject({ code: "limit-exceeded", message: expect.stringContaining("minutes") });
  expect(await db.$queryRaw`SELECT to_regclass('slow')::text AS name`).toEqual([{ name: null }]);
});
