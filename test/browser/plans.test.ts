import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { findChromium, launchChromium } from "./chromium.js";
import { serveSite } from "./site.js";

describe.skipIf(findChromium() === undefined && process.env.CI !== "true")("headless Chromium", () => {
  let site: Awaited<ReturnType<typeof serveSite>>;
  let browser: Browser;

  beforeAll(async () => {
    site = await serveSite();
    browser = await launchChromium();
  });

  afterAll(async () => {
    await browser?.close();
    site?.close();
  });

  it.each(["wasm", "js"])("keeps 1,000 live %s plans correct while memory grows", async (backend) => {
    const page = await browser.newPage();
    await page.goto(site.url);
    const { checked, error } = await page.evaluate<{ checked: number; error: number }>(
      `Promise.all([import("/dist/transforms/index.js"), import("/test/browser/live-plans.js")])
        .then(([transforms, { livePlans }]) => livePlans(transforms, "${backend}"))`,
    );
    expect(checked).toBe(1000);
    expect(error).toBeLessThan(1e-14);
  });
});
