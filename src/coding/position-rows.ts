/** The rows that hold a position. All are written from the one input `position`. */
import { toBits, toNumber } from './bits.js';
import type { Position } from './message.js';
import { AXES, formatAngle, type Axis } from './position.js';
import { error, row, type Codec, type Problem, type Reading, type Row } from './table.js';

/** In place of a position: a second-generation beacon that has no means to get one. */
export const NOT_EQUIPPED = 'not-equipped';

const ACCEPTS = 'decimal degrees, degrees-minutes-seconds or an NMEA sentence';

/** Halves round up. The margin keeps a half that floating point left a hair short from rounding down. */
function roundedSteps(degrees: number, stepsPerDegree: number): number {
  return Math.floor(Math.abs(degrees) * stepsPerDegree + 0.5 + 1e-9);
}

function positionRow(
  id: string,
  firstBit: number,
  lastBit: number,
  label: string,
  codec: Omit<Codec, 'accepts'>,
): Row {
  return {
    ...row(id, firstBit, lastBit, label, { ...codec, accepts: () => ACCEPTS }, null),
    input: 'position',
  };
}

/** An angle is a hemisphere flag, whole degrees and steps of a degree. */
export interface AngleFormat {
  stepsPerDegree: number;
  stepBits: number;
  /** The step bits of the default pattern, whose degree bits are all ones. */
  defaultSteps: Record<Axis, string>;
  /** An offset in PDF-2 refines it. */
  coarse?: boolean;
  flagLast?: boolean;
  /** The default pattern with the flag set means that the beacon has no position source. */
  marksNotEquipped?: boolean;
}

function angleRow(axis: Axis, firstBit: number, format: AngleFormat): Row {
  const { stepsPerDegree, stepBits, coarse, flagLast, marksNotEquipped } = format;
  const { degreeBits, maximum, label } = AXES[axis];
  const defaultPattern = '1'.repeat(degreeBits) + format.defaultSteps[axis];
  const withFlag = (flag: string, size: string): string => (flagLast ? size + flag : flag + size);

  function read(bits: string): Reading {
    if (bits === withFlag('0', defaultPattern)) return { value: null, meaning: 'Default: no position' };
    if (marksNotEquipped && bits === withFlag('1', defaultPattern)) {
      return { value: null, meaning: 'Default: no position source' };
    }
    const [flag, size] = flagLast ? [bits.at(-1), bits.slice(0, -1)] : [bits[0], bits.slice(1)];
    const steps = toNumber(size.slice(degreeBits));
    const degrees = toNumber(size.slice(0, degreeBits)) + steps / stepsPerDegree;
    const signed = flag === '1' ? -degrees : degrees;
    const meaning = formatAngle(signed, axis);
    // Adding 0 turns -0 into 0, which is what JSON would store.
    const reading = { value: signed + 0, meaning };
    if (steps >= stepsPerDegree) {
      return {
        ...reading,
        problem: error('positionRange', `${(steps * 60) / stepsPerDegree} minutes is more than 59.`),
      };
    }
    if (degrees <= maximum) return reading;
    return {
      ...reading,
      problem: error('positionRange', `${meaning} is beyond ${maximum}° and is not the default pattern.`),
    };
  }

  function write(position: unknown): string | null {
    if (position === null) return withFlag('0', defaultPattern);
    if (position === NOT_EQUIPPED) return marksNotEquipped ? withFlag('1', defaultPattern) : null;
    const degrees = (position as Position)[axis];
    // Rounding the whole angle carries a fraction that rounds up into the degrees.
    const steps = roundedSteps(degrees, stepsPerDegree);
    const size =
      toBits(Math.floor(steps / stepsPerDegree), degreeBits) + toBits(steps % stepsPerDegree, stepBits);
    return withFlag(degrees < 0 ? '1' : '0', size);
  }

  const [id, name] = coarse ? [`coarse${label}`, `Coarse ${axis}`] : [axis, label];
  return positionRow(id, firstBit, firstBit + degreeBits + stepBits, name, { read, write });
}

/** Latitude, then longitude. */
export function angleRows(firstBit: number, format: AngleFormat): Row[] {
  const latitude = angleRow('latitude', firstBit, format);
  return [latitude, angleRow('longitude', latitude.lastBit + 1, format)];
}

/** Steps of whole minutes, which are zeros in the default pattern (C/S T.001 A3.2). */
export function minuteSteps(minutes: number, stepBits: number): AngleFormat {
  const zeros = '0'.repeat(stepBits);
  return { stepsPerDegree: 60 / minutes, stepBits, defaultSteps: { latitude: zeros, longitude: zeros } };
}

/** Halves or quarters, which belong to the degrees field and so are ones in the default pattern. */
export function degreeFractions(stepBits: number): AngleFormat {
  const ones = '1'.repeat(stepBits);
  return { stepsPerDegree: 2 ** stepBits, stepBits, defaultSteps: { latitude: ones, longitude: ones } };
}

/** An offset is a sign, minutes, and seconds in steps of four (C/S T.001 A3.3.1). */
export interface OffsetFormat {
  coarse: AngleFormat;
  minuteBits: number;
  maximumMinutes: number;
  /** The finding for a departure from today's rule for choosing coarse position and sign. */
  departure: (text: string) => Problem;
}

function offsetRow(axis: Axis, firstBit: number, format: OffsetFormat): Row {
  const { minuteBits, maximumMinutes, departure } = format;
  const defaultPattern = `1${'0'.repeat(minuteBits)}1111`;
  const coarseStepSeconds = 3600 / format.coarse.stepsPerDegree;
  // Half a coarse step; rounding to 4 seconds turns 7'30" into 7'32".
  const farthestSeconds = Math.ceil(coarseStepSeconds / 8) * 4;

  function problemOf(plus: boolean, minutes: number, seconds: number, shown: string): Problem | undefined {
    if (minutes > maximumMinutes || seconds > 56) {
      return error('positionRange', `${shown} has more than ${maximumMinutes} minutes or 56 seconds.`);
    }
    const size = minutes * 60 + seconds;
    if (size > farthestSeconds)
      return departure(`${shown} shows that the coarse position is not the nearest one`);
    return size === 0 && !plus ? departure('an offset of zero has a minus sign') : undefined;
  }

  function read(bits: string): Reading {
    if (bits === defaultPattern) return { value: null, meaning: 'Default: no position' };
    const plus = bits[0] === '1';
    const [minutes, seconds] = [toNumber(bits.slice(1, -4)), toNumber(bits.slice(-4)) * 4];
    const meaning = `${plus ? '+' : '-'}${minutes}'${String(seconds).padStart(2, '0')}"`;
    const size = minutes * 60 + seconds;
    return { value: plus ? size : 0 - size, meaning, problem: problemOf(plus, minutes, seconds, meaning) };
  }

  function write(position: unknown): string {
    if (position === null) return defaultPattern;
    const degrees = (position as Position)[axis];
    const offset =
      roundedSteps(degrees, 900) * 4 -
      roundedSteps(degrees, format.coarse.stepsPerDegree) * coarseStepSeconds;
    const size = Math.abs(offset);
    return (offset < 0 ? '0' : '1') + toBits(Math.floor(size / 60), minuteBits) + toBits((size % 60) / 4, 4);
  }

  return positionRow(`${axis}Offset`, firstBit, firstBit + minuteBits + 4, `${AXES[axis].label} offset`, {
    read,
    write,
  });
}

export function offsetRows(firstBit: number, format: OffsetFormat): Row[] {
  const latitude = offsetRow('latitude', firstBit, format);
  return [latitude, offsetRow('longitude', latitude.lastBit + 1, format)];
}
