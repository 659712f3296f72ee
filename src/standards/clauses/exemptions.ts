import { navigates, type Clause, type Traits } from '../standard.js';

type Exemption = NonNullable<Clause['exempt']>;

const unless =
  (applies: (traits: Traits) => boolean, reason: string): Exemption =>
  (traits) =>
    applies(traits) ? null : reason;

export const nationalMatter = unless(
  () => false,
  'Left to national authorities: the clause sets no requirement.',
);
export const eltDtOnly = unless(({ eltDt }) => eltDt, 'The beacon is not an ELT(DT).');
export const rlsOnly = unless(({ rls }) => rls, 'The beacon has no return link service.');
export const twoWayOnly = unless(({ twoWay }) => twoWay, 'The beacon has no two-way communication.');
export const navigationOnly = unless(navigates, 'The beacon has no navigation device.');
export const internalOnly = unless(
  ({ navigation }) => navigation === 'internal',
  'The beacon has no internal navigation device.',
);
export const externalOnly = unless(
  ({ navigation }) => navigation === 'external',
  'The beacon has no external navigation input.',
);

/** For a clause whose place another takes for an ELT(DT). */
export function unlessEltDt(instead: string, exemption: Exemption): Exemption {
  return (traits) => (traits.eltDt ? `An ELT(DT) is held to ${instead} instead.` : exemption(traits));
}
