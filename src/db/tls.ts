// Gives sslmode and the certificate files the meaning that they have in libpq, and so in psql. pg's own libpq mode is
// not used, because it never tries a second way to connect, and ignores the environment and the default files.
import { existsSync, readFileSync } from "node:fs";
import { isIP } from "node:net";
import { homedir } from "node:os";
import { join } from "node:path";
import { checkServerIdentity, type ConnectionOptions, type PeerCertificate } from "node:tls";
import { QuizmintError } from "../errors.js";

export const SSL_MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];

/** The connection parameters of libpq, from the URL or the environment. */
export interface TlsParameters {
  sslmode?: string;
  sslnegotiation?: string;
  sslrootcert?: string;
  sslcrl?: string;
  sslcert?: string;
  sslkey?: string;
  sslpassword?: string;
}

/** One way to connect: the options for TLS, or false for no TLS. Files are read only if this way is tried. */
export type TlsAttempt = () => ConnectionOptions | false;

const readIfPresent = (path: string) => (existsSync(path) ? readFileSync(path, "utf8") : undefined);

function defaultFolder({ APPDATA = "", HOME }: NodeJS.ProcessEnv): string {
  if (process.platform === "win32") return join(APPDATA, "postgresql");
  try {
    return join(HOME ?? homedir(), ".postgresql");
  } catch {
    // In a container, the user may have no home folder.
    return "/.postgresql";
  }
}

/** Unlike Node, libpq also accepts an IP address that the certificate holds as a DNS name or as its common name. */
function checkHostName(host: string, certificate: PeerCertificate): Error | undefined {
  const names = certificate.subjectaltname?.split(", ") ?? [];
  const hasAddresses = names.some((name) => name.startsWith("IP Address:"));
  if (isIP(host) && (names.includes(`DNS:${host}`) || (!hasAddresses && certificate.subject.CN === host))) return;
  return checkServerIdentity(host, certificate);
}

/** Lists the ways to connect that the parameters allow, in the order in which they are tried. */
export function listTlsAttempts(parameters: TlsParameters, environment: NodeJS.ProcessEnv): TlsAttempt[] {
  const { sslrootcert, sslcrl, sslcert, sslkey, sslpassword, sslnegotiation } = parameters;
  const mode =
    parameters.sslmode ??
    (sslrootcert === "system" ? "verify-full" : sslnegotiation === "direct" ? "require" : "prefer");
  const folder = defaultFolder(environment);
  const rootFile = sslrootcert ?? join(folder, "root.crt");

  function readClientCertificate(): ConnectionOptions {
    const cert = readIfPresent(sslcert ?? join(folder, "postgresql.crt"));
    if (cert === undefined) return {};
    return { cert, key: readFileSync(sslkey ?? join(folder, "postgresql.key"), "utf8"), passphrase: sslpassword };
  }
  const plain = () => false as const;
  const unchecked = () => ({ ...readClientCertificate(), rejectUnauthorized: false });
  // Anybody can get a certificate from a public authority, so the name is always checked too.
  const publiclyTrusted = () => ({ ...readClientCertificate(), rejectUnauthorized: true });
  const trustedByRootFile = (checksName: boolean) => () => ({
    ...readClientCertificate(),
    rejectUnauthorized: true,
    ca: readFileSync(rootFile, "utf8"),
    crl: readIfPresent(sslcrl ?? join(folder, "root.crl")),
    checkServerIdentity: checksName ? checkHostName : () => undefined,
  });

  if (sslrootcert === "system") {
    if (mode === "verify-full") return [publiclyTrusted];
    throw new QuizmintError("invalid-setting", `sslrootcert=system needs sslmode=verify-full, but sslmode is ${mode}.`);
  }
  if (mode === "disable") return [plain];
  // This mode is pg's own.
  if (mode === "no-verify") return [unchecked];

  const hasRootFile = existsSync(rootFile);
  // Where psql refuses a URL that Quizmint 0.1 accepted, the check of that version applies: a public authority and the
  // name. That covers a mode that libpq does not know, and a default root file that is missing or is for another server.
  const fallback = sslrootcert === undefined ? [publiclyTrusted] : [];
  if (mode === "allow" || mode === "prefer" || mode === "require") {
    const encrypted = hasRootFile ? [trustedByRootFile(false), ...fallback] : [unchecked];
    return { allow: [plain, ...encrypted], prefer: [...encrypted, plain], require: encrypted }[mode];
  }
  if (hasRootFile) return [trustedByRootFile(mode !== "verify-ca"), ...fallback];
  if (sslrootcert === undefined) return fallback;
  throw new QuizmintError(
    "invalid-setting",
    `The root certificate file ${rootFile} does not exist. Set sslrootcert to the file that your database's provider gives you.`,
  );
}
