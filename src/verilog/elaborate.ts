/**
 * Has Yosys elaborate a text. `read_slang` goes first, since it follows the standard. What it refuses goes to
 * `read_verilog`, which takes the looser dialect of many formal test benches, unless that could lose something.
 */
import { InputError, type SourcePosition } from "../core/diagnostic.js";
import { REGISTER_ATTRIBUTE } from "./model/signals.js";
import { type Prepared, type PrepareOptions, prepare } from "./prepare/prepare.js";
import type { Token } from "./source/token.js";
import { type Answer, DESIGN_FILE, type Message, readReply } from "./yosys/messages.js";
import type { YosysSession } from "./yosys/session.js";

export interface Elaboration {
  readonly prepared: Prepared;
  readonly json: string;
  readonly implicitNets: readonly { readonly name: string; readonly source?: SourcePosition }[];
}

export interface ElaborateOptions extends PrepareOptions {
  readonly session: YosysSession;
  readonly signal?: AbortSignal;
}

/** A loop whose bound is not constant runs into the first limit soon. Loops that fill memories need the second. */
const UNROLL_LIMIT = 5000;
const INITIAL_UNROLL_LIMIT = 1_100_000;

interface Variant {
  readonly unrollLimit?: number;
  /** Read as Verilog-2005. */
  readonly old?: boolean;
}

const SLANG_FLAGS = [
  "-j 1 --no-synthesis-define --ignore-timing --max-parse-depth 20000",
  "--allow-use-before-declare --allow-hierarchical-const --allow-dup-initial-drivers --allow-merging-ansi-ports",
  "--allow-toplevel-iface-ports --relax-enum-conversions --allow-genblk-reference -Wimplicit-net --diag-source=false",
].join(" ");

/**
 * No pass here may give `x` a value or drop what is unused. Buffers keep the two sides of an assignment apart,
 * so that a net with two drivers shows as one. A script holds no text of the user's but the top's plain name.
 */
function scriptFor({ dialect, topName }: Prepared, { unrollLimit = UNROLL_LIMIT, old }: Variant): string {
  const read =
    dialect === "modern"
      ? [`read_slang ${SLANG_FLAGS} --unroll-limit ${unrollLimit} --top ${topName} ${DESIGN_FILE}`]
      : [
          `read_verilog -formal ${old ? "" : "-sv"} -defer -noblackbox ${DESIGN_FILE}`,
          `hierarchy -check -top ${topName}`,
          "proc_clean; proc_rmdead; proc_prune; proc_init; proc_arst",
          "proc_mux; proc_dlatch; proc_dff; proc_memwr; proc_clean; tribuf; insbuf w:* w:$* %d",
        ];
  return [
    ...read,
    `setattr -set ${REGISTER_ATTRIBUTE} 1 t:$*ff* t:$*latch* %u %co:+[Q] w:* %i`,
    "setattr -unset keep_hierarchy; setattr -mod -unset keep_hierarchy; flatten -wb; write_json",
  ].join("; ");
}

/** Mistakes that no reader forgives, and that `read_slang` words better. */
const FINAL = /^unknown module|^unknown package|^could not resolve hierarchical|^no member named/;
const CLASSIC_ONLY = /^unknown system name '\$(?:any|all)(?:seq|const)'/;
const GAVE_UP = /^Abort in|^Feature unimplemented|^Assert /;
const LACKS_SLANG = /No such command: read_slang/;
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/^unknown module|is not part of the design/, "add the file that defines it"],
  [/undeclared identifier/, "declare it, or correct its spelling"],
  [GAVE_UP, "Yosys cannot elaborate a construct of this design"],
  [
    /^simple if-else pattern/,
    "use one clock edge in each block, and test an asynchronous reset in its first if",
  ],
  [/^unroll limit/, "give the loop a constant bound, and test the variable one inside it"],
  [
    /only be called within a clocked/,
    "move it into an always @(posedge ...) block without an asynchronous reset",
  ],
  [/^failed to open file|Can not open file/, "put it beside the source, or name its folder with -I"],
  [
    /unsupported|unsynthesizable|not be synthesized/i,
    "write this with synthesizable constructs, or hide it with `ifndef FORMAL",
  ],
];

