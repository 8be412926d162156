import { BOOL, type Sort } from "../../../core/sort.js";
import type { State } from "../../../core/system.js";
import type { Term } from "../../../core/term.js";
import type { Logic } from "./logic.js";

/** Collects the registers and free inputs that monitors add to a design. */
export class Circuit {
  readonly inputs: Term[] = [];
  readonly states: State[] = [];
  private readonly delayed = new Map<string, Term>();

  constructor(readonly logic: Logic) {}

  choice(name: string): Term {
    const input = this.logic.terms.variable(name, BOOL);
    this.inputs.push(input);
    return input;
  }

  /** A register that `drive` must complete. */
  register(name: string, sort: Sort = BOOL): Term {
    return this.logic.terms.variable(name, sort);
  }

  /** The register starts at zero. */
  drive(variable: Term, next: Term): void {
    this.states.push({ variable, init: this.logic.terms.constant(variable.sort, 0n), next });
  }

  /** True in the steps after the first one in which `condition` holds. */
  after(condition: Term, name: string): Term {
    const seen = this.register(`${name}$after`);
    this.drive(seen, this.logic.or(seen, condition));
    return seen;
  }

  /** What `value` was in the last step where `enable` held; free before the first. All assertions share it. */
  previous(value: Term, enable: Term): Term {
    const key = `${value.id} ${enable.id}`;
    const known = this.delayed.get(key);
    if (known !== undefined) return known;
    const variable = this.register(`$past${this.delayed.size}`, value.sort);
    this.states.push({ variable, next: this.logic.ite(enable, value, variable) });
    this.delayed.set(key, variable);
    return variable;
  }
}
