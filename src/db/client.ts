import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { PrismaClient, type Prisma } from "./generated/client.js";

/** The client, or a transaction of it. */
export type Db = Prisma.TransactionClient;

export const CONNECT_TIMEOUT_MS = 10_000;
export const POOL_SIZE = 10;

/** The pool's own timeout would also cut off a healthy wait for a free connection. */
class PromptClient extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    super({ ...config, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
    // A connection that breaks fails its next query; unheard, the event would end the process.
    this.on("error", () => undefined);
  }
}

export function connect(url: string): { db: Db; disconnect: () => Promise<void> } {
  const adapter = new PrismaPg({
    connectionString: url,
    max: POOL_SIZE,
    keepAlive: true,
    keepAliveInitialDelayMillis: CONNECT_TIMEOUT_MS,
    Client: PromptClient,
  });
  const client = new PrismaClient({
    adapter,
    errorFormat: "minimal",
    // The code relies on seeing each commit that it waited for, whatever the server's default is.
    transactionOptions: { isolationLevel: "ReadCommitted", maxWait: 60_000, timeout: 600_000 },
  });
  return { db: client, disconnect: () => client.$disconnect() };
}

export async function ping(db: Db): Promise<void> {
  await db.$queryRaw`SELECT 1`;
}