function errorOf(prepared: Prepared, { text, line }: Message): InputError {
  const { outline, top, originOf } = prepared;
  const source = originOf(line ?? 0)?.source ?? { file: outline.tokens[top.start].file };
  const advice = ADVICE.find(([pattern]) => pattern.test(text))?.[1];
  const message = advice === undefined ? text : `${text}; ${advice}`;
  // What the user gave as an option has a description in place of a file.
  const option = /^(?:--reset|the value of .*)$/.test(source.file);
  return option ? new InputError(`${source.file}: ${message}`) : new InputError(message, source);
}

function isLongInitialLoop({ text }: Prepared, error: Message): boolean {
  if (!error.text.startsWith("unroll limit")) return false;
  const before = text.split("\n", error.line).join("\n");
  return before.match(/\b(?:initial|always\w*)\b/g)?.at(-1) === "initial";
}

export async function elaborate(tokens: readonly Token[], options: ElaborateOptions): Promise<Elaboration> {
  const run = async (prepared: Prepared, variant: Variant = {}): Promise<Answer> => {
    const data = [...prepared.dataFiles].map(([name, { text }]) => [name, text]);
    const files = { ...Object.fromEntries(data), [DESIGN_FILE]: prepared.text };
    return readReply(
      await options.session.run({ script: scriptFor(prepared, variant), files }, options.signal),
    );
  };
  const success = (prepared: Prepared, json: string, { implicitNets }: Answer): Elaboration => ({
    prepared,
    json,
    implicitNets: implicitNets.map(({ text, line }) => ({
      name: text,
      source: prepared.originOf(line ?? 0)?.source,
    })),
  });

  const modern = prepare(tokens, "modern", options);
  let first = modern.refusal === undefined ? await run(modern) : undefined;
  if (first?.errors.some((error) => isLongInitialLoop(modern, error))) {
    first = await run(modern, { unrollLimit: INITIAL_UNROLL_LIMIT });
  }
  if (first?.json !== undefined) return success(modern, first.json, first);
  const failure = modern.refusal ?? errorOf(modern, (first as Answer).errors[0]);
  const lacksSlang = LACKS_SLANG.test(failure.message);
  // `read_verilog` skips a bind without a word.
  const bind = tokens.find(({ text }, place) => text === "bind" && tokens[place + 1]?.kind === "name");
  if (bind !== undefined && lacksSlang)
    throw new InputError("bind needs a Yosys that has read_slang; leave out --yosys", bind);
  if (bind !== undefined || FINAL.test(failure.message)) throw failure;

  const classic = prepare(tokens, "classic", options);
  let second = await run(classic);
  // Older Verilog may use SystemVerilog's keywords as names.
  if (second.json === undefined && tokens.some(({ file }) => file.endsWith(".v"))) {
    const third = await run(classic, { old: true });
    if (third.json !== undefined) second = third;
  }
  // This reader makes a wire of any name that it cannot resolve.
  const invents =
    !lacksSlang &&
    !CLASSIC_ONLY.test(failure.message) &&
    second.implicitNets.some(({ text }) => /^\$|\./.test(text));
  if (invents) throw failure;
  if (second.json !== undefined) return success(classic, second.json, second);
  // When `read_slang` gives up on valid text, a syntax error of the other reader says little.
  if (GAVE_UP.test(failure.message) && second.errors[0].text.startsWith("syntax error")) throw failure;
  const better =
    lacksSlang ||
    CLASSIC_ONLY.test(failure.message) ||
    (failure.file !== undefined && failure.line === undefined && second.errors[0].line !== undefined);
  throw better ? errorOf(classic, second.errors[0]) : failure;
}
