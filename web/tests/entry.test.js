// "Tell me about this polynomial", and the pictures of curves.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  address,
  ask,
  assertAccessible,
  example,
  fact,
  formulas,
  jobAfter,
  page,
  picturesDrawn,
  screenshot,
} from "./browser.js";

const part = (title) => page.locator(`[data-part="${title}"]`);
const headings = () =>
  page
    .locator(".entry h3:not(.part h3)")
    .evaluateAll((all) => all.map((h) => h.textContent.split(" at ")[0]));
const row = (title, label) => formulas(part(title).first().locator(".row", { hasText: label }).first());

test("the default question gives the whole entry, and each part has its job and its conventions", async () => {
  await page.fill("#text", "(x-1)^2 - (y+1/2)^3");
  await jobAfter(() => page.click("button.primary"));
  assert.deepEqual(await headings(), ["The singular locus", "A2"]);
  assert.deepEqual(await formulas(part("Singular points")), ["(1, -1/2)"]);
  assert.equal(await fact("Milnor"), "2");
  assert.deepEqual(await row("Spectrum", "Spectral numbers"), ["-1/6", "1/6"]);
  assert.deepEqual(await row("Monodromy", "Characteristic"), ["Phi_6"]);
  assert.deepEqual(await row("b-function", "b(s)"), ["(s+5/6)*(s+1)*(s+7/6)"]);
  assert.deepEqual(await row("Jumping numbers", "Below 1"), ["5/6"]);
  for (const each of await page.locator(".part").all()) {
    await each.getByRole("button", { name: "Conventions" }).click();
    assert.ok(await each.locator(".note").isVisible());
    assert.match(await each.getByRole("link", { name: "Its job" }).getAttribute("href"), /^#ask=.*&job=\w+$/);
  }
  await assertAccessible("conventions");
  const link = await part("Spectrum").getByRole("link").getAttribute("href");
  await jobAfter(() => part("Spectrum").getByRole("link").click());
  assert.equal(new URL(page.url()).hash, link);
  assert.equal(await page.inputValue("[name=point]"), "1, -1/2");
});

test("conjugate points are described together, and the real ones are marked", async () => {
  await example("The deltoid");
  assert.deepEqual(await headings(), ["The singular locus", "A2", "A2", "On the whole space"]);
  assert.deepEqual(await formulas(part("Jumping numbers").nth(1).locator(".row").first()), ["5/6"]);
  await picturesDrawn();
  assert.equal(await part("Singular points").locator("circle.singular").count(), 3);
  assert.equal(await page.locator("#job .error").count(), 0);
});

test("a projective curve is described on its charts", async () => {
  await page.getByLabel("In projective space").check();
  await ask("about", "y^2*z^3 - x^5");
  assert.deepEqual(await headings(), ["The singular locus", "E8", "A4"]);
  assert.deepEqual(await row("Monodromy", "Characteristic"), ["Phi_15"]);
  await screenshot("projective");
});

test("what is not isolated, smooth, or no complex hypersurface has an entry too", async () => {
  for (const [text, words] of [
    ["x^2 - y^2*z", /needs an isolated singularity/],
    ["x^2 + y^2 - 1", /smooth/],
    ["ideal(x^2+y^2+z^2, y*z)", /Milnor number μ5/],
    ["ring r = 7,(x,y),ds; poly f = x2+y3;", /Tjurina number τ2/],
    ["y^2 - (x^2-sqrt(2))^3", /A2 at/],
  ]) {
    await ask("about", text);
    assert.match(await page.textContent("#job"), words);
    assert.deepEqual(await page.locator("#job .error").allTextContents(), [], text);
  }
  await page.getByLabel("Point").fill("1, 0");
  await ask("about", "y^2 - x^2*(x-1)^3");
  assert.deepEqual(await headings(), ["A2"]);
});

test("a point whose field extends that of the coefficients has every part", async () => {
  await ask("about", "y^2 - (x^2-sqrt(2))^3");
  assert.deepEqual(await row("Number field", "Generated"), ["theta^4-4*theta^2-8*theta+2"]);
  assert.deepEqual(await row("Spectrum", "Spectral numbers"), ["-1/6", "1/6"]);
  assert.deepEqual(await row("b-function", "b(s)"), ["(s+5/6)*(s+1)*(s+7/6)"]);
  await picturesDrawn();
  assert.equal(await part("Singular points").locator("circle.singular").count(), 2);
  await assertAccessible("a tower");
  await screenshot("tower");

  // Here t + √2 is √3, which does not generate the field.
  await ask("about", "y^2 - ((x+sqrt(2))^2-3)^5");
  assert.equal(await part("Number field").count(), 1);
  assert.deepEqual(await row("Jumping numbers", "Below 1"), ["7/10", "9/10"]);
});

test("nothing jumps at an irrational critical point off the curve", async () => {
  await page.getByLabel("Point").fill("sqrt(2), 0");
  await ask("about", "(x^2-2)^2 + y^3");
  assert.deepEqual(await row("Jumping numbers", "Below 1"), ["5/6"]);
  await ask("about", "(x^2-2)^2 + y^3 + 1");
  assert.match(await part("Jumping numbers").textContent(), /Below 1\s*none/);
});

test("a curve that is not drawn says why", async () => {
  await ask("about", "y^2 - sqrt(-1)*x^3");
  assert.match(await part("Invariants").textContent(), /not drawn, since its coefficients/);
});

test("a slow part holds up nothing, survives a reload, and can be cancelled", async () => {
  await ask("about", "(x^5+y^6*z+z^7*x+x*y*z*w^2)*(x*w+y^3+z^2*w^3)^2", "running");
  await part("Spectrum").getByText("needs an isolated singularity").waitFor();
  const slow = part("b-function").first();
  const job = () => slow.locator("a[href*='job=']").getAttribute("href");
  const before = await job();
  const global = await part("b-function").nth(1).locator("a[href*='job=']").getAttribute("href");
  await page.reload();
  assert.equal(await job(), before);
  await assertAccessible("waiting");
  await screenshot("waiting");
  await slow.getByRole("button", { name: "Cancel" }).click();
  await slow.getByRole("button", { name: "Start again" }).click();
  await slow.getByRole("button", { name: "Cancel" }).waitFor();
  await ask("about", "x^2+y^2+z^2");
  const ended = await fetch(`${address}/v1/jobs/${new URLSearchParams(global).get("job")}?wait=60`);
  assert.equal((await ended.json()).status, "cancelled");
});

test("a curve runs into its singular point without a gap, and has no branch too many", async () => {
  const tenth = (y) => [y ** 5, y];
  const cusp = (bend) => (t) => [t ** 2, bend * t ** 4 + t ** 7];
  for (const [text, branches] of [
    ["x^2-y^10", [tenth, (y) => [-(y ** 5), y]]],
    ["y^2-x^7", [cusp(0)]],
    ["(y-x^2)^2-x^7", [cusp(1)]],
    ["(x-y^5)^2", [tenth]],
    ["x^2+y^10", []],
    ["(y-sqrt(2)*x^2)^2-x^7", [cusp(Math.SQRT2)]],
    ["(y-(sqrt(3)-sqrt(2))*x^2)^2+x^8", []],
  ]) {
    await ask("about", text);
    await picturesDrawn();
    const figure = part("Invariants").locator("figure");
    const path = await figure.locator(".curve").getAttribute("d");
    const drawn = [...path.matchAll(/M([\d.]+) ([\d.]+)/g)].map(([, x, y]) => [x / 128 - 1, 1 - y / 128]);
    const times = Array.from({ length: 8001 }, (_, at) => at / 4000 - 1);
    const inSquare = ([x, y]) => Math.max(Math.abs(x), Math.abs(y)) <= 1;
    const truth = [[0, 0], ...branches.flatMap((branch) => times.map(branch)).filter(inSquare)];
    const isWithinPixel =
      (others) =>
      ([x, y]) =>
        others.some(([u, v]) => (x - u) ** 2 + (y - v) ** 2 < 128 ** -2);
    assert.ok(truth.every(isWithinPixel(drawn)), `${text} has a gap`);
    assert.ok(drawn.every(isWithinPixel(truth)), `${text} has a false point`);
    if (text !== "(x-y^5)^2") assert.equal(await figure.locator("circle.singular").count(), 1);
    await screenshot(`curve-${text}`);
  }
});

test("a single job's picture marks the singular points too", async () => {
  await ask("annihilator", "y^2 - x^2*(2x-1)^2");
  await page.locator("#job circle.singular").nth(1).waitFor();
});
