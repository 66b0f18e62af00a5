import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The same path from src/cli and from dist/cli. */
const FOLDER = fileURLToPath(new URL("../../examples/cases", import.meta.url));

export function exampleNames(): string[] {
  const files = readdirSync(FOLDER).filter((file) => file.endsWith(".toml"));
  return files.map((file) => basename(file, ".toml")).sort();
}

export function examplePath(name: string): string | undefined {
  return exampleNames().includes(name) ? join(FOLDER, `${name}.toml`) : undefined;
}
