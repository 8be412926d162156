import type { Predecessor } from "./transition.js";

/** States that lead to a target, and so must be shown unreachable within `frame` steps. */
export interface Obligation extends Predecessor {
  readonly target: number;
  /** Where the inputs lead. Absent if they make the target true. */
  readonly successor?: Obligation;
  /** Steps from here to the target. */
  readonly distance: number;
  frame: number;
  /** Grows with each attempt to block it, and fades as it moves up. */
  heat: number;
}

function precedes(a: Obligation, b: Obligation): boolean {
  return (a.frame - b.frame || b.distance - a.distance || a.cube.length - b.cube.length) < 0;
}

/** A binary heap: the lowest frame first, then the farthest from the target, then the largest set of states. */
export class Obligations {
  private heap: Obligation[] = [];

  push(obligation: Obligation): void {
    const { heap } = this;
    let place = heap.length;
    for (; place > 0 && precedes(obligation, heap[(place - 1) >> 1]); place = (place - 1) >> 1) {
      heap[place] = heap[(place - 1) >> 1];
    }
    heap[place] = obligation;
  }

  /** The first obligation, unless it is above `top`. */
  pop(top: number): Obligation | undefined {
    const { heap } = this;
    const first = heap[0];
    if (first === undefined || first.frame > top) return undefined;
    const last = heap.pop() as Obligation;
    let place = 0;
    for (let child = 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], last)) break;
      heap[place] = heap[child];
      place = child;
    }
    if (heap.length > 0) heap[place] = last;
    return first;
  }

  keepOnly(targets: readonly number[]): void {
    const kept = this.heap.filter(({ target }) => targets.includes(target));
    this.heap = [];
    for (const obligation of kept) this.push(obligation);
  }
}
