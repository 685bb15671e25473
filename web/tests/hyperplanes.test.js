import assert from "node:assert/strict";
import { test } from "node:test";
import { ask, assertAccessible, example, formulas, page, screenshot } from "./browser.js";

const plane = () => page.locator("figure", { hasText: "The zeros of the" });
const names = (selector) => plane().locator(`${selector} title`).allTextContents();

test("an ideal of two factors is drawn as lines and points", async () => {
  await ask("bernstein-sato-ideal", "y - x^2,\ny");
  assert.ok((await formulas(page.locator("#job"))).includes("(s1+1)*(s2+1)*(s1+s2+3/2)*(s1+s2+5/2)"));
  assert.deepEqual(await names("path.curve"), [
    "s₁ + 1 = 0",
    "s₂ + 1 = 0",
    "2s₁ + 2s₂ + 3 = 0",
    "2s₁ + 2s₂ + 5 = 0",
  ]);

  await ask("bernstein-sato-ideal", "x, y, x + y");
  assert.equal(await plane().count(), 0);

  await example("not principal");
  assert.deepEqual(await names("circle.dot"), ["s₂ + 3/2 = 0, s₁ + 2 = 0"]);
  await screenshot("not-principal");

  await ask("bernstein-sato-stratification", "x^2 + y^3, y");
  assert.deepEqual([(await names("path.curve.c0")).length, (await names("path.curve")).length], [4, 6]);
  await assertAccessible("strata of ideals");
  await screenshot("strata-of-ideals");
});
