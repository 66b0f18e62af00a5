import { execFileSync } from "node:child_process";

/** The growth of a fresh process's peak resident memory, in MB, as it takes some steps of a case. */
export function peakMegabytes(flowCase, steps) {
  const script = `
    const { createFlow } = await import(${JSON.stringify(new URL("../dist/index.js", import.meta.url))});
    const before = process.memoryUsage().rss;
    (await createFlow(${JSON.stringify(flowCase)})).step(${steps});
    console.log((1024 * process.resourceUsage().maxRSS - before) / 1e6);`;
  // Through a shell, because a forked child inherits its parent's peak.
  const words = ["-c", '"$0" --input-type=module --eval "$1"; true', process.execPath, script];
  return Number(execFileSync("sh", words, { encoding: "utf8" }));
}
