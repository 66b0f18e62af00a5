import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { build } from "esbuild";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { launchChromium } from "../browser/chromium.js";
import { serveFolder } from "../runtimes/file-server.js";
import { CHROMIUM } from "../runtimes/hosts.js";
import { ENVIRONMENT, execute, lacks, packageFile, pathOf, ROOT } from "../runtimes/tools.js";

const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
const VITE = packageFile("vite", "bin/vite.js");
const WEBPACK = packageFile("webpack", "lib/index.js");
const PUBLINT = packageFile("publint", "src/cli.js");

const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const entries = Object.keys(manifest.exports)
  .filter((key) => manifest.exports[key].endsWith(".js"))
  .map((key) => `whorl${key.slice(1)}`);
const scratch = mkdtempSync(join(tmpdir(), "whorl-"));
const at = (...path: string[]): string => join(scratch, ...path);
const node = (example: string, ...args: string[]): Promise<string> => execute(at(example), process.execPath, ...args);
let tarball: string;
/** What the Node example prints. Every other example solves the same case. */
let answer: string;

beforeAll(async () => {
  for (const path of [...manifest.files, "README.md", "LICENSE"])
    cpSync(join(ROOT, path), at("source", path), { recursive: true });
  // Without its scripts, because npm 10 runs `prepare` in spite of --ignore-scripts.
  writeFileSync(at("source/package.json"), JSON.stringify(manifest));
  const [{ filename }] = JSON.parse(await execute(at("source"), "npm", "pack", "--ignore-scripts", "--json"));
  tarball = at("source", filename);
  cpSync(join(ROOT, "examples/embed"), scratch, { recursive: true });
  for (const example of ["node", "page", "worker", "vite"]) {
    const target = at(example, "node_modules/whorl");
    mkdirSync(target, { recursive: true });
    await execute(target, "tar", "-xzf", tarball, "--strip-components=1");
    writeFileSync(at(example, "package.json"), '{ "private": true, "type": "module" }');
  }
  answer = (await node("node", "cavity.mjs")).trim();
});
afterAll(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));

it("runs the Node example, in which the flow at the centre returns against the lid", () => {
  expect(answer).toMatch(/^u = -0\.\d{10,}$/);
});

const requiresModules = process.features.require_module === true;
it.skipIf(!requiresModules)("gives require() the same modules as import", async () => {
  const script = `Promise.all(${JSON.stringify(entries)}.map(async (name) =>
    require(name) === await import(name))).then((same) => console.log(same.join()));`;
  writeFileSync(at("node/entries.cjs"), script);
  expect((await node("node", "entries.cjs")).trim()).toBe(entries.map(() => true).join());
  const example = readFileSync(at("node/cavity.mjs"), "utf8").replace(
    /import (.*) from (.*);/,
    "const $1 = require($2);",
  );
  writeFileSync(at("node/cavity.cjs"), `(async () => {\n${example}})();`);
  expect((await node("node", "cavity.cjs")).trim()).toBe(answer);
});

it.skipIf(lacks(PUBLINT))("passes publint", async () => {
  expect(await node("node", pathOf(PUBLINT), "run", tarball, "--strict")).toContain("All good");
});

it.each([
  ["nodenext", "nodenext", "typed.mts"],
  ["nodenext", "nodenext", "typed.cts"],
  ["bundler", "esnext", "typed.ts"],
])("has types for every entry under %s (module %s, %s)", async (resolution, module, file) => {
  const source = `${entries.map((name, index) => `export * as entry${index} from "${name}";`).join("\n")}
    import type { RectangleFlow } from "whorl";
    export const read = (flow: RectangleFlow): Float64Array => flow.field("u").data;
    // @ts-expect-error
    export const misread = (flow: RectangleFlow) => flow.field("colour");`;
  writeFileSync(at("node", file), source);
  const flags = ["--noEmit", "--strict", "--target", "es2022", "--module", module, "--moduleResolution", resolution];
  expect(await node("node", join(ROOT, "node_modules/typescript/bin/tsc"), ...flags, file)).toBe("");
});

it("has a lock file for the test tools that names no registry", () => {
  expect(readFileSync(join(ROOT, ".ci/tools/package-lock.json"), "utf8")).not.toContain('"resolved"');
});

describe.skipIf(lacks(CHROMIUM))("in a browser", () => {
  let browser: Browser;
  const noVite = lacks(VITE);
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  /** The page's output, or its first error. */
  async function outputAt(url: string): Promise<string> {
    const page = await browser.newPage();
    const error = new Promise<string>((resolve) => {
      page.on("pageerror", ({ message }) => resolve(message));
      page.on("console", (line) => {
        if (line.type() === "error" && !line.location().url.endsWith("/favicon.ico")) resolve(line.text());
      });
    });
    await page.goto(url);
    const output = page.locator("output", { hasNotText: "Running" }).innerText();
    return Promise.race([error, output]).finally(() => page.close());
  }

  async function outputOf(folder: string, policy = POLICY): Promise<string> {
    const site = await serveFolder(at(folder), policy);
    return outputAt(site.url).finally(site.close);
  }

  /** Puts the plain page beside a bundle named main.js. */
  function outputOfBundle(folder: string): Promise<string> {
    cpSync(at("page/index.html"), at(folder, "index.html"));
    return outputOf(folder);
  }

  it.each(["page", "worker"])("runs the %s example with only 'wasm-unsafe-eval' added", async (example) => {
    expect(await outputOf(example)).toBe(answer);
  });

  it("says what to do under a policy that forbids WebAssembly", async () => {
    expect(await outputOf("worker", "default-src 'self'")).toContain("wasm-unsafe-eval");
  });

  it("runs when bundled by esbuild", async () => {
    await build({ entryPoints: [at("vite/src/index.js")], bundle: true, outfile: at("esbuild/main.js") });
    expect(await outputOfBundle("esbuild")).toBe(answer);
  });

  it.skipIf(lacks(WEBPACK))("runs when bundled by webpack", async () => {
    const script = `require(${JSON.stringify(pathOf(WEBPACK))})({ mode: "production" }, (error, stats) => {
      const { errors, warnings } = stats.toJson();
      const faults = [...errors, ...warnings].map(({ message }) => message);
      console.log(JSON.stringify(faults.filter((message) => !/size limit|performance recommendations/.test(message))));
    });`;
    expect(JSON.parse(await node("vite", "--input-type=commonjs", "--eval", script))).toEqual([]);
    expect(await outputOfBundle("vite/dist")).toBe(answer);
  });

  it.skipIf(noVite)("runs when built by Vite", async () => {
    await node("vite", pathOf(VITE), "build", "--outDir", "built");
    expect(await outputOf("vite/built")).toBe(answer);
  });

  it.skipIf(noVite)("runs from Vite's development server", async () => {
    const free = await serveFolder(scratch);
    free.close();
    const flags = ["--host", "127.0.0.1", "--port", String(free.port), "--strictPort"];
    const server = spawn(process.execPath, [pathOf(VITE), ...flags], { cwd: at("vite"), env: ENVIRONMENT });
    const exit = once(server, "exit");
    try {
      for await (const line of createInterface(server.stdout)) if (line.includes(free.url)) break;
      expect(server.exitCode).toBeNull();
      expect(await outputAt(free.url)).toBe(answer);
    } finally {
      server.kill();
      await exit;
    }
  });
});
