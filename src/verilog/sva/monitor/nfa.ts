/**
 * Nondeterministic automata for sequences, without empty moves. An edge takes one cycle, and a match ends
 * with an edge that leads nowhere. Operations share the nodes of their operands and change no language.
 *
 * An edge stays even when its guard is plainly false: the standard has a weak sequence fail only once no
 * match could follow if every Boolean were true, so `a ##1 0` fails in its second cycle.
 */
import type { Term } from "../../../core/term.js";
import { type Budget, type Logic, NO_UPDATES, type Updates } from "./logic.js";

export interface Edge {
  readonly guard: Term;
  readonly updates: Updates;
  readonly to: Node | undefined;
}

export interface Node {
  edges: Edge[];
}

export interface Nfa {
  readonly start: Node;
  /** It also matches in no cycles at all. */
  readonly empty: boolean;
}

export function nodesOf(start: Node): Set<Node> {
  const nodes = new Set([start]);
  for (const node of nodes) for (const { to } of node.edges) if (to !== undefined) nodes.add(to);
  return nodes;
}

export class NfaBuilder {
  /** Matches in no cycles, and in no other way. */
  readonly nothing: Nfa = { start: { edges: [] }, empty: true };

  constructor(
    private readonly logic: Logic,
    private readonly budget: Budget,
  ) {}

  /** One cycle, then `tail`. */
  cycle(guard: Term, tail: Nfa, updates = NO_UPDATES): Nfa {
    return { start: this.node(into({ guard, updates, to: undefined }, tail)), empty: false };
  }

  /** Waits while `idle`, then takes one cycle with `guard`, and then `tail`. */
  wait(idle: Term, guard: Term, tail: Nfa): Nfa {
    const nfa = this.cycle(guard, tail);
    if (idle !== this.logic.terms.false)
      nfa.start.edges.push({ guard: idle, updates: NO_UPDATES, to: nfa.start });
    return nfa;
  }

  union(a: Nfa, b: Nfa): Nfa {
    return {
      start: this.node([...new Set([...a.start.edges, ...b.start.edges])]),
      empty: a.empty || b.empty,
    };
  }

  concat(a: Nfa, b: Nfa): Nfa {
    if (b === this.nothing) return a;
    const joined = this.replaceEnds(a, (edge) => into(edge, b));
    return a.empty ? this.union(joined, b) : joined;
  }

  /** `b` starts in the last cycle of `a`. Empty matches take no part. */
  fuse(a: Nfa, b: Nfa): Nfa {
    const { logic } = this;
    return this.replaceEnds(a, (last) =>
      b.start.edges.map(({ guard, updates, to }) => ({
        guard: logic.and(last.guard, logic.bind(guard, last.updates)),
        updates: logic.compose(last.updates, updates),
        to,
      })),
    );
  }

  /** `body[*low:high] ##1 tail`. One node stands for both going on and leaving, which saves a guess. */
  repeat(body: Nfa, low: number, high: number, tail: Nfa): Nfa {
    const once: Nfa = { start: body.start, empty: false };
    const least = body.empty ? 0 : low;
    let rest = tail;
    if (Number.isFinite(high)) {
      for (let count = least; count < high; count++) rest = this.union(tail, this.concat(once, rest));
    } else {
      const loop = this.node([]);
      const again = this.replaceEnds(once, (edge) => [{ ...edge, to: loop }, ...(tail.empty ? [edge] : [])]);
      loop.edges = [...tail.start.edges, ...again.start.edges];
      if (least === 0) return { start: loop, empty: tail.empty };
      return this.repeat(once, least - 1, least - 1, again);
    }
    for (let count = 0; count < least; count++) rest = this.concat(once, rest);
    return rest;
  }

  /** Both match from the same cycle. With `together` they also end in the same one, else the later ends it. */
  product(a: Nfa, b: Nfa, together: boolean): Nfa {
    const pairs = new Map<Node, Map<Node, Node>>();
    const pending: (readonly [Node, Node, Node])[] = [];
    const pair = (left: Node, right: Node): Node => {
      const row = pairs.get(left) ?? new Map<Node, Node>();
      const node = row.get(right) ?? this.node([]);
      if (!row.has(right)) pending.push([left, right, node]);
      pairs.set(left, row.set(right, node));
      return node;
    };
    let result: Nfa = { start: pair(a.start, b.start), empty: a.empty && b.empty };
    for (const [left, right, node] of pending) {
      this.budget.spend(left.edges.length * right.edges.length);
      for (const x of left.edges) {
        for (const y of right.edges) {
          if (together && (x.to === undefined) !== (y.to === undefined)) continue;
          node.edges.push({
            guard: this.logic.and(x.guard, y.guard),
            updates: this.logic.compose(x.updates, y.updates),
            to: x.to && y.to ? pair(x.to, y.to) : (x.to ?? y.to),
          });
        }
      }
    }
    if (!together && a.empty) result = this.union(result, b);
    return !together && b.empty ? this.union(result, a) : result;
  }

