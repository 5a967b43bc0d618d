#!/usr/bin/env bash
# Installs the package outside the checkout, and uses it there: from its tarball or, given "git", from this repository.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
folder=$(mktemp -d)
server=""
trap '[ -z "$server" ] || { kill "$server"; wait "$server"; }; rm -rf "$folder"' EXIT

if [ "${1:-}" = git ]; then
  source="git+file://$root"
else
  source="$folder/$(cd "$root" && npm pack --silent --pack-destination "$folder" | tail -1)"
fi
cd "$folder"
echo '{"type": "module", "private": true}' >package.json
npm install --prefer-offline --no-audit --no-fund --loglevel=error "$source"

unset DATABASE_URL
export QUIZMINT_DATA_DIR="$folder/data" QUIZMINT_ADMIN_KEY=the-key-of-the-package-test
quizmint=node_modules/.bin/quizmint
$quizmint issue node_modules/quizmint/examples/science.csv --size 10 --count 3
PORT=0 QUIZMINT_LOG_LEVEL=error $quizmint serve --json >started.json &
server=$!
until [ -s started.json ]; do kill -0 "$server" && sleep 0.2 || exit 1; done

cat >use.ts <<'END'
import { createClient } from "quizmint/client";
import { combinations } from "quizmint/sequences";
import started from "./started.json" with { type: "json" };

const quizmint = createClient({ url: started.url, key: "the-key-of-the-package-test" });
const ids: string[][] = [];
for await (const paper of quizmint.all.listQuestionnaires({ bank: "science" })) ids.push(paper.questionIds);
const count: bigint = combinations(5, 3).count;
// @ts-expect-error A size is a number.
export const wrong = () => quizmint.issueQuestionnaires({ bank: "science", body: { size: "10" } });

const paths = ["/sign-in", "/assets/app.js", "/assets/pico.css", "/docs/swagger-ui.css", "/lti/jwks"];
const pages = await Promise.all(paths.map((path) => fetch(started.url + path, { method: "HEAD" })));
const found = `${ids.length} ${count} ${pages.every(({ ok }) => ok)}`;
if (found !== "3 10 true") throw new Error(`Expected "3 10 true", got "${found}".`);
console.log("The package works.");
END
node "$root/node_modules/typescript/bin/tsc" --strict --module nodenext --target es2023 --rootDir . --outDir out use.ts
node out/use.js
