// The exact root finder behind the pictures, against products whose roots are known.

import assert from "node:assert/strict";
import { test } from "node:test";
import { realRoots } from "../app/roots.js";

const CELL = 2 ** -11;

function times(p, q) {
  const product = Array(p.length + q.length - 1).fill(0n);
  p.forEach((a, i) => q.forEach((b, j) => (product[i + j] += a * b)));
  return product;
}

test("it finds every real root, of any multiplicity, and no complex one however near", () => {
  let seed = 1;
  const random = (bound) => (seed = (seed * 48271) % 2147483647) % bound;
  for (let round = 0; round < 300; round++) {
    let [p, roots] = [[random(2) ? 3n : -2n], []];
    for (let factors = 1 + random(5); factors > 0; factors--) {
      const below = [64, 97][random(2)];
      const above = random(2 * below) - below / (below % 2 ? below : 2);
      const linear = [BigInt(-above), BigInt(below)];
      const [constant, ...rest] = times(linear, linear).map((c) => c * 10n ** 60n);
      const shape = random(4);
      p = times(
        p,
        [linear, times(linear, linear), [constant - 1n, ...rest], [constant + 1n, ...rest]][shape],
      );
      if (shape < 3 && above >= 0 && above <= below) roots.push(above / below);
    }
    const found = realRoots(p);
    const isNear = (others) => (x) => others.some((y) => Math.abs(x - y) <= CELL);
    assert.ok(roots.every(isNear(found)) && found.every(isNear(roots)), `${roots} and ${found}`);
  }
});
