import { execFileSync } from "node:child_process";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { findChromium, launchChromium, NO_BROWSER } from "./chromium.js";
import { serveSite } from "./site.js";

const skipped = findChromium() === undefined && process.env.CI !== "true";
// Not console.warn, which the runner hides for a file whose tests are all skipped.
if (skipped) process.stderr.write(`\nSkipping the browser tests. ${NO_BROWSER}\n\n`);

/** An expression for the fingerprint, as text, so that the test runner rewrites neither it nor the package. */
const fingerprintOf = (url: string | URL, method: string, backend: string): string =>
  `import(${JSON.stringify(url)}).then((module) => module.fingerprint("${method}", "${backend}")).then(JSON.stringify)`;

describe.skipIf(skipped)("Node and headless Chromium", () => {
  let site: Awaited<ReturnType<typeof serveSite>> | undefined;
  let browser: Browser | undefined;
  let page: Page;

  beforeAll(async () => {
    browser = await launchChromium();
    site = await serveSite();
    page = await browser.newPage();
    await page.goto(site.url);
  });

  afterAll(async () => {
    await browser?.close();
    site?.close();
  });

  describe.each(["wasm", "js"])("on the %s back end", (backend) => {
    it.each(["stream-function", "velocity-vorticity", "influence-matrix"])(
      "give the same bits after 200 steps of %s",
      async (method) => {
        const script = `${fingerprintOf(new URL("fingerprint.js", import.meta.url), method, backend)}.then(console.log)`;
        const inNode = JSON.parse(execFileSync(process.execPath, ["--eval", script], { encoding: "utf8" }));
        const inBrowser = await page.evaluate<string>(fingerprintOf("/test/browser/fingerprint.js", method, backend));
        expect(inNode.steps).toBe(200);
        expect(inNode.diagnostics.kineticEnergy).toBeGreaterThan(1e-5);
        expect(JSON.parse(inBrowser)).toEqual(inNode);
      },
    );
  });
});
