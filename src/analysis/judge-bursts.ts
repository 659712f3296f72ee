import { InputError } from '../errors.js';
import type { BurstMeasurement } from '../measure/measurement.js';
import type { RunRecord } from '../record/record.js';
import { judgeBeacons, observe } from './observe.js';
import type { AnalyzeOptions } from './options.js';
import { observedBurst, sourceOf } from './source.js';
import { withoutTraces } from './withhold.js';

export type JudgeOptions = Pick<
  AnalyzeOptions,
  'beacon' | 'channelHz' | 'standard' | 'referenceAccuracyPpm' | 'referenceDriftPpbPerMin'
>;

/** Judges what `measure` gave as one series. The clock is trusted if every burst has a power, and so a calibration. */
export function judge(bursts: BurstMeasurement[], options: JudgeOptions = {}): RunRecord {
  if (bursts.length === 0)
    throw new InputError('There is no burst to judge. Check that the captures hold one.');
  const format = 'bursts measured by the calling program';
  const source = {
    ...sourceOf('Input', { format, parts: [], fromInstrument: false, device: null, notes: [], cutOff: null }),
    calibrated: bursts.every(({ values }) => values.power !== undefined),
    bursts: bursts.map((burst) => observedBurst(withoutTraces(burst), null, null)),
  };
  return judgeBeacons(observe([source], options), options);
}
