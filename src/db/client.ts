import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { LIMITS } from "../limits.js";
import { CONNECT_TIMEOUT_MS } from "./connection.js";
import { PrismaClient, type Prisma } from "./generated/client.js";
import { setPathSql, type Schema } from "./schema.js";

/** The Prisma client, or one of its transactions. */
export type Db = Prisma.TransactionClient;

export const POOL_SIZE = 10;

type Adapter = Awaited<ReturnType<PrismaPg["connect"]>>;
type AdapterTransaction = Awaited<ReturnType<Adapter["startTransaction"]>>;

const execute = (tx: AdapterTransaction, sql: string) => tx.executeRaw({ sql, args: [], argTypes: [] });

/** Makes every transaction set search_path for itself, and gives each lone query a transaction. */
function setPathInEachTransaction(adapter: Adapter, schema: string): Adapter {
  const begin = adapter.startTransaction.bind(adapter);
  // The adapter's own commit() and rollback() send nothing. They only give the connection back to the pool.
  async function rollBack(tx: AdapterTransaction, error: unknown): Promise<never> {
    await execute(tx, "ROLLBACK").catch(() => undefined);
    await tx.rollback();
    throw error;
  }
  adapter.startTransaction = async (isolationLevel) => {
    const tx = await begin(isolationLevel);
    await execute(tx, setPathSql(schema, "LOCAL")).catch((error: unknown) => rollBack(tx, error));
    return tx;
  };
  async function runAlone<T>(query: (tx: AdapterTransaction) => Promise<T>): Promise<T> {
    const tx = await adapter.startTransaction();
    let result: T;
    try {
      result = await query(tx);
      await execute(tx, "COMMIT");
    } catch (error) {
      return rollBack(tx, error);
    }
    await tx.commit();
    return result;
  }
  adapter.queryRaw = (query) => runAlone((tx) => tx.queryRaw(query));
  adapter.executeRaw = (query) => runAlone((tx) => tx.executeRaw(query));
  return adapter;
}

function createAdapterFactory(config: pg.ClientConfig, { name, setPath }: Schema): PrismaPg {
  const { connectionTimeoutMillis = CONNECT_TIMEOUT_MS, ...poolConfig } = config;
  // The timeout is set on each client. The pool's own timeout would also end a normal wait for a free connection.
  class ClientWithTimeout extends pg.Client {
    constructor(clientConfig?: pg.ClientConfig) {
      super({ ...clientConfig, ...config, connectionTimeoutMillis });
      // A broken connection makes its next query fail. Without a listener, its error event would also end the process.
      this.on("error", () => undefined);
    }
  }
  const factory = new PrismaPg(
    {
      ...poolConfig,
      max: POOL_SIZE,
      keepAlive: true,
      keepAliveInitialDelayMillis: CONNECT_TIMEOUT_MS,
      Client: ClientWithTimeout,
      // eslint-disable-next-line @typescript-eslint/no-misused-promises -- The pool waits for it, although its type says void.
      onConnect: setPath === "each-session" ? (client) => client.query(setPathSql(name, "SESSION")) : undefined,
    },
    { schema: name },
  );
  if (setPath === "each-transaction") {
    const open = factory.connect.bind(factory);
    factory.connect = async () => setPathInEachTransaction(await open(), name);
  }
  return factory;
}

export function connect(
  server: string | pg.ClientConfig,
  schema: Schema = { name: "public", setPath: "never" },
): { db: Db; disconnect: () => Promise<void> } {
  const client = new PrismaClient({
    adapter: createAdapterFactory(typeof server === "string" ? { connectionString: server } : server, schema),
    errorFormat: "minimal",
    // After waiting for a lock, our queries must see what was just committed, whatever the server's default level is.
    transactionOptions: {
      isolationLevel: "ReadCommitted",
      maxWait: 60_000,
      timeout: 60_000 * LIMITS.transactionMinutes,
    },
  });
  return { db: client, disconnect: () => client.$disconnect() };
}

export async function ping(db: Db): Promise<void> {
  await db.$queryRaw`SELECT 1`;
}
