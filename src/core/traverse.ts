import type { Term, Terms } from "./term.js";

/** The terms that `roots` depend on, themselves included, arguments before their parents. */
export function subterms(roots: Iterable<Term>): Term[] {
  const pending = [...roots];
  let last = -1;
  for (const root of pending) last = Math.max(last, root.id);
  // By id: the place in `found`, plus one.
  const places = new Int32Array(last + 1);
  const found: Term[] = [];
  for (let term = pending.pop(); term !== undefined; term = pending.pop()) {
    if (places[term.id] !== 0) continue;
    places[term.id] = found.push(term);
    for (const arg of term.args) pending.push(arg);
  }
  if (found.length * 64 < last) return found.sort((a, b) => a.id - b.id);
  const ordered: Term[] = [];
  for (let id = 0; id <= last; id++) if (places[id] !== 0) ordered.push(found[places[id] - 1]);
  return ordered;
}

/**
 * Makes a function that folds terms bottom-up without recursion, and remembers every result.
 * `combine` gets a term and the results for its arguments, and must not return undefined. `argsOf` may name
 * other terms to take as the arguments, as long as they make no cycle.
 */
export function folder<T>(
  combine: (term: Term, args: T[]) => T,
  argsOf: (term: Term) => readonly Term[] = (term) => term.args,
): (root: Term) => T {
  const results = new Map<Term, T>();
  return (root) => {
    const pending = [root];
    while (pending.length > 0) {
      const term = pending[pending.length - 1];
      if (!results.has(term)) {
        const height = pending.length;
        const operands = argsOf(term);
        for (const arg of operands) if (!results.has(arg)) pending.push(arg);
        if (pending.length > height) continue;
        const args = operands.map((arg) => results.get(arg) as T);
        results.set(term, combine(term, args));
      }
      pending.pop();
    }
    return results.get(root) as T;
  };
}

/** Makes a function that replaces the given subterms, all at once. */
export function substitution(terms: Terms, replacements: ReadonlyMap<Term, Term>): (root: Term) => Term {
  return folder<Term>((term, args) => replacements.get(term) ?? terms.rebuild(term, args));
}
