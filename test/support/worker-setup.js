import { register } from "node:module";

process.setSourceMapsEnabled(true);
register("./typescript-loader.js", import.meta.url);
