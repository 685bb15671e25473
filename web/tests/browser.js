// Drives the workbench in real Chromium. LOCOH names the binary, CHROMIUM the browser if it is not
// on the PATH, and SCREENSHOTS a folder to save pictures in.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, before, beforeEach } from "node:test";
import axe from "axe-core";
import { chromium } from "playwright-core";

const folder = mkdtempSync(join(tmpdir(), "locoh-"));
const servers = [];
let browser, complaints;
export let address, page;

export async function serve(name, ...flags) {
  const binary = process.env.LOCOH ?? new URL("../../target/debug/locoh", import.meta.url).pathname;
  const server = spawn(
    binary,
    [
      "serve",
      "--drain-seconds",
      "0",
      "--listen",
      "127.0.0.1:0",
      "--database",
      `sqlite://${folder}/${name}`,
      ...flags,
    ],
    { stdio: ["ignore", "pipe", "ignore"] },
  );
  servers.push(server);
  return String(await once(server.stdout, "data"))
    .trim()
    .split(" ")
    .pop();
}

before(async () => {
  address = await serve("open");
  const executablePath =
    process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
});

after(async () => {
  await browser?.close();
  await Promise.all(servers.map((server) => server.kill() && once(server, "exit")));
  rmSync(folder, { recursive: true });
});

beforeEach(async () => {
  page = await browser.newPage({
    viewport: { width: 1200, height: 900 },
    permissions: ["clipboard-read", "clipboard-write"],
  });
  page.setDefaultTimeout(120_000);
  complaints = [];
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on(
    "console",
    (message) => message.text().includes("Content Security Policy") && complaints.push(message.text()),
  );
  page.on(
    "request",
    (request) =>
      /^(data|blob):/.test(request.url()) ||
      request.url().startsWith("http://127.0.0.1:") ||
      complaints.push(request.url()),
  );
  await page.goto(address);
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(complaints, []);
});

export const settled = (status = "succeeded") => page.waitForSelector(`#job[data-status=${status}]`);

export async function jobAfter(action, status = "succeeded") {
  const before = page.url();
  await action();
  await page.waitForURL((url) => url.href !== before);
  await settled(status);
}

export const example = (name) => jobAfter(() => page.getByRole("link", { name }).first().click());

export async function ask(kind, text, status) {
  await page.selectOption("#kind", kind);
  await page.fill("#text", text);
  await jobAfter(() => page.click("button.primary"), status);
}

export const fact = (label, within = page) =>
  within.locator(".facts div", { hasText: label }).locator("dd").textContent();

export const clipboard = () => page.evaluate(() => navigator.clipboard.readText());

/** The plain text of each formula. */
export const formulas = (within) =>
  within.locator(".formula").evaluateAll((all) => all.map(({ dataset }) => dataset.plain));

export const picturesDrawn = () => page.waitForFunction(() => !document.querySelector("[aria-busy=true]"));

/** What axe finds, and whether the page scrolls sideways. */
export async function assertAccessible(name, region = "html") {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(
    (region) => window.axe.run(region, { preload: false, resultTypes: ["violations"] }),
    region,
  );
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`),
    [],
    name,
  );
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), name);
}

export async function screenshot(name) {
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
}
