import type { BurstQuantity, GateMethod } from '../measurement.js';
import { CUT_AT_END, CUT_AT_START, FREQUENCIES, type Readings } from '../readings.js';
import type { Acquired } from './acquire.js';
import { type CarrierPhase, gateFrequency } from './carrier-phase.js';
import type { Modulation } from './modulation.js';

/** The mean frequency over gates S1, S2 and S3. */
export function readFrequencies(
  readings: Readings,
  { capture, baseband, edges }: Acquired,
  { phase, modulation }: { phase: CarrierPhase; modulation: Modulation | null },
  method: GateMethod,
): void {
  const { centerFrequencyHz } = capture;
  if (centerFrequencyHz === null) {
    readings.refuse(
      FREQUENCIES,
      'The capture does not state its centre frequency: give it with --center-frequency.',
    );
    return;
  }
  const readGate = (id: BurstQuantity, fromS: number, lengthS: number): void => {
    const gate = gateFrequency(phase, fromS, fromS + lengthS);
    if (gate)
      readings.set(id, { value: centerFrequencyHz + baseband.carrierHz + gate.value, noise: gate.noise });
    else readings.refuse([id], edges.fall ? 'The burst ends before this gate does.' : CUT_AT_END);
  };

  if (edges.rise) readGate('frequency', edges.rise.ninety.value + method.s1DelayS, method.s1LengthS);
  else readings.refuse(['frequency'], CUT_AT_START);
  if (modulation === null) return;
  if (!modulation.framing.startSeen) {
    readings.refuse(FREQUENCIES, CUT_AT_START);
    return;
  }
  const bitS = 2 * modulation.timing.halfBitS.value;
  const s2FromS = modulation.timing.firstStepS.value + (method.s2FirstBit - 1) * bitS;
  const lengthS = method.gateBits * bitS;
  readGate('frequencyS2', s2FromS, lengthS);
  readGate('frequencyS3', s2FromS + lengthS, lengthS);
}

/** The carrier's frequency from the capture's centre, early in the burst. */
export function carrierOffsetHz({ baseband }: Acquired, { points }: CarrierPhase): number {
  const [first, last] = [points[Math.min(10, points.length >> 2)], points[Math.min(90, points.length - 1)]];
  const residualHz =
    first && last !== first ? (last.rad - first.rad) / (last.timeS - first.timeS) / (2 * Math.PI) : 0;
  return baseband.carrierHz + residualHz;
}
