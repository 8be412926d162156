/** The meaning of Yosys's combinational cells. What Verilog leaves as `x` is a free value. */
import {
  anyOf,
  bitAt,
  isAllOnes,
  isNegative,
  isNonZero,
  negate,
  resize,
  signedDivide,
  signedModulo,
  signedRemainder,
} from "../../core/derived.js";
import { type Operator, type Term, type Terms, widthOf } from "../../core/term.js";
import { BUS } from "../netlist/connect.js";
import { type Cell, numberOf, ZERO } from "../netlist/netlist.js";
import type { Builder } from "./builder.js";

/** One cell, with the ways to read its operands. */
class Operands {
  readonly terms: Terms;
  /** Of the output. */
  readonly width: number;
  /** Whether the operands are signed, which takes both where there are two. */
  readonly signed: boolean;

  constructor(
    readonly builder: Builder,
    readonly cell: Cell,
  ) {
    this.terms = builder.terms;
    this.width = cell.output.length;
    this.signed = this.isSigned("A") && (cell.parameters.B_SIGNED === undefined || this.isSigned("B"));
  }

  isSigned(port: string): boolean {
    return numberOf(this.cell.parameters[`${port}_SIGNED`]) === 1;
  }

  word(port: string): Term {
    return this.builder.word(this.cell.inputs[port]);
  }

  /** The port, cut or extended to `width` bits. */
  sized(port: string, width: number, signed = this.signed): Term {
    const word = this.builder.word(this.cell.inputs[port].slice(0, width));
    return this.builder.fold(resize(this.terms, word, width, signed));
  }

  pair(width: number): [Term, Term] {
    return [this.sized("A", width), this.sized("B", width)];
  }

  widest(...ports: string[]): number {
    return Math.max(1, ...ports.map((port) => (this.cell.inputs[port] ?? this.cell.output).length));
  }

  truth(port: string): Term {
    return this.builder.fold(isNonZero(this.terms, this.word(port)));
  }

  /** The `place`th word of the output's width in a port. */
  choice(port: string, place: number): Term {
    return this.builder.word(this.cell.inputs[port].slice(place * this.width, (place + 1) * this.width));
  }

  /** `value`, except that it is free when `divisor` is zero. */
  unlessZero(divisor: Term, value: Term): Term {
    if (divisor.op === "const" && divisor.value !== 0n) return value;
    return this.terms.ite(isNonZero(this.terms, divisor), value, this.builder.unknown(widthOf(value)));
  }
}

/** Gives a Bool or a bit-vector, which is then cut or extended with zeros to the width of the output. */
type Meaning = (operands: Operands) => Term;

function arithmetic(op: Operator): Meaning {
  return (o) => o.terms.binary(op, ...o.pair(o.width));
}

function inverse(meaning: Meaning): Meaning {
  return (o) => o.builder.not(o.builder.fold(meaning(o)));
}

function less(left: string, right: string): Meaning {
  return (o) => {
    const width = o.widest("A", "B");
    return o.terms.binary(o.signed ? "slt" : "ult", o.sized(left, width), o.sized(right, width));
  };
}

const equal: Meaning = (o) => o.terms.eq(...o.pair(o.widest("A", "B")));

/** `===`. A signal is never `x` or `z`. */
const identical: Meaning = (o) =>
  [...o.cell.inputs.A, ...o.cell.inputs.B].some((bit) => bit < ZERO) ? o.terms.false : equal(o);

function division(signed: (terms: Terms, a: Term, b: Term) => Term, unsigned: Operator): Meaning {
  return (o) => {
    const [a, b] = o.pair(o.widest("A", "B", "Y"));
    return o.unlessZero(b, o.signed ? signed(o.terms, a, b) : o.terms.binary(unsigned, a, b));
  };
}

function flooredDivide(terms: Terms, a: Term, b: Term): Term {
  const exact = terms.eq(signedModulo(terms, a, b), signedRemainder(terms, a, b));
  const quotient = signedDivide(terms, a, b);
  return terms.ite(exact, quotient, terms.sub(quotient, terms.constant(a.sort, 1n)));
}

