import { against, angleOf, polar } from '../../dsp/complex.js';
import { clamp } from '../../dsp/statistics.js';
import { sampleCurve, thin } from '../curves.js';
import type { BurstTraces, Curve } from '../measurement.js';
import type { Acquired } from './acquire.js';
import { type CarrierPhase, gateFrequency, phaseAt } from './carrier-phase.js';
import type { Modulation } from './modulation.js';

const PLOTTED_BITS = 6;
const FREQUENCY_GATE_S = 0.02;

function startOf({ edges, burst }: Acquired): number {
  return edges.rise?.ninety.value ?? burst.fromS;
}

export function modulationTraces(acquired: Acquired, { timing, phase, meanEdges }: Modulation): BurstTraces {
  const { baseband, sampleNoiseRad } = acquired;
  const zeroS = startOf(acquired);
  const bitS = 2 * timing.halfBitS.value;
  const [fromS, toS] = [-1, PLOTTED_BITS].map((bits) => timing.firstStepS.value + bits * bitS);
  const [first, last] = [phaseAt(phase, fromS), phaseAt(phase, toS)];
  if (phase.levels === null || first === null || last === null) return {};

  const stepS = Math.max(1 / baseband.rateHz, 4e-6);
  const widthS = clamp((sampleNoiseRad / 0.03) ** 2 / baseband.rateHz, stepS, 100e-6);
  const waveform = sampleCurve(fromS - zeroS, toS - zeroS, stepS, (x) => {
    const timeS = zeroS + x;
    const carrierRad = first.value + ((last.value - first.value) * (timeS - fromS)) / (toS - fromS);
    return angleOf(against(baseband.mean(timeS - widthS / 2, timeS + widthS / 2), polar(1, carrierRad)));
  });
  const [risingEdge, fallingEdge] = meanEdges.map(({ x, y }) => thin({ x, y }));
  return { phase: thin(waveform), risingEdge, fallingEdge };
}

/** Over sliding gates of 20 ms, against `referenceHz` from the capture's centre. */
export function frequencyTrace(acquired: Acquired, phase: CarrierPhase, referenceHz: number): Curve {
  const curve: Curve = { x: [], y: [] };
  const { points } = phase;
  for (let i = 0; i < points.length; i += 4) {
    const gate = gateFrequency(phase, points[i].timeS, points[i].timeS + FREQUENCY_GATE_S);
    if (gate === null) continue;
    curve.x.push(points[i].timeS + FREQUENCY_GATE_S / 2 - startOf(acquired));
    curve.y.push(acquired.baseband.carrierHz + gate.value - referenceHz);
  }
  return curve;
}
