import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

/** Imports one of the playground's TypeScript modules. */
export function importSource(path) {
  const { outputFiles } = buildSync({
    entryPoints: [fileURLToPath(new URL(`../playground/${path}`, import.meta.url))],
    bundle: true,
    format: "esm",
    write: false,
  });
  return import(
    `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`
  );
}
