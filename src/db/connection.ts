// Reads a database URL and the PG* variables, and opens the first connection.
import pg from "pg";
import { messageOf, QuizmintError, systemErrorCode } from "../errors.js";
import { listTlsAttempts, SSL_MODES, type TlsAttempt } from "./tls.js";

export const CONNECT_TIMEOUT_MS = 10_000;

/** The parameters that are read here and not by pg, each with the variable that applies if the URL leaves it out. */
const VARIABLE_OF_PARAMETER = {
  sslmode: "PGSSLMODE",
  sslnegotiation: "PGSSLNEGOTIATION",
  sslrootcert: "PGSSLROOTCERT",
  sslcrl: "PGSSLCRL",
  sslcert: "PGSSLCERT",
  sslkey: "PGSSLKEY",
  channel_binding: "PGCHANNELBINDING",
  connect_timeout: "PGCONNECT_TIMEOUT",
  options: "PGOPTIONS",
  sslpassword: undefined,
  ssl: undefined,
  schema: undefined,
};
type Parameters = Partial<Record<keyof typeof VARIABLE_OF_PARAMETER, string>>;

const MODE_OF_SSL_PARAMETER: Record<string, string> = { true: "require", 1: "require", false: "disable", 0: "disable" };

/** After these failures, a connection with or without TLS would fail in the same way. */
const FINAL_CODES = /^(ECONNREFUSED|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|ENOTFOUND|EAI_AGAIN|57P03|53300)$/;

export interface ConnectionPlan {
  /** The URL without its password and its parameters, so that it is safe to show. */
  location: string;
  /** The schema that `?schema=` names. */
  schema?: string;
  sslmode?: string;
  config: pg.ClientConfig;
  tlsAttempts: TlsAttempt[];
}

function describeUrl(url: string): string {
  // The URL of a Unix socket has credentials but no host, and the URL parser refuses that.
  const parsed = URL.parse(url.replace("@/", "@localhost/"));
  if (parsed && /^postgres(ql)?:$/.test(parsed.protocol)) return `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
  throw new QuizmintError(
    "invalid-setting",
    "DATABASE_URL must look like postgresql://user:password@host:5432/database.",
  );
}

/** Takes our parameters out of a URL. The rest stays exactly as it was written, for pg to read. */
function splitUrl(url: string, environment: NodeJS.ProcessEnv): { connectionString: string; parameters: Parameters } {
  const [, base = "", query = ""] = /^([^?#]*)\??([^#]*)/.exec(url)!;
  const pairs = [...new URLSearchParams(query)].filter(([, value]) => value);
  const given: Partial<Record<string, string>> = Object.fromEntries(pairs);
  if (given.ssl) given.sslmode ??= MODE_OF_SSL_PARAMETER[given.ssl] ?? given.ssl;
  const parameters = Object.entries(VARIABLE_OF_PARAMETER)
    .map(([name, variable]) => [name, given[name] ?? (variable && environment[variable])])
    .filter(([, value]) => value);
  const others = query.split("&").filter((pair) => !Object.hasOwn(VARIABLE_OF_PARAMETER, pair.split("=")[0]!));
  return { connectionString: `${base}?${others.join("&")}`, parameters: Object.fromEntries(parameters) as Parameters };
}

/** The host that pg will use, which may come from the URL's host, from its parameters or from PGHOST. */
function readHost(connectionString: string): string {
  try {
    return new pg.Client({ connectionString, ssl: true, sslnegotiation: "postgres" }).host;
  } catch (error) {
    throw new QuizmintError(
      "invalid-setting",
      `DATABASE_URL cannot be read: ${messageOf(error)}. Write a percent sign in it as %25.`,
    );
  }
}

export function planConnection(url: string, environment: NodeJS.ProcessEnv): ConnectionPlan {
  const location = describeUrl(url);
  const { connectionString, parameters } = splitUrl(url, environment);
  const { schema, sslmode, options, connect_timeout: seconds = "" } = parameters;
  // libpq never uses TLS on a Unix socket.
  const isSocket = readHost(connectionString).startsWith("/");
  const config: pg.ClientConfig = {
    connectionString,
    options,
    sslnegotiation: parameters.sslnegotiation === "direct" && !isSocket ? "direct" : "postgres",
    enableChannelBinding: parameters.channel_binding === "require",
    connectionTimeoutMillis: /^\d{1,6}$/.test(seconds) ? Number(seconds) * 1000 : CONNECT_TIMEOUT_MS,
  };
  const tlsAttempts = isSocket ? [() => false as const] : listTlsAttempts(parameters, environment);
  return { location, schema, sslmode, config, tlsAttempts };
}

function suggestRemedy(reasons: string, sslmode: string | undefined): string {
  if (sslmode !== undefined && ![...SSL_MODES, "no-verify"].includes(sslmode))
    return ` sslmode is "${sslmode}", but it must be one of ${SSL_MODES.join(", ")}.`;
  if (/does not match certificate/.test(reasons))
    return " Use the host name that is in the server's certificate, or set sslmode=verify-ca.";
  if (/self.signed certificate|unable to (verify|get)/.test(reasons))
    return " Set sslrootcert to the root certificate file that your database's provider gives you.";
  if (/unsupported startup parameter/.test(reasons))
    return " A pooler such as PgBouncer refuses `options` and PGOPTIONS. To choose a schema, add schema=NAME to DATABASE_URL.";
  return "";
}

/** Tries each way to connect. Returns the client, and the settings that worked, which later connections also use. */
export async function openConnection(
  plan: ConnectionPlan,
  location: string,
): Promise<{ client: pg.Client; config: pg.ClientConfig }> {
  const failures = new Set<string>();
  for (const readTlsOptions of plan.tlsAttempts) {
    let client: pg.Client | undefined;
    try {
      const config = { ...plan.config, ssl: readTlsOptions() };
      client = new pg.Client(config).on("error", () => undefined);
      await client.connect();
      return { client, config };
    } catch (error) {
      client?.connection.stream.destroy();
      failures.add(messageOf(error).trim().replace(/[:.]$/, ""));
      if (FINAL_CODES.test(systemErrorCode(error) ?? "") || messageOf(error) === "timeout expired") break;
    }
  }
  // That the server has no TLS is not the cause, if a connection without TLS was tried too.
  if (failures.size > 1) failures.delete("The server does not support SSL connections");
  const reasons = [...failures].join("; ");
  throw new QuizmintError(
    "unavailable",
    `Cannot connect to the database at ${location}: ${reasons}.${suggestRemedy(reasons, plan.sslmode)}`,
  );
}
