// The server itself, keys, platforms, accounts and sequences.
import { entry, newName, reading } from "../entry.js";
import { ADMIN } from "../fixtures.js";

/** Nothing is ever sent to this platform. */
const LMS = "https://lms.invalid";
const createPlatform = ({ api }) =>
  api.post("/platforms", {
    ...{ name: "Campus", issuer: LMS, clientId: newName("client"), deployments: ["1"], banks: ["main"] },
    ...{ authUrl: `${LMS}/auth`, tokenUrl: `${LMS}/token`, jwksUrl: `${LMS}/jwks` },
  });
const createKey = ({ api }) => api.post("/keys", { name: newName("key"), role: "author" });
const listing = (name, path) => reading(name, "items", ({ lists }) => lists().then(() => path));

const sequenceOf = ({ questions, longPaper }) => ({ kind: "combinations", n: 10 * questions, k: 2 * longPaper });
const sequenceEntry = (name, path, fieldsOf) =>
  entry(name, "questions", ({ api, size }) =>
    api.download(`/sequences/${path}`, { ...sequenceOf(size), ...fieldsOf(sequenceOf(size)) }),
  );

export const entries = [
  entry("checkHealth", "", ({ api }) => api.download("/../healthz")),
  ...["/metrics", "/openapi.json", "/docs"].map((path) => entry(path, "", ({ api }) => api.download(`/..${path}`))),

  entry("createKey", "", createKey),
  listing("listKeys", "/keys?limit=1000"),
  entry("revokeKey", "", ({ api }, { id }) => api.delete(`/keys/${id}`), createKey),
  entry("invitePlatform", "", ({ api }) =>
    api.post("/platform-invitations", { name: "Campus", address: LMS, banks: ["main"] }),
  ),
  entry("createPlatform", "", createPlatform),
  reading("listPlatforms", "", "/platforms"),
  entry("changePlatform", "", ({ api }, { id }) => api.patch(`/platforms/${id}`, { disabled: true }), createPlatform),
  entry("rotateSigningKey", "", ({ api }) => api.post("/signing-keys", {})),

  sequenceEntry("countSequence", "count", () => ({})),
  sequenceEntry("unrank", "at", ({ k }) => ({ index: "7".repeat(2 * k) })),
  sequenceEntry("rank", "index-of", ({ n, k }) => ({
    element: Array.from({ length: k }, (_, place) => place * Math.floor(n / k)),
  })),
  sequenceEntry("listSequence", "list", ({ n, k }) => ({ end: Math.floor(n / k) })),

  entry("/setup", "", ({ setUpAdmin }) => setUpAdmin()),
  entry("/sign-in", "", ({ browser }) => browser.post("/sign-in", { form: "enter", ...ADMIN })),
  reading("/account", "", "/account"),
  reading("/progress/:token", "", "/progress/0123456789abcdef0123456789abcdef"),
  listing("/admin", "/admin"),
  listing("/admin/user", `/admin/user?name=${ADMIN.name}`),
  listing("/admin/keys", "/admin/keys"),
  listing("/admin/platforms", "/admin/platforms"),
  reading(
    "/admin/platforms/:id",
    "items",
    async (fixtures) => `/admin/platforms/${(await createPlatform(fixtures)).id}`,
  ),
];
