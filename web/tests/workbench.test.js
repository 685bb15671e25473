// Drives the workbench in real Chromium. LOCOH names the binary, CHROMIUM the browser if it is not
// on the PATH, and SCREENSHOTS a folder to save pictures in.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { chromium } from "playwright-core";

const folder = mkdtempSync(join(tmpdir(), "locoh-"));
const servers = [];
let address, browser, page, complaints;

async function serve(name, ...flags) {
  const binary = process.env.LOCOH ?? new URL("../../target/debug/locoh", import.meta.url).pathname;
  const server = spawn(
    binary,
    ["serve", "--listen", "127.0.0.1:0", "--database", `sqlite://${folder}/${name}`, ...flags],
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

async function jobAfter(action, status = "succeeded") {
  const before = page.url();
  await action();
  await page.waitForURL((url) => url.href !== before);
  await page.waitForSelector(`#job[data-status=${status}]`);
}

const example = (name) => jobAfter(() => page.getByRole("link", { name }).first().click());

async function screenshot(name) {
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
}

test("the gallery covers every job kind, and each result is typeset", async () => {
  const { paths } = await (await fetch(`${address}/openapi.json`)).json();
  const kinds = Object.values(paths)
    .filter((item) => item.post?.tags[0] === "Compute")
    .map((item) => item.post.operationId);
  const seen = new Set();
  for (const [at, link] of (await page.locator("#gallery a").all()).entries()) {
    await jobAfter(() => link.click());
    seen.add(await link.getAttribute("data-kind"));
    assert.ok(await page.locator("#job .katex").count());
    assert.equal(await page.locator(".katex-error").count(), 0);
    await screenshot(`gallery-${at}`);
  }
  assert.deepEqual(seen, new Set(kinds));
});

test("the pictures show what the results say", async () => {
  await example("running example");
  const marks = (selector) => page.locator("figure").first().locator(selector).count();
  assert.deepEqual(
    [await marks("circle.dot"), await marks("path.dot"), await marks(".ring"), await marks(".curve")],
    [7, 3, 6, 3],
  );
  await example("Oaku's surface");
  assert.equal(await page.locator("#job tbody tr").count(), 4);
  assert.equal(await marks("circle"), 5 + 3 + 1);
  await example("J₁₀");
  assert.equal(await page.locator("figure", { hasText: "real points" }).locator("circle").count(), 2);
});

test("a whole ideal has no point, and a local ring has its series", async () => {
  await example("twisted cubic");
  await page.reload();
  await page.waitForSelector("#job[data-status=succeeded]");
  assert.equal(await page.getByLabel("Scope").inputValue(), "global");
  assert.ok(!(await page.locator("#job .question dt").allTextContents()).includes("Point"));
  await screenshot("whole-ideal");
  await example("The curve (t");
  assert.match(await page.textContent("#job"), /\\frac\{1 \+ 2 t \+ t\^\{3\}\}\{1 - t\}/);
  await screenshot("local-ring");
});

test("by keyboard: a preview, an answer, an export, and a reload", async () => {
  await page.keyboard.type("x³ + y^7 + xy^5");
  await page.waitForSelector("#preview .katex");
  await jobAfter(() => page.keyboard.press("Control+Enter"));
  const milnor = () => page.locator(".facts div", { hasText: "Milnor" }).locator("dd").textContent();
  assert.equal(await milnor(), "12");
  await page.getByRole("button", { name: "Singular" }).press("Enter");
  await page.getByText("Copied").waitFor();
  assert.match(await page.evaluate(() => navigator.clipboard.readText()), /ring R = 0, \(x,y\), ds;/);
  await page.reload();
  assert.equal(await milnor(), "12");
  assert.equal(await page.inputValue("#text"), "y^7+x*y^5+x^3");
  await page.locator("#recent a", { hasText: "y^7+x*y^5+x^3" }).first().waitFor();
});

test("singular points over a number field are named, and the field survives a reload", async () => {
  await page.selectOption("#kind", "singularities");
  await page.fill("#text", "y^2 - (x^2 - a)^3 (x - sqrt(3))^2");
  await page.fill("[name=algebraic_numbers]", "a^2 = 2");
  await jobAfter(() => page.keyboard.press("Control+Enter"));
  await page.reload();
  assert.equal(
    await page.locator(".facts div", { hasText: "Summary" }).locator("dd").textContent(),
    "2 A2 + A1",
  );
  assert.equal(await page.inputValue("[name=algebraic_numbers]"), "a^2-2");
  assert.equal(await page.locator(".katex-error").count(), 0);
  await screenshot("singularities");
});

test("an error is marked at its place, and markup stays text", async () => {
  await page.fill("#text", "x^2 + <img src=x onerror=alert(1)>");
  assert.equal(await page.locator("#preview mark").textContent(), "<");
  assert.equal(await page.locator("#preview img").count(), 0);
  await screenshot("error");
  await page.fill("#text", "x^2*y");
  await jobAfter(() => page.click("button.primary"), "failed");
  assert.match(await page.textContent("#job .error"), /not isolated/);
});

test("a result begins with its question and its notes, and so does a failure", async () => {
  await page.fill("#text", "(x-1)^2+y^3+5");
  await page.getByLabel("Point").fill("y=0, x=1");
  await jobAfter(() => page.click("button.primary"));
  assert.deepEqual(await page.locator("#job .question dt").allTextContents(), [
    "Variables",
    "Polynomial",
    "Point",
    "Coordinates",
  ]);
  assert.equal(await page.locator(".facts div", { hasText: "Milnor" }).locator("dd").textContent(), "2");
  assert.match(await page.textContent("#job .note"), /not on f = 0/);
  await screenshot("question");
  await page.fill("#text", "(x-1)^2*y");
  await jobAfter(() => page.click("button.primary"), "failed");
  assert.match(await page.textContent("#job .note"), /b-function/);
});

test("a wrapped generator stays whole, and a pasted ring sets the order", async () => {
  await page.selectOption("#kind", "primary-decomposition");
  await page.fill("#text", "x^2 +\n  y^2\n  + 1\nx*y");
  await jobAfter(() => page.click("button.primary"));
  assert.equal(await page.locator("#job .question div", { hasText: "given by" }).locator("li").count(), 2);
  await page.selectOption("#kind", "standard-basis");
  await page.fill("#text", "ring r = 0,(x,y),Ds;\nideal i = x2+y3,\n xy;");
  await jobAfter(() => page.click("button.primary"));
  assert.match(await page.textContent("#job .question"), /negdeglex/);
});

test("an eigenvalue is no fraction of a turn, and what is cut short says so", async () => {
  await page.selectOption("#kind", "spectrum");
  await page.fill("#text", "x^2+y^2+z^2");
  await jobAfter(() => page.click("button.primary"));
  assert.equal(await page.locator("h3:text('eigenvalues') + div annotation").textContent(), "-1");
  await page.selectOption("#kind", "invariants");
  await page.fill("#text", "x^2+y^101");
  await jobAfter(() => page.click("button.primary"));
  const hilbertFunction = page.locator(".facts div", { hasText: "Hilbert" }).locator("dd");
  assert.match(await hilbertFunction.textContent(), /… Show all/);
  await hilbertFunction.getByRole("button").click();
  assert.equal((await hilbertFunction.textContent()).split(", ").length, 100);
});

test("a long job shows its stage, survives a reload, and can be cancelled", async () => {
  await page.selectOption("#kind", "b-function");
  await page.fill("#text", "(x^5+y^6*z+z^7*x+x*y*z*w^2)*(x*w+y^3+z^2*w^3)^2");
  await jobAfter(() => page.click("button.primary"), "running");
  await page.reload();
  await page.locator("#job [role=status]", { hasText: /finding .* · .*s$/ }).waitFor();
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.waitForSelector("#job[data-status=cancelled]");
});

test("a long result is folded, and a huge one is offered for download", async () => {
  await page.selectOption("#kind", "standard-basis");
  await page.fill("#text", "x^30+y^30");
  await jobAfter(() => page.click("button.primary"));
  await page.getByText("Standard monomials", { exact: true }).click();
  await page.getByRole("button", { name: "Show more (817 left)" }).click();
  assert.equal(await page.locator("#job details li").count(), 48);
  await page.fill("#text", "x^700+y^700");
  await jobAfter(() => page.click("button.primary"));
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Singular" }).click(),
  ]);
  assert.match(readFileSync(await download.path(), "utf8"), /x\^699/);
});

test("a narrow, dark screen needs no sideways scrolling", async () => {
  await page.setViewportSize({ width: 380, height: 800 });
  await page.emulateMedia({ colorScheme: "dark" });
  await example("Oaku's surface");
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await screenshot("narrow");
});

test("a server with keys asks for one, again if it is wrong, and not after a reload", async () => {
  await page.goto(await serve("keyed", "--api-keys", "ada:a-secret-0123456789"));
  const give = async (key) => {
    await page.getByLabel("This server needs an API key").last().fill(key);
    await page.keyboard.press("Enter");
  };
  await give("wrong");
  await page.getByText("does not know that key").waitFor();
  await screenshot("key");
  await give("a-secret-0123456789");
  await example("Oaku's surface");
  await page.reload();
  await page.getByRole("button", { name: "curl" }).click();
  await page.getByText("Copied for curl.").waitFor();
  assert.match(await page.evaluate(() => navigator.clipboard.readText()), /Bearer \$LOCOH_API_KEY/);
});

test("the API browser works with no network", async () => {
  await page.goto(`${address}/docs`);
  await page.getByText("/v1/standard-basis").first().waitFor();
});
