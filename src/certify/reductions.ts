/**
 * Word-level changes that the checker makes itself, and so trusts. Each gives a system in which every
 * property has a witness if the original's property of that name has one.
 */
import { coneOfInfluence } from "../core/cone.js";
import type { TransitionSystem } from "../core/system.js";
import { CertificateError, insist, type Reduction } from "./certificate.js";
import { closeLoop, countRounds } from "./liveness.js";
import { abstractSystem } from "./words/tracking.js";
import { inductionFailure } from "./words/unroll.js";

export function reduce(system: TransitionSystem, reduction: Reduction): TransitionSystem {
  switch (reduction.kind) {
    case "cone": {
      const byName = new Map(system.properties.map((property) => [property.name, property]));
      insist(byName.size === system.properties.length, "two properties have one name");
      const kept = reduction.properties.map((name) => {
        const property = byName.get(name);
        insist(property !== undefined, `the design has no property ${name}`);
        return property;
      });
      return coneOfInfluence(system, kept);
    }
    case "loop":
      return closeLoop(system);
    case "rounds":
      return countRounds(system, reduction.limit);
    case "unroll":
      return inductionFailure(system, reduction.depth);
    case "abstract":
      return abstractSystem(system, reduction).system;
    default:
      throw new CertificateError("it uses a reduction that this release does not know");
  }
}
