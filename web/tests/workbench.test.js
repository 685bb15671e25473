// The workbench, as a user drives it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import {
  address,
  ask,
  assertAccessible,
  clipboard,
  example,
  fact,
  formulas,
  jobAfter,
  page,
  picturesDrawn,
  screenshot,
  serve,
  settled,
} from "./browser.js";

test("the gallery covers every job kind, and each result is typeset and accessible at both sizes", async () => {
  const { paths } = await (await fetch(`${address}/openapi.json`)).json();
  const kinds = Object.values(paths)
    .filter((item) => item.post?.tags[0] === "Compute")
    .map((item) => item.post.operationId);
  const seen = new Set();
  const inView = () =>
    page.evaluate(() => document.querySelector("#job h2").getBoundingClientRect().top / innerHeight);
  for (const [at, link] of (await page.locator("#gallery a").all()).entries()) {
    await page.setViewportSize({ width: 375, height: 667 });
    await jobAfter(() => link.click());
    assert.ok((await inView()) >= 0 && (await inView()) < 0.6);
    seen.add(await link.getAttribute("data-kind"));
    assert.ok(await page.locator("#job .katex").count());
    assert.equal(await page.locator(".katex-error").count(), 0);
    await picturesDrawn();
    const name = `${await link.getAttribute("data-kind")}-${at}`;
    await assertAccessible(name, "#job");
    await screenshot(`${name}-narrow`);
    await page.setViewportSize({ width: 1200, height: 900 });
    await assertAccessible(name, "#job");
    await screenshot(name);
  }
  assert.deepEqual(seen, new Set(["about", ...kinds]));
});

test("the pictures show what the results say", async () => {
  await example("running example");
  const marks = (selector) => page.locator("figure").first().locator(selector).count();
  assert.deepEqual(
    [await marks("circle.dot"), await marks("path.dot"), await marks(".ring"), await marks(".curve")],
    [7, 3, 6, 3],
  );
  await example("Oaku's surface");
  assert.equal(await page.locator("#job tbody").count(), 4);
  assert.equal(await marks("circle"), 5 + 3 + 1);
  await example("J₁₀");
  await picturesDrawn();
  assert.equal(await page.locator("figure", { hasText: "real points" }).locator("circle").count(), 2);
});

test("every real point of a stratum is drawn, however far out, and no complex one however near", async () => {
  await page.selectOption("#kind", "parametric-stratification");
  await page.getByLabel("Parameters").fill("a");
  await ask("parametric-stratification", "x^2 + y^3 + (a^2-20000)*(a-1)*(a-2)*(a-3)*(a^2+1/10^20)*y^2");
  await picturesDrawn();
  const figure = page.locator("figure", { hasText: "real points" });
  assert.match(await figure.textContent(), /from −170 to 170, coloured as in the table\.$/);
  const places = await figure.locator("circle").evaluateAll((all) => all.map((dot) => dot.cx.baseVal.value));
  assert.deepEqual(
    places.map((x) => Math.round((x / 128 - 1) * 170)).sort((a, b) => a - b),
    [-141, 1, 2, 3, 141],
  );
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
  assert.equal(await fact("Milnor"), "12");
  await jobAfter(() => page.locator("[data-part=Invariants] a").press("Enter"));
  await page.getByRole("button", { name: "Singular" }).press("Enter");
  await page.getByText("Copied").waitFor();
  assert.match(await clipboard(), /ring R = 0, \(x,y\), ds;/);
  await page.reload();
  assert.equal(await fact("Milnor"), "12");
  assert.equal(await page.inputValue("#text"), "y^7+x*y^5+x^3");
  await page.locator("#recent a", { hasText: "y^7+x*y^5+x^3" }).first().waitFor();
});

test("singular points over a number field are named, and the field survives a reload", async () => {
  await page.selectOption("#kind", "singularities");
  await page.fill("#text", "y^2 - (x^2 - a)^3 (x - sqrt(3))^2");
  await page.fill("[name=algebraic_numbers]", "a^2 = 2");
  await jobAfter(() => page.keyboard.press("Control+Enter"));
  await page.reload();
  assert.equal(await fact("Summary"), "2 A2 + A1");
  assert.equal(await page.inputValue("[name=algebraic_numbers]"), "a^2 = 2");
  assert.equal(await page.locator(".katex-error").count(), 0);
  await screenshot("singularities");
});

test("an error is marked at its place, and markup stays text", async () => {
  await page.fill("#text", "x^2 + <img src=x onerror=alert(1)>");
  assert.equal(await page.locator("#preview mark").textContent(), "<");
  assert.equal(await page.locator("#preview img").count(), 0);
  await screenshot("error");
  await ask("invariants", "x^2*y", "failed");
  assert.match(await page.textContent("#job .error"), /not isolated/);
});

test("a result begins with its question and its notes, and so does a failure", async () => {
  await page.selectOption("#kind", "invariants");
  await page.fill("#text", "(x-1)^2+y^3+5");
  await page.getByLabel("Point").fill("y=0, x=1");
  await jobAfter(() => page.click("button.primary"));
  assert.deepEqual(await page.locator("#job .question dt").allTextContents(), [
    "Variables",
    "Polynomial",
    "Point",
    "Coordinates",
  ]);
  assert.equal(await fact("Milnor"), "2");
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
  assert.deepEqual(await formulas(page.locator(".row", { hasText: "eigenvalues" })), ["-1"]);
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
  await page.locator("#job .stage", { hasText: /finding .* · .*s$/ }).waitFor();
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.waitForSelector("#job[data-status=cancelled]");
});

