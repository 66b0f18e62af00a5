import { execFileSync } from "node:child_process";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { servePlayground } from "../../src/cli/playground.js";
import { findChromium, launchChromium } from "./chromium.js";

const cavity = (points: number): string => `geometry = "rectangle"
viscosity = "1/Re"
domain = { x = [0, 1], y = [0, 1] }
points = { x = ${points}, y = ${points} }
walls.top.u = 1
[parameters]
Re = 100 # Reynolds number`;

describe.skipIf(findChromium() === undefined && process.env.CI !== "true")("the playground", () => {
  let server: Server;
  let browser: Browser;
  let page: Page;
  const errors: string[] = [];

  async function visit(fragment: string): Promise<void> {
    await page.goto("about:blank");
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/${fragment}`);
  }
  const open = (text: string) => visit(`#${new URLSearchParams({ case: text })}`);
  const shows = (selector: string, hasText: RegExp) => page.locator(selector, { hasText }).waitFor();
  const running = () => shows("#status", /steps\/s/);

  beforeAll(async () => {
    execFileSync(process.execPath, ["scripts/build-playground.js"]);
    server = await servePlayground(0);
    browser = await launchChromium();
    page = await browser.newPage();
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("pageerror", (error) => errors.push(error.message));
  });
  afterEach(() => expect(errors.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  it("carries a new Re and method through a shared URL", async () => {
    await open(cavity(17));
    await page.getByLabel("Re", { exact: true }).fill("40");
    await page.keyboard.press("Enter");
    await page.selectOption("#method", "influence-matrix");
    await running();
    await visit(new URL(page.url()).hash);
    await running();
    expect(await page.inputValue("#editor")).toContain("Re = 40 # Reynolds number");
    expect(await page.inputValue("#method")).toBe("influence-matrix");
  });

  it("names the line of a bad case", async () => {
    await open(cavity(17));
    await page.fill("#editor", cavity(17).replace("1/Re", "1/Rey"));
    await page.keyboard.press("Control+Enter");
    expect(await page.textContent("#error")).toMatch(/^case:2: viscosity: .*Rey/);
  });

  it("refuses an oversized grid before it starts a solver, and keeps markup as text", async () => {
    await open(`${cavity(2000)} </textarea><b>bold</b>`);
    expect(await page.textContent("#error")).toMatch(/points\.x: .*513.*2000/);
    expect(page.workers()).toEqual([]);
    expect(await page.locator("b").count()).toBe(0);
  });

  it("answers while 129² points run, and reopens its checkpoint at the same step", async () => {
    await open(cavity(129));
    await running();
    await page.click("#play");
    await shows("#status", /step \d+$/);
    const paused = await page.textContent("#status");
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#checkpoint")]);
    await page.click("#reset");
    await shows("#status", /step 0$/);
    await page.setInputFiles("#checkpoint-file", await download.path());
    await shows("#status", /step [1-9]\d*$/);
    expect(await page.textContent("#status")).toBe(paused);
  });
});
