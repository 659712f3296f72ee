import { expect, it } from 'vitest';
import { BEACON_TYPES, type Beacon } from '../../inputs/beacon.js';
import { CHECKLIST_ITEMS, checklistFor } from '../../standards/checklists/index.js';
import { STANDARDS } from '../../standards/index.js';
import { STANDARD_IDS, type StandardId } from '../../standards/result.js';
import { traitsOf } from '../../standards/standard.js';
import type { ChecklistAnswer } from '../paperwork.js';
import { beaconOf, gates } from '../testing/runs.js';
import {
  answerOf,
  judgePaperwork,
  oscillatorOf,
  passingAnswer,
  patternOf,
  stepAt,
  steps,
} from './testing/paperwork.js';

function judged(answers: ChecklistAnswer[], standard: StandardId = 'gb14391') {
  return judgePaperwork(['checklist'], [], { standard, paperwork: { answers } });
}

it.each<[string, Partial<ChecklistAnswer>, string]>([
  ['7.2.4-drop', { value: 20 }, 'pass'],
  ['7.2.4-drop', { value: 19.9 }, 'fail'],
  ['7.2.4-drop', { value: 20, answer: 'fail' }, 'fail'],
  ['7.2.4-drop', { answer: 'fail' }, 'fail'],
  ['7.2.4-drop', {}, 'not-measured'],
  ['7.2.4-drop', { answer: 'not-applicable', comment: 'No tower' }, 'not-measured'],
  ['6.3.1-battery', { value: 48 }, 'fail'],
  ['7.1.3-lanyard', {}, 'pass'],
  ['8.3-connections', { answer: 'not-applicable', comment: 'It has none' }, 'not-applicable'],
  ['8.3-connections', { answer: 'not-applicable' }, 'not-measured'],
  ['8.2a-depth', { answer: 'not-applicable', comment: 'Manual bracket', value: 5 }, 'fail'],
])('%s answered %o: %s', (item, answer, verdict) => {
  const id = `gb14391-${item}`;
  expect(judged([answerOf(id, answer)]).result(id)).toMatchObject({ verdict, source: 'operator' });
});

it("carries no answer to another standard's clause", () => {
  const answers = checklistFor('t001', traitsOf(beaconOf())).map(passingAnswer);
  expect(judged(answers, 't001').verdict).toBe('pass');
  for (const standard of ['gb14391', 'itu633', 't018'] as const)
    expect(new Set(judged(answers, standard).results.map(({ verdict }) => verdict))).toEqual(
      new Set(['not-measured']),
    );
});

const BEACONS = BEACON_TYPES.flatMap((type): Partial<Beacon>[] => [
  { type, navigation: 'none' },
  { type, navigation: 'external' },
  { type, navigation: 'internal', rls: true, twoWay: true, sends3ld: true },
]);

it('asks each item of some beacon, and none twice', () => {
  const lists = STANDARD_IDS.flatMap((standard) =>
    BEACONS.map((beacon) => checklistFor(standard, traitsOf(beaconOf(beacon))).map(({ id }) => id)),
  );
  for (const ids of lists) expect(ids).toEqual([...new Set(ids)]);
  expect(new Set(lists.flat())).toEqual(new Set(CHECKLIST_ITEMS.keys()));
});

it.each(STANDARD_IDS)(
  'full paperwork passes, and answers its clauses of %s for every kind of beacon',
  (standard) => {
    const { generation, clauses } = STANDARDS[standard];
    const channelHz = generation === 1 ? 406_025_000 : 406_050_000;
    const earlier = (
      ['ambient', 'minimum', 'maximum', ...(generation === 2 ? (['lifetime'] as const) : [])] as const
    ).map((condition) => stepAt(condition, gates(channelHz), generation));
    const kinds = ['antenna', 'frequency-budget', 'checklist'] as const;
    for (const declared of BEACONS) {
      const beacon = { ...declared, channelHz, antenna: { vswr: 1.2, polarisation: 'linear' as const } };
      const answers = checklistFor(standard, traitsOf(beaconOf(beacon))).map(passingAnswer);
      const paperwork = {
        answers,
        oscillator: oscillatorOf(),
        antenna: patternOf('gain', steps(10, 85, 5), () => 1),
      };
      const outcome = judgePaperwork([...kinds], earlier, {
        standard,
        beacon,
        paperwork,
        typeApproval: true,
      });

      const own = outcome.results.filter(({ source }) => source !== 'measured');
      expect(own.filter(({ verdict }) => verdict === 'fail' || verdict === 'not-measured')).toEqual([]);
      const listed = new Set(outcome.clauses.flatMap(({ results }) => results));
      expect(own.filter(({ id }) => !listed.has(id))).toEqual([]);
      outcome.clauses.forEach(({ clause, status, results }, i) => {
        if (status === 'not-applicable') return;
        for (const kind of kinds.filter((each) => clauses[i].by.includes(each)))
          expect(
            own.some(({ id, condition }) => condition === kind && results.includes(id)),
            `${clause} by ${kind}`,
          ).toBe(true);
      });
    }
  },
);
