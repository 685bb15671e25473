import assert from "node:assert/strict";
import { test } from "node:test";
import { ask, assertAccessible, page, picturesDrawn, screenshot } from "./browser.js";

const titles = (caption) => page.locator("figure", { hasText: caption }).locator("title").allTextContents();

test("the spectral pairs are drawn where their weights differ", async () => {
  await ask("spectrum", "x^5+x^2*y^2+y^5");
  await picturesDrawn();
  const pairs = await titles("The spectral pairs");
  assert.deepEqual([pairs.length, pairs[0]], [7, "(-1/2, 2), multiplicity 1"]);
  await screenshot("spectral-pairs");
});

test("each monomial shows the jump from which it is standard", async () => {
  await ask("multiplier-ideals", "x^4+y^5");
  await picturesDrawn();
  const jumps = (await titles("The staircases")).map((title) => title.split(" ")[2]);
  assert.deepEqual(jumps, ["9/20", "13/20", "17/20", "7/10", "9/10", "19/20"]);
  await assertAccessible("multiplier ideals");
  await screenshot("multiplier-ideals");
});
