// The exact root finder behind the pictures, against products whose roots are known.

import assert from "node:assert/strict";
import { test } from "node:test";
import { realRoots } from "../app/roots.js";
import { Surds, plus } from "../app/surds.js";

const CELL = 2 ** -11;

function times(p, q) {
  const product = Array(p.length + q.length - 1).fill(0n);
  p.forEach((a, i) => q.forEach((b, j) => (product[i + j] += a * b)));
  return product;
}

let seed = 1;
const random = (bound) => (seed = (seed * 48271) % 2147483647) % bound;

function assertSame(found, roots) {
  const isNear = (others) => (x) => others.some((y) => Math.abs(x - y) <= CELL);
  assert.ok(roots.every(isNear(found)) && found.every(isNear(roots)), `${roots} and ${found}`);
}

test("it finds every real root, of any multiplicity, and no complex one however near", () => {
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
    assertSame(
      realRoots(
        p.map((c) => [c]),
        new Surds([]),
      ),
      roots,
    );
  }
});

test("with square roots it finds the roots themselves, and not their conjugates", () => {
  const ring = new Surds(["2", "3"]);
  const zero = [0n, 0n, 0n, 0n];
  const timesPolynomial = (p, q) => {
    const product = Array(p.length + q.length - 1).fill(zero);
    p.forEach((a, i) => q.forEach((b, j) => (product[i + j] = plus(product[i + j], ring.times(a, b)))));
    return product;
  };
  const value = ([a, b, c, d]) =>
    Number(a) + Number(b) * 2 ** 0.5 + Number(c) * 3 ** 0.5 + Number(d) * 6 ** 0.5;
  const surd = () => zero.map(() => BigInt(random(9) - 4));
  let count = 0;
  for (let round = 0; round < 150; round++) {
    let p = [[1n, -1n, 0n, 0n]];
    const roots = [];
    for (let factors = 1 + random(3); factors > 0; factors--) {
      const linear = [surd(), plus(surd(), [5n, 0n, 0n, 0n])];
      const [constant, ...rest] = timesPolynomial(linear, linear).map((c) => c.map((n) => n * 10n ** 40n));
      // 1 − √2 is negative and its conjugate positive; 3 − √6 and its conjugate are positive.
      const [close, complex] = [
        [1n, -1n, 0n, 0n],
        [3n, 0n, 0n, -1n],
      ].map((shift) => [plus(constant, shift), ...rest]);
      const shape = random(4);
      p = timesPolynomial(p, [linear, [constant, ...rest], close, complex][shape]);
      const root = -value(linear[0]) / value(linear[1]);
      if (shape < 3 && root >= 0 && root <= 1) roots.push(root);
    }
    assertSame(realRoots(p, ring), roots);
    count += roots.length;
  }
  assert.ok(count > 30);
});
