import { execFile } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const TOOLS = join(ROOT, ".ci/tools/node_modules");

/** An outside program: where it is, if anywhere, and how to get it. */
export interface Tool {
  name: string;
  path: string | undefined;
  advice: string;
}

const installed = (name: string, candidates: string[]): Tool => ({
  name,
  path: candidates.find((path) => existsSync(path)),
  advice: "Run `npm ci --prefix .ci/tools`.",
});

/** A file of a package in .ci/tools. */
export const packageFile = (name: string, file: string): Tool => installed(name, [join(TOOLS, name, file)]);

/** A program in the platform's own package under `scope`, which needs no install script. */
export function nativeProgram(name: string, scope: string, file: string): Tool {
  const folder = join(TOOLS, scope);
  const platforms = existsSync(folder) ? readdirSync(folder).sort() : [];
  return installed(
    name,
    platforms.map((platform) => join(folder, platform, file)),
  );
}

export function firefox(): Tool {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = ["firefox-esr", "firefox"].flatMap((name) => folders.map((folder) => join(folder, name)));
  return {
    name: "Firefox",
    path: process.env.WHORL_FIREFOX || paths.find((path) => existsSync(path)),
    advice: "Put it on PATH, or set WHORL_FIREFOX to its path.",
  };
}

export function pathOf({ name, path, advice }: Tool): string {
  if (path === undefined) throw new Error(`${name} was not found. ${advice}`);
  return path;
}

/** Whether to skip the tests that need `tool`, saying so. In CI they run, and fail. */
export function lacks({ name, path, advice }: Tool): boolean {
  if (path !== undefined || process.env.CI === "true") return false;
  // Not console.warn, which the runner hides for a file whose tests are all skipped.
  process.stderr.write(`\nSkipping the tests that need ${name}. ${advice}\n`);
  return true;
}

/** A user's environment: none of the test runner's settings, and no telemetry or update checks. */
export const ENVIRONMENT: NodeJS.ProcessEnv = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(NODE_ENV$|VITEST|npm_)/.test(name))),
  NO_COLOR: "1",
  DO_NOT_TRACK: "1",
  DENO_NO_UPDATE_CHECK: "1",
  BUN_ENABLE_CRASH_REPORTING: "0",
  MOZ_CRASHREPORTER_DISABLE: "1",
  npm_config_update_notifier: "false",
};

/** Runs a program to its end and returns what it printed. */
export async function execute(cwd: string, program: string, ...args: string[]): Promise<string> {
  const options = { cwd, env: { ...ENVIRONMENT, PWD: cwd }, maxBuffer: 2 ** 28, timeout: 120_000 };
  const { stdout } = await promisify(execFile)(program, args, options).catch((cause) => {
    throw new Error(`${cause.message}\n${String(cause.stdout).slice(-2000)}`);
  });
  return stdout;
}
