import { rmSync } from "node:fs";

export default async function tearDown() {
  const { admin, leave } = globalThis.testServer;
  await admin.query(`DROP DATABASE ${process.env.TEST_TEMPLATE} WITH (FORCE)`);
  await admin.end();
  await leave?.();
  rmSync(process.env.TEST_FOLDER, { recursive: true, force: true });
}
