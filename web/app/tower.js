// A point whose field is given over the coefficients' field, asked about over Q instead.
// The server takes only numbers with rational minimal polynomials, so one number must generate them all.

/** A name in the server's plain text. */
const NAME = /sqrt\(-?\d+\)|[\p{L}_][\p{L}\p{N}_]*/gu;

/** @param {string} text @param {Map<string, string>} values By name. @returns {string} */
function substituted(text, values) {
  return text.replace(NAME, (name) => (values.has(name) ? `(${values.get(name)})` : name));
}

export class Tower {
  /** @param {Json} request With a point. An algebraic number's polynomial may mention the others. */
  constructor(request) {
    this.request = request;
    this.numbers = Object.keys(request.algebraic_numbers);
    this.generator = "theta";
    while (request.variables.includes(this.generator)) this.generator += "0";
    /** Stand-ins for the numbers, since `sqrt(2)` can be no variable. */
    this.unknowns = this.numbers.map((_, at) => `${this.generator}_${at + 1}`);
  }

  /**
   * For all but finitely many k, the sum of the j-th number times kʲ generates the field. Then the
   * lexicographic basis is its minimal polynomial, and each number as a polynomial in it.
   * @param {number} k @returns {Json} A request to `groebner-basis`.
   */
  elimination(k) {
    const renaming = new Map(this.numbers.map((name, at) => [name, this.unknowns[at]]));
    const relations = Object.values(this.request.algebraic_numbers).map((p) => substituted(p, renaming));
    const sum = this.unknowns.map((name, j) => `${k}^${j}*${name}`).join("+");
    const generators = [...relations, `${this.generator}-(${sum})`];
    const variables = [...this.unknowns, this.generator];
    return { generators, variables, order: "lex", scope: "global", prove: true };
  }

  /** @param {string[]} basis Of an `elimination`, in plain text. @returns {Json | null} The request over one generator, or null if that k gave none. */
  flattened(basis) {
    const startingWith = (/** @type {string} */ name) =>
      basis.find((element) => element.split(/[-+]/)[0] === name);
    const definitions = this.unknowns.map(startingWith);
    if (definitions.includes(undefined)) return null;
    // A definition is the unknown less its value.
    const value = (/** @type {number} */ at) => `-(0${definitions[at]?.slice(this.unknowns[at].length)})`;
    const values = new Map(this.numbers.map((name, at) => [name, value(at)]));
    const minimal = basis.find((element) => !definitions.includes(element));
    return {
      ...this.request,
      algebraic_numbers: { [this.generator]: minimal },
      f: substituted(this.request.f, values),
      point: this.request.point.map((/** @type {string} */ entry) => substituted(entry, values)),
    };
  }
}
