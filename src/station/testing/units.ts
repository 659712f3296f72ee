import { randomUUID } from 'node:crypto';
import { burst, record } from '../../../reports/testing/records.js';
import { verdictOf } from '../../assess/assess.js';
import { blankResult } from '../../standards/judge.js';
import type { Limit, Result } from '../../standards/result.js';
import type { MeasuredUnit } from '../unit.js';

export const [ID_A, ID_B] = ['1C6C3D8002FFBFF', '1C6C3D8004FFBFF'];

export interface Traits {
  /** Null: no burst came. */
  hexId?: string | null;
  power?: number;
  limit?: Required<Pick<Limit, 'min' | 'max'>>;
  /** Its work order expects another Hex ID. */
  miscoded?: boolean;
  lot?: string;
  station?: string;
  testedAt?: string;
  simulated?: boolean;
}

function result(id: string, more: Partial<Result>): Result {
  return { ...blankResult({ id, title: id, unit: '', limit: null, clause: '' }, 'self-test'), ...more };
}

/** A unit as the tester hands it over; unless told otherwise a good one, with a Hex ID of its own. */
export function measuredUnit(serial: string, traits: Traits = {}): MeasuredUnit {
  const key = randomUUID();
  const { power = 37, limit = { min: 35, max: 39 }, simulated = false } = traits;
  const { hexId = key.replaceAll('-', '').slice(0, 15).toUpperCase() } = traits;
  const verdict = power >= limit.min && power <= limit.max ? 'pass' : 'fail';
  const results = hexId
    ? [
        result('power', { verdict, value: power, unit: 'dBm', limit }),
        result('hexId', { verdict: traits.miscoded ? 'fail' : 'pass' }),
      ]
    : [result('power', {})];
  const sent = burst(0);
  return {
    formatVersion: 1,
    key,
    serial,
    lot: traits.lot ?? null,
    station: traits.station ?? 'line-1',
    stop: hexId ? null : { cause: 'no-burst', reason: 'No burst came.' },
    record: record({
      verdict: verdictOf(results),
      simulated,
      finishedAt: traits.testedAt ?? new Date().toISOString(),
      bursts: hexId ? [{ ...sent, message: { ...sent.message!, hexId } }] : [],
      results,
      traces: [],
    }),
    plots: [],
  };
}