/** Shifts by an unsigned amount of any width. */
function shifted({ terms, builder }: Operands, op: Operator, value: Term, amount: Term): Term {
  const width = widthOf(value);
  if (widthOf(amount) <= width)
    return terms.binary(op, value, builder.fold(resize(terms, amount, width, false)));
  const huge = isNonZero(terms, builder.slice(amount, width, widthOf(amount) - width));
  return terms.binary(
    op,
    value,
    builder.ite(builder.fold(huge), terms.bv(width, -1), builder.slice(amount, 0, width)),
  );
}

function shift(op: Operator): Meaning {
  return (o) => {
    const signed = o.isSigned("A");
    const value = o.sized("A", op === "shl" ? o.width : o.widest("A", "Y"), signed);
    return shifted(o, op === "ashr" && !signed ? "lshr" : op, value, o.word("B"));
  };
}

/** To the right, or to the left by a negative amount. */
function eitherWay(o: Operands, value: Term, amount: Term): Term {
  const { terms } = o;
  const right = shifted(o, "lshr", value, amount);
  if (!o.isSigned("B") || o.cell.inputs.B.at(-1) === ZERO) return right;
  return terms.ite(isNegative(terms, amount), shifted(o, "shl", value, negate(terms, amount)), right);
}

/** A part-select, whose bits outside the operand are free. */
const partSelect: Meaning = (o) => {
  const { terms, builder, width } = o;
  const wide = o.widest("A", "Y");
  const amount = o.word("B");
  const select = (value: Term): Term => builder.slice(eitherWay(o, value, amount), 0, width);
  const inside = select(terms.bv(wide, (1n << BigInt(o.cell.inputs.A.length)) - 1n));
  return terms.or(select(o.sized("A", wide, false)), terms.and(builder.unknown(width), terms.not(inside)));
};

const power: Meaning = (o) => {
  const { terms, builder } = o;
  const base = o.sized("A", o.widest("A", "Y"), o.isSigned("A"));
  const exponent = o.word("B");
  const one = terms.constant(base.sort, 1n);
  const times = (a: Term, b: Term): Term => (a === one ? b : builder.fold(terms.binary("mul", a, b)));
  const exponentBit = (place: number): Term => builder.fold(terms.toBool(builder.slice(exponent, place, 1)));
  let result = one;
  if (base.op === "const" && base.value === 2n) result = shifted(o, "shl", one, exponent);
  else {
    for (let place = widthOf(exponent) - 1; place >= 0; place--) {
      const square = times(result, result);
      result = builder.ite(exponentBit(place), times(square, base), square);
    }
  }
  const negative = o.isSigned("B") ? exponentBit(widthOf(exponent) - 1) : terms.false;
  if (negative === terms.false) return result;
  const unit = terms.or(terms.eq(base, one), o.isSigned("A") ? isAllOnes(terms, base) : terms.false);
  const fraction = terms.ite(
    unit,
    terms.ite(bitAt(terms, exponent, 0), base, one),
    terms.constant(base.sort, 0n),
  );
  return terms.ite(negative, o.unlessZero(base, fraction), result);
};

const multiplexer: Meaning = (o) => {
  const select = o.truth("S");
  if (select.op === "const") return o.word(select.value === 1n ? "B" : "A");
  return o.builder.ite(select, o.word("B"), o.word("A"));
};

/** The items of a `case` come last to first. Where several match, the first wins, as in simulation. */
const parallelMultiplexer: Meaning = (o) =>
  o.cell.inputs.S.reduce(
    (rest, select, place) => o.builder.ite(o.builder.isSet(select), o.choice("B", place), rest),
    o.word("A"),
  );

const binaryMultiplexer: Meaning = (o) => {
  const bits = o.cell.inputs.S.map((bit) => o.builder.isSet(bit));
  return o.builder.choose(
    bits,
    Array.from({ length: 2 ** bits.length }, (_, place) => o.choice("A", place)),
  );
};

