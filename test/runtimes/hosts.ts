// Each host runs a script in a folder that holds dist/ and the fingerprint module, and returns what the script reports.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findChromium, launchChromium } from "../browser/chromium.js";
import { type FileServer, serveFolder } from "./file-server.js";
import { ENVIRONMENT, execute, firefox, nativeProgram, pathOf, type Tool } from "./tools.js";

export const FINGERPRINT = "test/browser/fingerprint.js";
const IMPORT = `import { run, survey } from "./${FINGERPRINT}";`;

export interface Host {
  tool: Tool;
  /** `call` is an expression on the exports of the fingerprint module and on `options`. Returns its value as JSON. */
  evaluate(folder: string, call: string): Promise<string>;
}

function commandLine(tool: Tool, ...args: string[]): Host {
  return {
    tool,
    evaluate(folder, call) {
      const script = `${IMPORT} const options = {}; console.log(JSON.stringify(await ${call}));`;
      writeFileSync(join(folder, "main.js"), script);
      return execute(folder, pathOf(tool), ...args, "main.js");
    },
  };
}

function browser(tool: Tool, visit: (site: FileServer, folder: string) => Promise<string>): Host {
  return {
    tool,
    async evaluate(folder, call) {
      const script = `${IMPORT} const options = {};
        const result = await ${call}.catch((error) => ({ error: String(error) }));
        await fetch("/report", { method: "POST", body: JSON.stringify(result) });`;
      writeFileSync(join(folder, "main.js"), script);
      writeFileSync(join(folder, "index.html"), '<!doctype html><script type="module" src="main.js"></script>');
      const site = await serveFolder(folder, "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'");
      return visit(site, folder).finally(site.close);
    },
  };
}

async function visitInChromium(site: FileServer): Promise<string> {
  const chromium = await launchChromium();
  try {
    const page = await chromium.newPage();
    const failure = new Promise<never>((_, reject) => page.on("pageerror", reject));
    return await Promise.race([failure, page.goto(site.url, { waitUntil: "commit" }).then(() => site.report)]);
  } finally {
    await chromium.close();
  }
}

async function visitInFirefox(site: FileServer, folder: string): Promise<string> {
  const preferences = {
    "app.normandy.enabled": false,
    "app.update.enabled": false,
    "browser.newtabpage.enabled": false,
    "datareporting.healthreport.uploadEnabled": false,
    "datareporting.policy.dataSubmissionEnabled": false,
    "extensions.update.enabled": false,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "network.dns.disablePrefetch": true,
    "network.trr.mode": 5,
    "toolkit.telemetry.enabled": false,
    // Any background request that is left ends at the test's own server.
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": site.port,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": site.port,
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
  };
  const profile = join(folder, "profile");
  mkdirSync(profile, { recursive: true });
  const lines = Object.entries(preferences).map(([key, value]) => `user_pref("${key}", ${JSON.stringify(value)});\n`);
  writeFileSync(join(profile, "user.js"), lines.join(""));
  const child = spawn(pathOf(firefox()), ["--headless", "--no-remote", "--profile", profile, site.url], {
    env: { ...ENVIRONMENT, HOME: profile },
    stdio: "ignore",
    timeout: 120_000,
  });
  const exit = once(child, "exit");
  const report = await Promise.race([site.report, exit]);
  if (typeof report !== "string") throw new Error(`Firefox ended (${report[0] ?? report[1]}) before it reported.`);
  child.kill();
  await exit;
  return report;
}

/** workerd refuses to compile bytes, so the binary comes in as a module. */
const workerd: Host = {
  tool: nativeProgram("workerd", "@cloudflare", "bin/workerd"),
  evaluate(folder, call) {
    const script = `${IMPORT} import module from "./dist/whorl.wasm"; const options = { module };
      export default { async test() { console.log(JSON.stringify(await ${call})); } };`;
    writeFileSync(join(folder, "main.js"), script);
    const chunks = readdirSync(join(folder, "dist/chunks")).map((name) => `dist/chunks/${name}`);
    const modules = ["main.js", FINGERPRINT, "dist/index.js", ...chunks, "dist/whorl.wasm"].map(
      (name) => `(name = "${name}", ${name.endsWith(".wasm") ? "wasm" : "esModule"} = embed "${name}")`,
    );
    const config = `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [
        (name = "main", worker = (modules = [${modules.join(", ")}], compatibilityDate = "2025-01-01"))]);`;
    writeFileSync(join(folder, "config.capnp"), config);
    return execute(folder, pathOf(workerd.tool), "test", "config.capnp");
  },
};

export const CHROMIUM: Tool = {
  name: "Chromium",
  path: findChromium(),
  advice: "Put it on PATH, or set WHORL_CHROMIUM to its path.",
};

export const NODE = commandLine({ name: "Node", path: process.execPath, advice: "" });

export const HOSTS: Host[] = [
  NODE,
  browser(CHROMIUM, visitInChromium),
  browser(firefox(), visitInFirefox),
  commandLine(nativeProgram("Deno", "@deno", "deno"), "run", "--no-remote", "--no-lock", "--no-prompt"),
  commandLine(nativeProgram("Bun", "@oven", "bin/bun"), "--no-install"),
  workerd,
];
