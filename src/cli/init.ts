import { readFileSync, writeFileSync } from "node:fs";
import { suggest } from "../runtime/suggest.js";
import { exampleNames, examplePath } from "./examples.js";
import { BAD_INPUT, CommandFailure, fileError } from "./failure.js";

/** The same path from src/cli and from dist/cli. */
const SCHEMA = new URL("../../dist/case.schema.json", import.meta.url);

function exampleText(name: string): string {
  const path = examplePath(name);
  if (path !== undefined) return readFileSync(path, "utf8");
  const advice = suggest(name, exampleNames()) || ` The examples are ${exampleNames().join(", ")}.`;
  throw new CommandFailure(BAD_INPUT, `There is no example "${name}".${advice}`);
}

/** `whorl examples`: each name, with the first sentence of its opening comment. */
export function listExamples(): void {
  const names = exampleNames();
  const width = Math.max(...names.map((name) => name.length));
  for (const name of names) {
    const opening = /^(?:# .*\r?\n)*/.exec(exampleText(name))?.[0].replace(/(^|\r?\n)# /g, " ") ?? "";
    console.log(`${name.padEnd(width)}  ${opening.split(/\.\s|,\s\s/)[0].trim()}.`);
  }
  console.log("\nRun one with whorl run <example>, or copy it with whorl init <example>.");
}

/** `whorl init`. */
export function initCase(name: string, file = `${name}.toml`): void {
  if (/\.json$/i.test(file))
    throw new CommandFailure(BAD_INPUT, `The copy is TOML, for its comments. Name it ${file.slice(0, -5)}.toml.`);
  const argument = /\s/.test(file) ? JSON.stringify(file) : file;
  const text = exampleText(name).replaceAll(`whorl run ${name}`, () => `whorl run ${argument}`);
  try {
    writeFileSync(file, `#:schema ${SCHEMA.href}\n\n${text}`, { flag: "wx" });
  } catch (cause) {
    const exists = (cause as NodeJS.ErrnoException).code === "EEXIST";
    const message = `${file} already exists. Give another name: whorl init ${name} <file>`;
    throw new CommandFailure(BAD_INPUT, exists ? message : fileError(file, "write the case", cause).message);
  }
  console.log(`Wrote ${file}. Edit it, then: whorl run ${argument}`);
}
