import type { Modulation } from './emission.js';

/** The first generation's modulation, in the terms in which it is measured (C/S T.001 Figures 2.5 to 2.7). */
export interface BiphaseShape {
  /** From the burst's start to the middle of the first phase step. */
  carrierDuration: number;
  bitRate: number;
  phasePositive: number;
  phaseNegative: number;
  modulationSense: number;
  modulationRiseTime: number;
  modulationFallTime: number;
  modulationSymmetry: number;
}

interface Edge {
  fromS: number;
  lengthS: number;
  toRad: number;
}

/** Edges are half cosines. Their lengths and timing follow from the figures that they must show. */
function edgeTiming(shape: BiphaseShape): { risingS: number; fallingS: number; skewS: number } {
  const { phasePositive: high, phaseNegative: low } = shape;
  /** How far along a rising edge the phase passes a level, from 0 to 1. */
  const passes = (rad: number): number => Math.acos(1 - (2 * (rad - low)) / (high - low)) / Math.PI;
  const timedShare = passes(0.9 * high) - passes(0.9 * low);
  const risingS = shape.modulationRiseTime / timedShare;
  const fallingS = shape.modulationFallTime / timedShare;

  const halfBitS = 0.5 / shape.bitRate;
  const aboveS = halfBitS - (passes(0.1 * high) - 0.5) * (risingS + fallingS);
  const belowS = halfBitS - (0.5 - passes(0.1 * low)) * (risingS + fallingS);
  // Rising edges come early and falling ones late by the skew, which moves four skews into τ1 − τ2.
  const skewS = (shape.modulationSymmetry * (aboveS + belowS) - (aboveS - belowS)) / 4;
  return { risingS, fallingS, skewS };
}

function edgesOf(bits: string, shape: BiphaseShape): Edge[] {
  const { risingS, fallingS, skewS } = edgeTiming(shape);
  const edges: Edge[] = [];
  let levelRad = 0;
  for (let half = 0; half <= 2 * bits.length; half++) {
    const positive = ((bits[half >> 1] === '1') === (half % 2 === 0)) === shape.modulationSense > 0;
    const toRad = half === 2 * bits.length ? 0 : positive ? shape.phasePositive : shape.phaseNegative;
    if (toRad === levelRad) continue;
    const rising = toRad > levelRad;
    const lengthS = rising ? risingS : fallingS;
    const lateS = levelRad === 0 || toRad === 0 ? 0 : rising ? -skewS : skewS;
    edges.push({
      fromS: shape.carrierDuration + half / (2 * shape.bitRate) + lateS - lengthS / 2,
      lengthS,
      toRad,
    });
    levelRad = toRad;
  }
  return edges;
}

export function biphase(bits: string, shape: BiphaseShape): Modulation {
  return {
    write(samples, firstS, stepS) {
      const indexAt = (timeS: number): number =>
        Math.min(samples.length / 2, Math.ceil((timeS - firstS) / stepS));
      let index = 0;
      let levelRad = 0;
      const holdUntil = (end: number): void => {
        const i = Math.cos(levelRad);
        const q = Math.sin(levelRad);
        let next = index;
        for (; next < end; next++) {
          samples[2 * next] = i;
          samples[2 * next + 1] = q;
        }
        index = next;
      };
      for (const { fromS, lengthS, toRad } of edgesOf(bits, shape)) {
        holdUntil(indexAt(fromS));
        for (const end = indexAt(fromS + lengthS); index < end; index++) {
          const progress = (1 - Math.cos((Math.PI * (firstS + index * stepS - fromS)) / lengthS)) / 2;
          const phaseRad = levelRad + (toRad - levelRad) * progress;
          samples[2 * index] = Math.cos(phaseRad);
          samples[2 * index + 1] = Math.sin(phaseRad);
        }
        levelRad = toRad;
      }
      holdUntil(samples.length / 2);
    },
  };
}
