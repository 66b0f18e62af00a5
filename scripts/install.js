// Installs the development dependencies, unless node_modules already matches the lock file.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

function isInstalled([folder, { version, optional }]) {
  const manifest = `${folder}/package.json`;
  // Optional packages are the tools' binaries, most of them for other platforms.
  return existsSync(manifest) ? readJson(manifest).version === version : optional === true;
}

const locked = Object.entries(readJson("package-lock.json").packages).filter(([folder]) => folder !== "");
// npm writes its hidden lock file last, so an interrupted install has none.
if (!existsSync("node_modules/.package-lock.json") || !locked.every(isInstalled)) {
  console.error("Installing the build tools...");
  // No dependency needs an install script, and our own would build the package a second time.
  const command = "npm install --include=dev --ignore-scripts --no-save --no-audit --no-fund";
  process.exit(spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] }).status ?? 1);
}
