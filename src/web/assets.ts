import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import express, { Router } from "express";
import { QUESTION_STYLE } from "../formats/print/style.js";
import { packageRoot } from "../package-root.js";

export function createAssets(): Router {
  const root = dirname(createRequire(import.meta.url).resolve("@picocss/pico"));
  const router = Router();
  router.get("/pico.css", (_request, response) => response.sendFile("pico.jade.min.css", { root }));
  router.get("/question.css", (_request, response) => void response.type("css").send(QUESTION_STYLE));
  router.use(express.static(join(packageRoot, "assets"), { index: false }));
  return router;
}
