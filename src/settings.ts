import { resolve } from "node:path";
import envPaths from "env-paths";
import { z } from "zod";
import { QuizmintError } from "./errors.js";
import { describeFieldErrors, flagSchema, validate } from "./validation.js";

const wholeNumber = (max: number) =>
  z.string().regex(/^\d+$/, "must be a whole number").transform(Number).pipe(z.number().max(max));

const environmentSchema = z.object({
  PORT: wholeNumber(65_535).default(3000),
  HOST: z.string().default("127.0.0.1"),
  DATABASE_URL: z.string().optional(),
  QUIZMINT_DATA_DIR: z.string().default(() => envPaths("quizmint", { suffix: "" }).data),
  QUIZMINT_ADMIN_KEY: z
    .string()
    .regex(/^[!-~]+$/, "must contain only ASCII characters, and no spaces")
    .optional(),
  QUIZMINT_RATE_LIMIT: wholeNumber(1e9).default(60_000),
  QUIZMINT_PUBLIC_URL: z
    .string()
    .regex(/^https?:\/\/[^/?#@\s]+\/?$/, "must be an address with no path, as in https://quiz.example.org")
    .refine((url) => URL.canParse(url), "must be a URL")
    .optional(),
  QUIZMINT_PROXIES: wholeNumber(10).default(0),
  QUIZMINT_BROWSER: z.string().optional(),
  QUIZMINT_BROWSER_SANDBOX: flagSchema.default(true),
  QUIZMINT_LOG_LEVEL: z.enum(["debug", "info", "warn", "error", "silent"]).default("info"),
});

export type Settings = ReturnType<typeof readSettings>;

/** Reads the settings from environment variables. An empty variable is treated as if it were not set. */
export function readSettings(environment: NodeJS.ProcessEnv) {
  const result = validate(
    environmentSchema,
    Object.fromEntries(Object.entries(environment).filter(([, value]) => value)),
  );
  if ("errors" in result)
    throw new QuizmintError("invalid-setting", describeFieldErrors(result.errors, "the environment"));
  const env = result.value;
  return {
    port: env.PORT,
    host: env.HOST,
    databaseUrl: env.DATABASE_URL,
    dataDir: resolve(env.QUIZMINT_DATA_DIR),
    adminKey: env.QUIZMINT_ADMIN_KEY,
    rateLimit: env.QUIZMINT_RATE_LIMIT,
    publicUrl: env.QUIZMINT_PUBLIC_URL && new URL(env.QUIZMINT_PUBLIC_URL).origin,
    proxies: env.QUIZMINT_PROXIES,
    browser: env.QUIZMINT_BROWSER,
    browserSandbox: env.QUIZMINT_BROWSER_SANDBOX,
    logLevel: env.QUIZMINT_LOG_LEVEL,
  };
}
