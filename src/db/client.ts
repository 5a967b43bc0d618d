import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { PrismaClient, type Prisma } from "./generated/client.js";

/** The Prisma client, or one of its transactions. */
export type Db = Prisma.TransactionClient;

export const CONNECT_TIMEOUT_MS = 10_000;
export const POOL_SIZE = 10;

/**
 * Sets the connection timeout on each client. The pool's own timeout would also end a normal wait for a free
 * connection.
 */
class ClientWithTimeout extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    super({ ...config, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
    // A broken connection makes its next query fail. Without a listener, its error event would also end the process.
    this.on("error", () => undefined);
  }
}

export function connect(url: string): { db: Db; disconnect: () => Promise<void> } {
  const adapter = new PrismaPg({
    connectionString: url,
    max: POOL_SIZE,
    keepAlive: true,
    keepAliveInitialDelayMillis: CONNECT_TIMEOUT_MS,
    Client: ClientWithTimeout,
  });
  const client = new PrismaClient({
    adapter,
    errorFormat: "minimal",
    // After waiting for a lock, our queries must see what was just committed, whatever the server's default level is.
    transactionOptions: { isolationLevel: "ReadCommitted", maxWait: 60_000, timeout: 600_000 },
  });
  return { db: client, disconnect: () => client.$disconnect() };
}

export async function ping(db: Db): Promise<void> {
  await db.$queryRaw`SELECT 1`;
}
