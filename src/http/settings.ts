import type { Settings } from "../settings.js";

/** The settings that serving a request needs. */
export type ApiSettings = Pick<
  Settings,
  "adminKey" | "rateLimit" | "publicUrl" | "proxies" | "browser" | "browserSandbox"
>;
