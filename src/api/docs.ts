// Serves the OpenAPI document and Swagger UI. Swagger UI comes from the installed package, so the page works offline.
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { Router } from "express";
import { describeApi } from "./openapi.js";

const SWAGGER_FILES = ["swagger-ui.css", "swagger-ui-bundle.js"];

const DOCS_PAGE = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Quizmint API</title>
    <link rel="icon" href="data:,">
    <link rel="stylesheet" href="/docs/swagger-ui.css">
  </head>
  <body>
    <main id="api"></main>
    <script src="/docs/swagger-ui-bundle.js"></script>
    <script src="/docs/start.js"></script>
  </body>
</html>`;

// Unless validatorUrl is null, Swagger UI sends the document's address to an external service.
const START_SCRIPT = `SwaggerUIBundle({ url: "/openapi.json", dom_id: "#api", validatorUrl: null, deepLinking: true });`;

export function createDocs(): Router {
  const root = dirname(createRequire(import.meta.url).resolve("swagger-ui-dist/package.json"));
  let document: object | undefined;
  const router = Router();
  router.get("/openapi.json", (_request, response) => void response.json((document ??= describeApi())));
  router.get("/docs", (_request, response) => void response.type("html").send(DOCS_PAGE));
  router.get("/docs/start.js", (_request, response) => void response.type("js").send(START_SCRIPT));
  for (const file of SWAGGER_FILES)
    router.get(`/docs/${file}`, (_request, response) => response.sendFile(file, { root }));
  return router;
}
