import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** Parts of the compiler's standard library end up in the WebAssembly binary. */
const COMPILER = "node_modules/assemblyscript";
/** Packages that ship no licence file, and the package from the same repository that does. */
const LICENSED_WITH = { "@assemblyscript/loader": COMPILER };

function section(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const heading = `${"=".repeat(80)}\n${name} ${version} (${license})`;
  if (name in LICENSED_WITH) return `${heading}\n\nSee ${LICENSED_WITH[name].split("/").at(-1)}.`;
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file to ship with it.`);
  return [heading, ...files.map((file) => readFileSync(join(folder, file), "utf8").trim())].join("\n\n");
}

/** The licences of every package that one of the bundler's `inputs` belongs to. */
export function licenceNotice(inputs) {
  const folders = inputs.flatMap((input) => input.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
  const sections = [...new Set([COMPILER, ...folders])].map(section).sort();
  return `${["Whorl's bundles contain code from these packages.", ...sections].join("\n\n")}\n`;
}
