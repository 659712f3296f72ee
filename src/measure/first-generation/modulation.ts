import { invert, syncErrors } from '../framing.js';
import { OVERLONG_S } from '../power-edges.js';
import { CUT_AT_END, CUT_AT_START, DEVIATIONS, EDGE_SHAPE, type Readings, difference } from '../readings.js';
import type { Acquired } from './acquire.js';
import { type CarrierPhase, trackCarrier } from './carrier-phase.js';
import { type Demodulated, demodulate, readableSpan } from './demodulate.js';
import { type MeanEdge, meanEdge, readEdgeShape } from './edge-shape.js';
import { type Framing, senseOf } from './message.js';
import { type Timing, timeTransitions } from './transitions.js';

export interface Modulation {
  demodulated: Demodulated;
  timing: Timing;
  phase: CarrierPhase;
  framing: Framing;
  /** Rising, then falling. */
  meanEdges: MeanEdge[];
}

/** Null if the burst carries no bits. */
export function analyseModulation(acquired: Acquired): Modulation | null {
  const demodulated = demodulate(acquired);
  const timing = demodulated && timeTransitions(acquired, demodulated);
  const phase = demodulated && timing && trackCarrier(acquired, demodulated, timing);
  if (!demodulated || !timing || !phase) return null;

  const { fromS, toS } = readableSpan(acquired);
  const bitS = 2 * timing.halfBitS.value;
  const framing = {
    startSeen: acquired.edges.rise !== null || timing.firstStepS.value > fromS + 1.5 * bitS,
    endSeen: acquired.edges.fall !== null || timing.boundaryS(demodulated.halfBits.length) < toS - 1.5 * bitS,
  };
  const meanEdges = [true, false].map((rising) => meanEdge(acquired, timing, phase, rising));
  return { demodulated, timing, phase, framing, meanEdges };
}

/** The message ends with its last bit, however long the carrier stays on, or with the carrier if that is sooner. */
function readMessageDuration(
  readings: Readings,
  { edges }: Acquired,
  { demodulated, timing }: Modulation,
): void {
  const count = 2 * demodulated.bits.length;
  const clocked = {
    value: count * timing.halfBitS.value,
    noise: Math.hypot(count * timing.halfBitS.noise, 1e-6),
  };
  const powered = edges.fall && difference(edges.fall.ninety, timing.firstStepS);
  const dropsEarly = powered !== null && powered.value + 2 * powered.noise < clocked.value;
  readings.set('messageDuration', dropsEarly ? powered : clocked);
}

export function readModulation(readings: Readings, acquired: Acquired, modulation: Modulation): void {
  const { demodulated, timing, phase, framing } = modulation;
  if (!framing.startSeen) {
    // Without the carrier to go by, even the line that was taken for it may be a sideband.
    const timed = ['carrierDuration', 'messageDuration', 'bitRate'] as const;
    readings.refuse([...timed, 'modulationSense', ...DEVIATIONS, ...EDGE_SHAPE], CUT_AT_START);
    return;
  }
  const { value: halfBitS, noise } = timing.halfBitS;
  readings.set('bitRate', { value: 0.5 / halfBitS, noise: (0.5 * noise) / halfBitS ** 2 });

  const { rise } = acquired.edges;
  if (rise) readings.set('carrierDuration', difference(timing.firstStepS, rise.ninety));
  else readings.refuse(['carrierDuration'], CUT_AT_START);
  if (framing.endSeen) readMessageDuration(readings, acquired, modulation);
  else readings.refuse(['messageDuration'], CUT_AT_END);

  const sense = senseOf(demodulated);
  if (syncErrors(sense > 0 ? demodulated.bits : invert(demodulated.bits)) <= 6) {
    readings.set('modulationSense', { value: sense, noise: 0 });
  } else
    readings.refuse(
      ['modulationSense'],
      'The message starts with no sync pattern that would show the sense.',
    );

  if (phase.levels === null) {
    readings.refuse(
      [...DEVIATIONS, ...EDGE_SHAPE],
      'There is too little unmodulated carrier before the message.',
    );
    return;
  }
  readings.set('phasePositive', phase.levels.positive);
  readings.set('phaseNegative', phase.levels.negative);
  readEdgeShape(readings, acquired, timing, phase.levels, modulation.meanEdges);
}

/** A dead modulator is a fault of the beacon, and gives values that fail. */
export function readBareCarrier(readings: Readings, { edges, burst }: Acquired, phase: CarrierPhase): void {
  const { rise, fall } = edges;
  if (!(rise && fall) && burst.toS - burst.fromS < OVERLONG_S) return;
  if (rise && fall) readings.set('carrierDuration', difference(fall.ninety, rise.ninety));
  readings.set('messageDuration', { value: 0, noise: 0 });
  for (const id of DEVIATIONS) readings.set(id, { value: 0, noise: phase.noiseRad });
}