  /** The earliest match only, by the subset construction. `body` assigns no local variable. */
  firstMatch(body: Nfa): Nfa {
    if (body.empty) return this.nothing;
    const { logic } = this;
    const numbers = new Map([...nodesOf(this.trim(body).start)].map((node, place) => [node, place]));
    const subsets = new Map<string, readonly [members: readonly Node[], node: Node]>();
    const subset = (members: readonly Node[]): Node => {
      const key = members
        .map((member) => numbers.get(member))
        .sort()
        .join();
      const entry = subsets.get(key) ?? [members, this.node([])];
      subsets.set(key, entry);
      return entry[1];
    };
    const start = subset([body.start]);
    for (const [members, node] of subsets.values()) {
      const edges = this.merge(members.flatMap((member) => member.edges));
      const end = edges.find(({ to }) => to === undefined);
      let cases = [{ guard: end ? logic.not(end.guard) : logic.terms.true, reached: [] as Node[] }];
      for (const { guard, to } of edges) {
        if (to === undefined) continue;
        this.budget.spend(cases.length * edges.length);
        // The first case has every guard true. It stays, so that the subset can reach a match.
        cases = cases.flatMap((old, place) =>
          [guard, logic.not(guard)].flatMap((value, negated) =>
            place + negated > 0 && logic.exclusive(value, old.guard)
              ? []
              : [
                  {
                    guard: logic.and(old.guard, value),
                    reached: negated ? old.reached : [...old.reached, to],
                  },
                ],
          ),
        );
      }
      if (end) node.edges.push(end);
      for (const { guard, reached } of cases) {
        if (reached.length > 0) node.edges.push({ guard, updates: NO_UPDATES, to: subset(reached) });
      }
    }
    return { start, empty: false };
  }

  /** Drops, in place, the edges after which no match is possible, and merges parallel ones. */
  trim(nfa: Nfa): Nfa {
    const nodes = nodesOf(nfa.start);
    const sources = new Map<Node | undefined, Node[]>([undefined, ...nodes].map((node) => [node, []]));
    for (const node of nodes) for (const { to } of node.edges) sources.get(to)?.push(node);
    const live = new Set<Node | undefined>([undefined]);
    for (const node of live) for (const source of sources.get(node) ?? []) live.add(source);
    for (const node of nodes) node.edges = this.merge(node.edges.filter(({ to }) => live.has(to)));
    return nfa;
  }

  private merge(edges: readonly Edge[]): Edge[] {
    const merged = new Map<Node | Edge | undefined, Edge>();
    for (const edge of edges) {
      const key = edge.updates.size > 0 ? edge : edge.to;
      const old = merged.get(key);
      merged.set(key, old ? { ...edge, guard: this.logic.or(old.guard, edge.guard) } : edge);
    }
    return [...merged.values()];
  }

  private node(edges: Edge[]): Node {
    this.budget.spend(1 + edges.length);
    return { edges };
  }

  /** A copy without the empty match, in which each edge that ends a match is replaced. */
  private replaceEnds(nfa: Nfa, replace: (last: Edge) => Edge[]): Nfa {
    const copies = new Map([...nodesOf(nfa.start)].map((node) => [node, this.node([])]));
    for (const [node, copy] of copies) {
      copy.edges = node.edges.flatMap((edge) => {
        const edges = edge.to === undefined ? replace(edge) : [{ ...edge, to: copies.get(edge.to) }];
        this.budget.spend(edges.length);
        return edges;
      });
    }
    return { start: copies.get(nfa.start) as Node, empty: false };
  }
}

/** The edges by which `last`, which ends a match, leads on into `tail`. */
function into(last: Edge, tail: Nfa): Edge[] {
  return [
    ...(tail.start.edges.length > 0 ? [{ ...last, to: tail.start }] : []),
    ...(tail.empty ? [last] : []),
  ];
}