const demultiplexer: Meaning = (o) => {
  const { builder, terms } = o;
  const [value, select] = [o.word("A"), o.word("S")];
  const copy = (_: unknown, place: number): Term =>
    builder.ite(
      terms.eq(select, terms.constant(select.sort, BigInt(place))),
      value,
      terms.constant(value.sort, 0n),
    );
  return builder.join(Array.from({ length: 2 ** o.cell.inputs.S.length }, copy));
};

const bus: Meaning = (o) => {
  const { builder, terms, cell } = o;
  const values = cell.inputs.A.map((bit) => builder.isSet(bit));
  const drivenTo = (levels: readonly Term[]): Term =>
    anyOf(
      terms,
      levels.map((level, place) => builder.and(builder.isSet(cell.inputs.EN[place]), level)),
    );
  const high = drivenTo(values);
  return terms.ite(
    terms.xor(high, drivenTo(values.map((value) => builder.not(value)))),
    high,
    terms.toBool(builder.unknown(1)),
  );
};

const parity: Meaning = (o) => o.terms.parity(o.word("A"));
const anyBit: Meaning = (o) => o.truth("A");
const same: Meaning = (o) => o.sized("A", o.width);

const MEANINGS = new Map<string, Meaning>(
  Object.entries({
    $pos: same,
    $not: inverse(same),
    $_NOT_: inverse(same),
    $neg: (o) => negate(o.terms, same(o)),
    $and: arithmetic("and"),
    $or: arithmetic("or"),
    $xor: arithmetic("xor"),
    $xnor: inverse(arithmetic("xor")),
    $add: arithmetic("add"),
    $sub: arithmetic("sub"),
    $mul: arithmetic("mul"),
    $div: division(signedDivide, "udiv"),
    $mod: division(signedRemainder, "urem"),
    $divfloor: division(flooredDivide, "udiv"),
    $modfloor: division(signedModulo, "urem"),
    $pow: power,
    $reduce_and: (o) => isAllOnes(o.terms, o.word("A")),
    $reduce_or: anyBit,
    $reduce_bool: anyBit,
    $reduce_xor: parity,
    $reduce_xnor: inverse(parity),
    $logic_not: inverse(anyBit),
    $logic_and: (o) => o.builder.and(o.truth("A"), o.truth("B")),
    $logic_or: (o) => o.terms.or(o.truth("A"), o.truth("B")),
    $eq: equal,
    $ne: inverse(equal),
    $eqx: identical,
    $nex: inverse(identical),
    $lt: less("A", "B"),
    $gt: less("B", "A"),
    $le: inverse(less("B", "A")),
    $ge: inverse(less("A", "B")),
    $shl: shift("shl"),
    $sshl: shift("shl"),
    $shr: shift("lshr"),
    $sshr: shift("ashr"),
    $shift: (o) => eitherWay(o, o.sized("A", o.widest("A", "Y"), o.isSigned("A")), o.word("B")),
    $shiftx: partSelect,
    $mux: multiplexer,
    $_MUX_: multiplexer,
    $pmux: parallelMultiplexer,
    $bmux: binaryMultiplexer,
    $demux: demultiplexer,
    $bwmux: (o) => {
      const [a, select] = [o.word("A"), o.word("S")];
      return o.terms.or(o.terms.and(a, o.terms.not(select)), o.terms.and(o.word("B"), select));
    },
    $tribuf: (o) => o.builder.ite(o.truth("EN"), o.word("A"), o.builder.unknown(o.width)),
    [BUS]: bus,
  } satisfies Record<string, Meaning>),
);

/** The output of a combinational cell, or undefined if it is of another type. */
export function operatorValue(builder: Builder, cell: Cell): Term | undefined {
  const meaning = MEANINGS.get(cell.type);
  if (meaning === undefined) return undefined;
  const { terms } = builder;
  const value = builder.fold(meaning(new Operands(builder, cell)));
  const word = value.sort.kind === "bool" ? builder.fold(terms.toBit(value)) : value;
  return builder.fold(resize(terms, word, cell.output.length, false));
}
