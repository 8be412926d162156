import { arrayOf, BOOL, bitCount, bitVector, INT } from "../../src/core/sort.js";

/** A seeded function that gives a whole number below its argument. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 3) % bound;
  };
}

/** Favours the values at which operators have their special cases. */
export function randomValue(random, sort) {
  if (sort.kind === "array") {
    const entry = () => [randomValue(random, sort.index), randomValue(random, sort.element)];
    return {
      fallback: randomValue(random, sort.element),
      entries: new Map(Array.from({ length: random(4) }, entry)),
    };
  }
  if (sort.kind === "int") return BigInt(random(9) - 4);
  const width = bitCount(sort);
  let any = 0n;
  for (let bits = 0; bits < width; bits += 16) any = (any << 16n) | BigInt(random(65536));
  const sign = 1n << BigInt(width - 1);
  const special = [0n, 1n, -1n, sign, sign - 1n, BigInt(random(width + 1)), 1n << BigInt(random(width))];
  return BigInt.asUintN(width, special[random(12)] ?? any);
}

/** Makes random terms over every operator. They often share subterms, as real designs do. */
export class TermMaker {
  variables = [];
  #made = new Map();

  constructor(terms, random, widths = [1, 2, 3, 4]) {
    Object.assign(this, { terms, random, widths });
  }

  pick(choices) {
    return choices[this.random(choices.length)];
  }

  anyVector() {
    return bitVector(this.pick(this.widths));
  }

  anySort() {
    return this.pick([
      BOOL,
      INT,
      this.memoryOf(this.anyVector()),
      this.anyVector(),
      this.anyVector(),
      this.anyVector(),
    ]);
  }

  memoryOf(element) {
    return arrayOf(bitVector(2), element);
  }

  make(sort, depth) {
    const key = JSON.stringify(sort);
    const made = this.#made.get(key) ?? [];
    this.#made.set(key, made);
    if (made.length > 0 && this.random(3) === 0) return this.pick(made.slice(-4));
    const term = depth === 0 || this.random(8) === 0 ? this.#leaf(sort) : this.#branch(sort, depth - 1);
    made.push(term);
    return term;
  }

  #leaf(sort) {
    if (sort.kind !== "array" && this.random(5) < 2)
      return this.terms.constant(sort, randomValue(this.random, sort));
    this.variables.push(this.terms.variable(`v${this.variables.length}`, sort));
    return this.variables.at(-1);
  }

  #branch(sort, depth) {
    const { terms, random } = this;
    const of = (operandSort) => this.make(operandSort, depth);
    const binary = (operators, operandSort) => () =>
      terms.binary(this.pick(operators), of(operandSort), of(operandSort));
    const ite = () => terms.ite(of(BOOL), of(sort), of(sort));
    const gates = [
      () => terms.not(of(sort)),
      binary(["and", "or", "xor"], sort),
      binary(["and", "or", "xor"], sort),
    ];
    const { width } = sort;
    const choices = {
      bool: () => [
        ...gates,
        binary(["eq"], this.anySort()),
        binary(["eq", "ult", "slt"], this.anyVector()),
        this.pick([
          binary(["lt"], INT),
          () => terms.parity(of(this.anyVector())),
          () => terms.toBool(of(bitVector(1))),
        ]),
      ],
      int: () => [binary(["add", "sub", "mul", "div", "mod"], INT)],
      array: () => [
        () => terms.write(of(sort), of(sort.index), of(sort.element)),
        () => terms.fill(sort, of(sort.element)),
      ],
      bv: () => {
        const [part, low] = [1 + random(width), random(3)];
        const concat = () =>
          part === width ? this.#leaf(sort) : terms.concat(of(bitVector(part)), of(bitVector(width - part)));
        return [
          ...gates,
          binary(["add", "sub", "mul"], sort),
          binary(["udiv", "urem", "shl", "lshr", "ashr"], sort),
          width === 1 ? () => terms.toBit(of(BOOL)) : concat,
          concat,
          () => terms.extract(of(bitVector(width + low + random(2))), width + low - 1, low),
          () => terms.signExtend(of(bitVector(part)), width),
          () => terms.read(of(this.memoryOf(sort)), of(bitVector(2))),
        ];
      },
    };
    return this.pick([ite, ...choices[sort.kind]()])();
  }
}
