// Checks the source against the rules in import-rules.js. Usage: node scripts/check-imports.js [source folder]
import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { findViolations } from "./import-rules.js";

const root = process.argv[2] ?? fileURLToPath(new URL("../src", import.meta.url));
const files = readdirSync(root, { recursive: true }).filter((file) => file.endsWith(".ts"));
const sources = new Map(
  files.sort().map((file) => [file.replaceAll(sep, "/"), readFileSync(join(root, file), "utf8")]),
);

const violations = findViolations(sources);
for (const violation of violations) console.error(violation);
if (violations.length > 0) process.exit(1);
console.log(`Imports and arithmetic follow the rules in ${sources.size} files.`);
