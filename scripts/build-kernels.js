// Compiles assembly/ to build/whorl.wasm and embeds it in a module that src/runtime imports.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

// Files are replaced by renaming, so a test run or a second build never sees half of one.
const binary = `build/whorl.${process.pid}.wasm`;
const { error } = await asc.main(["--config", "asconfig.json", "--outFile", binary], { stderr: process.stderr });
if (error) {
  console.error(error.message);
  process.exit(1);
}
const source = `build/binary.${process.pid}.ts`;
writeFileSync(source, `export const binary: string = "${readFileSync(binary).toString("base64")}";\n`);
renameSync(binary, "build/whorl.wasm");
renameSync(source, "src/runtime/binary.generated.ts");
