import type { Judging } from '../inputs/plan.js';
import type { Result } from '../standards/result.js';
import type { Context } from './context.js';

/** Where the beacon file does not fit the standard, or the messages. */
export function declarationWarnings({ observations, standard, traits, parameters }: Context): string[] {
  const { beacon, typeApproval } = observations;
  const warnings: string[] = [];
  if (traits.type && standard.types && !standard.types.includes(traits.type)) {
    warnings.push(
      `${standard.name} covers the type ${standard.types.join(', ')}; this beacon is of the type ${traits.type}.`,
    );
  }
  const sentType = traits.eltDt ? 'ELT(DT)' : traits.type;
  if (beacon && sentType !== beacon.type) {
    warnings.push(
      `The beacon file declares the type ${beacon.type}, but the beacon is coded, and judged, as ${sentType}.`,
    );
  }
  if (
    typeApproval &&
    beacon &&
    beacon.navigation !== traits.navigation &&
    !parameters.notApplicable.position
  ) {
    warnings.push(
      'The messages show a navigation device that the beacon file does not declare. ' +
        'Add "navigation: internal" or "navigation: external", so that it is tested.',
    );
  }
  return warnings;
}

/** A maker must not believe that a limit was met which nothing was held against. */
export function idleLimitWarnings({ limits }: Judging, results: Result[]): string[] {
  const idle = Object.keys(limits).filter((id) => !results.some((result) => result.id === id));
  return idle.length > 0 ? [`The plan limits ${idle.join(', ')}, for which this run has no result.`] : [];
}
