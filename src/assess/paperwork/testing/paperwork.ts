import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { ChecklistItem } from '../../../standards/checklists/item.js';
import type { ObservedBurst, Procedure } from '../../observations.js';
import type { AntennaTable, ChecklistAnswer, OscillatorTable } from '../../paperwork.js';
import { action, at, burstsAt, HOUR, judgeRun, procedureOf, type Options } from '../../testing/runs.js';

export function steps(from: number, to: number, step: number): number[] {
  return Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, i) => from + i * step);
}

export function patternOf(
  quantity: AntennaTable['quantity'],
  elevations: number[],
  valueAt: (elevationDeg: number, azimuthDeg: number) => number,
  azimuths = steps(0, 330, 30),
): AntennaTable {
  const points = elevations.flatMap((elevationDeg) =>
    azimuths.map((azimuthDeg) => ({ azimuthDeg, elevationDeg, value: valueAt(elevationDeg, azimuthDeg) })),
  );
  return { quantity, points };
}

export function oscillatorOf(changes: Partial<OscillatorTable> = {}): OscillatorTable {
  return {
    type: 'OCXO',
    ageingPpm: 1,
    ageingYears: 5,
    otherPpm: 0,
    maintenanceYears: null,
    tcxo: null,
    ...changes,
  };
}

export function answerOf(id: string, changes: Partial<ChecklistAnswer> = {}): ChecklistAnswer {
  return {
    id,
    answer: 'pass',
    value: null,
    comment: null,
    operator: 'A',
    time: '2026-03-02T10:00:00.000Z',
    photos: [],
    ...changes,
  };
}

export function passingAnswer({ id, figure }: ChecklistItem): ChecklistAnswer {
  const value = figure && (figure.min === undefined ? figure.max! - 0.01 : figure.min + 0.01);
  return answerOf(id, { value: value ?? null });
}

export interface Step {
  procedure: Procedure;
  bursts: ObservedBurst[];
}

type Condition = 'ambient' | 'minimum' | 'maximum' | 'lifetime';
const CLASS_2_C = { ambient: 22, minimum: -20, maximum: 55, lifetime: -20 };

/** A whole test of a class 2 beacon, all of whose bursts have these values. */
export function stepAt(
  condition: Condition,
  values: ObservedBurst['values'] = {},
  generation: 1 | 2 = 1,
): Step {
  const celsius = CLASS_2_C[condition];
  // Close enough for an ELT(DT) over its 370 minutes, and for any other second-generation beacon over a day.
  const day = [...steps(30, 7 * HOUR, 30), ...steps(7 * HOUR + 120, 24 * HOUR, 120)];
  const times = condition === 'lifetime' ? day : [1000, 1050];
  return {
    procedure: procedureOf(condition === 'lifetime' ? condition : 'electrical', {
      step: condition,
      condition,
      events: [
        at(-2 * HOUR, { type: 'fresh-battery' }),
        at(-2 * HOUR, { type: 'hold', celsius }),
        action(0, 'activated'),
      ],
      chamber: [{ timeS: 0, celsius }],
    }),
    // Without a message, the beacon is what its file declares.
    bursts: burstsAt(times, { step: condition, generation, values, bits: null }),
  };
}

export function judgePaperwork(kinds: Procedure['kind'][], earlier: Step[], options: Options) {
  return judgeRun(
    [...earlier.map(({ procedure }) => procedure), ...kinds.map((kind) => procedureOf(kind, { step: kind }))],
    earlier.flatMap(({ bursts }) => bursts),
    options,
  );
}

/** Writes the files into a folder that lasts for the test, and returns the path of the first. */
export function written(files: Record<string, string>): string {
  const folder = mkdtempSync(join(tmpdir(), 'bench406-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return join(folder, Object.keys(files)[0]);
}