test("a long result is folded, and a huge one is offered for download", async () => {
  await page.selectOption("#kind", "standard-basis");
  await page.fill("#text", "x^30+y^30");
  await jobAfter(() => page.click("button.primary"));
  await page.getByText("Standard monomials", { exact: true }).click();
  await page.getByRole("button", { name: "Show all 841" }).click();
  const items = page.locator("#job details li");
  await items.nth(840).waitFor();
  assert.deepEqual(
    (await items.allTextContents()).map((text) => text.endsWith(",")),
    [...Array(840).fill(true), false],
  );
  await page.fill("#text", "x^700+y^700");
  await jobAfter(() => page.click("button.primary"));
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Singular" }).click(),
  ]);
  assert.match(readFileSync(await download.path(), "utf8"), /x\^699/);
});

test("a dark screen is accessible too", async () => {
  await page.emulateMedia({ colorScheme: "dark" });
  await assertAccessible("the empty page");
  await example("The Whitney umbrella");
  await assertAccessible("dark");
  await screenshot("dark");
  await page.setViewportSize({ width: 375, height: 667 });
  await assertAccessible("dark and narrow");
});

test("a link carries the input as it was typed, and outlives its job", async () => {
  const typed = "f = x³ +\n  y^7 + xy^5  # E₁₂ & more";
  await page.selectOption("#kind", "standard-basis");
  await page.getByLabel("Monomial order").selectOption("negdegrevlex");
  await ask("standard-basis", typed);
  const { hash } = new URL(page.url());
  await page.goto(`${await serve("other")}/${hash}`);
  await settled();
  assert.equal(await page.inputValue("#text"), typed);
  assert.equal(await page.getByLabel("Monomial order").inputValue(), "negdegrevlex");
  assert.equal(await fact("Multiplicity"), "12");
  await jobAfter(() => page.goto(page.url().replace("y%5E7", "y%5E4")));
  assert.equal(await fact("Multiplicity"), "6");
  await jobAfter(() => page.goBack());
  assert.equal(await fact("Multiplicity"), "12");
});

test("a job's own address works, and says so when the job is gone", async () => {
  const body = JSON.stringify({ f: "x^2+y^5", point: [0, 0] });
  const { id } = await (await fetch(`${address}/v1/b-function`, { method: "POST", body })).json();
  await jobAfter(() => page.goto(`${address}/#job=${id}`));
  assert.deepEqual(
    [await page.inputValue("#text"), await page.inputValue("[name=point]")],
    ["y^5+x^2", "0, 0"],
  );
  await jobAfter(() => page.goto(`${address}/#job=0`), "failed");
  assert.match(await page.textContent("#job .error"), /expired/);
});

test("Compute waits until the page can answer it", async () => {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route("**/kinds.json", (route) => released.then(() => route.continue()));
  await page.reload({ waitUntil: "commit" });
  assert.ok(await page.locator("#compute").isDisabled());
  release();
  await page.locator("#compute:enabled").waitFor();
  await ask("invariants", "x^2+y^3");
  assert.equal(await fact("Milnor"), "2");
});

test("a reload keeps text that was not sent", async () => {
  await ask("invariants", "x^2+y^3");
  await page.fill("#text", "x^2 + y^(");
  await page.reload();
  await settled();
  assert.equal(await page.inputValue("#text"), "x^2 + y^(");
  assert.equal(await fact("Type"), "A2");
});

test("a formula, or a whole list, is copied as plain text", async () => {
  await ask("standard-basis", "x^3+y^7+x*y^5");
  const copied = async (action, text) => {
    await action;
    await page.locator("#toast", { hasText: text }).waitFor();
    assert.equal(await clipboard(), text);
  };
  const basis = page.locator("#job .row", { hasText: "Basis" });
  await copied(basis.locator(".formula").first().click(), "x^2+1/3*y^5");
  await copied(page.locator("#job .question .formula").nth(1).press("Enter"), "y^7+x*y^5+x^3");
  await copied(
    basis.getByRole("button", { name: "Copy the list" }).click(),
    "x^2+1/3*y^5, x*y^4+7/5*y^6, y^8",
  );
});

test("errors and notes use the form's labels", async () => {
  const said = async (label, text, words) => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.locator("#preview", { hasText: words }).waitFor();
    assert.doesNotMatch(await page.locator("#preview p").first().textContent(), /[`_]|u32|u64/);
    if (label !== "Polynomial") await page.getByLabel(label, { exact: true }).fill("");
  };
  await page.selectOption("#kind", "parametric-stratification");
  await said("Polynomial", "x^2+y^3", "Parameters: list the names");
  await page.getByLabel("Parameters").fill("a");
  await said("Assume not all zero", "a+", "Assume not all zero: ");
  await page.selectOption("#kind", "standard-basis");
  await said("Weights", "1, b", "Weights: expected a whole number");
  await said("Characteristic", "-7", "Characteristic: expected a whole number");
  await said("Point", "0, 1/0", "Point, entry 2: ");
  await said("Polynomial", "x^2+sqrt(1+x)", "declare any other in “Algebraic numbers”");
  await said("Polynomial", "x^3+a*y^4", "give “Parameters” to Parametric stratification");
  await assertAccessible("a note");
});

test("Greek letters keep their case", async () => {
  await ask("invariants", "δ^2+Δ^3");
  const shown = await page.innerText("#job");
  assert.ok(
    ["Delta δ", "Milnor number μ"].every((label) => shown.includes(label)),
    shown,
  );
  const isTransformed = (all) =>
    all.some((element) => /upper|capital/.test(getComputedStyle(element).textTransform));
  assert.equal(await page.locator("body *").evaluateAll(isTransformed), false);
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
  assert.match(await clipboard(), /Bearer \$LOCOH_API_KEY/);
});

test("the API browser works with no network", async () => {
  await page.goto(`${address}/docs`);
  await page.getByText("/v1/standard-basis").first().waitFor();
});
