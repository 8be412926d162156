/** Random systems with memories or products that are small enough for explicit search. */
import { arrayOf, BOOL, bitCount, bitVector } from "../../src/core/sort.js";
import { Terms } from "../../src/core/term.js";
import { systemOf } from "./random-systems.js";

function propertiesOf(random, target) {
  return Array.from({ length: 1 + random(3) }, (_, place) => ({
    kind: "assert",
    name: `p${place}`,
    target: target(),
  }));
}

/** One memory of four words or two of two, and a register that follows the word at a fixed address. */
export function randomMemorySystem(random, { compare = false } = {}) {
  const terms = new Terms();
  const pick = (choices) => choices[random(choices.length)];
  const count = compare ? 2 : 1 + random(2);
  const [index, word] = [bitVector(3 - count), bitVector(1)];
  const sort = arrayOf(index, word);
  const memories = Array.from({ length: count }, () => terms.variable("memory", sort));
  const [pointer, place] = ["pointer", "place"].map((name) => terms.variable(name, index));
  const [shadow, data, go] = [word, word, BOOL].map((of) => terms.variable("v", of));
  const loaded = count === 2 && random(3) === 0 ? [terms.variable("loaded", sort)] : [];
  const constant = (of) => terms.constant(of, BigInt(random(2 ** bitCount(of))));
  const address = () => pick([pointer, pointer, place, constant(index), terms.add(pointer, place)]);
  const read = () => terms.read(pick(memories), address());
  const value = () => pick([data, shadow, read(), read(), terms.bv(1, 0), terms.and(read(), data)]);
  const condition = () => pick([go, terms.eq(pointer, place), terms.toBool(read()), terms.not(go)]);
  const written = (memory) => terms.write(memory, address(), value());
  const update = (memory) =>
    pick([
      written(written(memory)),
      terms.ite(condition(), written(memory), memory),
      terms.ite(condition(), pick([...memories, ...loaded, terms.fill(sort, value())]), written(memory)),
    ]);
  const zeros = terms.fill(sort, terms.bv(1, 0));
  const states = memories.map((variable, rank) => ({
    variable,
    init: pick([
      undefined,
      zeros,
      zeros,
      rank > 0 ? memories[0] : zeros,
      terms.write(loaded[0] ?? zeros, constant(index), data),
    ]),
    next: update(variable),
  }));
  const stored = terms.read(states[0].next, place);
  states.push(
    {
      variable: pointer,
      init: constant(index),
      next: terms.ite(condition(), terms.add(pointer, terms.constant(index, 1n)), pointer),
    },
    { variable: place, next: place },
    {
      variable: shadow,
      init: pick([terms.bv(1, 0), terms.read(memories[0], place)]),
      next: pick([stored, value()]),
    },
  );
  const differ = () =>
    terms.not(
      compare && random(2)
        ? terms.eq(pick(memories), pick([memories[0], zeros]))
        : terms.eq(read(), pick([shadow, read(), value()])),
    );
  return systemOf(terms, {
    inputs: [go, data, ...loaded],
    states,
    constraints: random(3) ? [] : [{ name: "a", holds: pick([condition(), terms.not(differ())]) }],
    properties: propertiesOf(random, () =>
      terms.and(differ(), pick([condition(), differ(), terms.eq(pointer, place)])),
    ),
  });
}

/** Three registers of two bits, which take products, quotients and remainders of each other and of an input. */
export function randomArithmeticSystem(random) {
  const terms = new Terms();
  const pick = (choices) => choices[random(choices.length)];
  const [input, x, y, result] = Array.from({ length: 4 }, () => terms.variable("v", bitVector(2)));
  const operator = pick(["mul", "mul", "udiv", "urem"]);
  const operand = () => pick([input, x, y, result]);
  const operation = () =>
    terms.binary(pick([operator, operator, "mul", "udiv", "urem"]), operand(), operand());
  const constant = () => terms.bv(2, random(4));
  const states = [x, y].map((variable) => ({
    variable,
    init: constant(),
    next: pick([input, x, y, operation()]),
  }));
  const start = terms.binary(operator, states[0].init, states[1].init);
  states.push({
    variable: result,
    init: start,
    next: terms.binary(operator, states[0].next, states[1].next),
  });
  const target = () =>
    pick([
      terms.not(terms.eq(result, terms.binary(operator, pick([x, y]), pick([x, y])))),
      terms.and(terms.eq(operation(), constant()), terms.eq(operation(), constant())),
      terms.binary("ult", operand(), operation()),
    ]);
  return systemOf(terms, { inputs: [input], states, properties: propertiesOf(random, target) });
}

/** A FIFO of two one-bit words with a word followed through it, in which some parts may be wrong. */
export function randomFifo(random) {
  const terms = new Terms();
  const mostly = (right, ...wrong) => (random(8) ? right : wrong[random(wrong.length)]);
  const [push, pop, data] = [BOOL, BOOL, bitVector(1)].map((sort) => terms.variable("input", sort));
  const [head, tail, place] = ["head", "tail", "place"].map((name) => terms.variable(name, bitVector(2)));
  const [memory, word] = [arrayOf(data.sort, data.sort), data.sort].map((sort) => terms.variable("v", sort));
  const number = (value) => terms.bv(2, value);
  const low = (pointer) => terms.extract(pointer, 0, 0);
  const countIs = (value) => terms.eq(terms.sub(tail, head), number(value));
  const writing = terms.and(push, terms.not(countIs(mostly(2, 1, 3))));
  const reading = terms.and(pop, terms.not(countIs(mostly(0, 1))));
  const step = (when, pointer) => terms.ite(when, terms.add(pointer, number(mostly(1, 2, 3))), pointer);
  const start = random(4);
  const states = [
    { variable: head, init: number(start), next: step(reading, head) },
    { variable: tail, init: mostly(number(start), number(0), undefined), next: step(writing, tail) },
    { variable: place, next: place },
    {
      variable: memory,
      next: terms.ite(writing, terms.write(memory, low(mostly(tail, head)), data), memory),
    },
    { variable: word, next: terms.ite(terms.and(writing, terms.eq(tail, place)), data, word) },
  ];
  const isDue = terms.and(reading, terms.eq(head, place));
  const targets = [terms.and(isDue, terms.not(terms.eq(terms.read(memory, low(head)), word))), countIs(3)];
  const properties = targets.map((target, rank) => ({ kind: "assert", name: `p${rank}`, target }));
  return systemOf(terms, { inputs: [push, pop, data], states, properties });
}
