import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  describeFailure,
  formatExact,
  formatLimit,
  formatMargin,
  formatUncertainty,
  formatValue,
} from './format.js';
import { measured, unmeasured } from './testing/records.js';

const POWER = { min: 35, max: 39 };

describe('values', () => {
  it.each([
    [152.34e-6, 's', '152.34 µs'],
    [0.520113, 's', '520.11 ms'],
    [49.8765, 's', '49.877 s'],
    [14_400, 's', '4 h'],
    [406_031_012.34, 'Hz', '406.0310123 MHz'],
    [-1.10049, 'rad', '−1.100 rad'],
    [-0.0001, 'dB', '0.00 dB'],
    [10, '', '10'],
    [3, 'constructor', '3 constructor'],
    [null, 'dBm', '–'],
    [NaN, 'dBm', '–'],
  ])('shows %s %s as %s', (value, unit, text) => expect(formatValue(value, unit)).toBe(text));

  it('gives the digits that two digits of the uncertainty call for', () => {
    expect(formatValue(36.7345, 'dBm', { uncertainty: 0.31 })).toBe('36.73 dBm');
    expect(formatValue(36.7345, 'dBm', { uncertainty: 2.4 })).toBe('36.7 dBm');
    expect(formatValue(406_031_012.34, 'Hz', { uncertainty: 81 })).toBe('406.031012 MHz');
  });

  it('takes the scale of the limit', () => {
    expect(formatValue(0.8e-3, 's', { limit: { max: 5e-3 } })).toBe('0.8 ms');
  });

  it('never rounds a value onto its limit or across it', () => {
    const distance = fc.double({ min: 1e-11, max: 1, noNaN: true });
    fc.assert(
      fc.property(
        distance,
        fc.constantFrom(-1, 1),
        fc.constantFrom(35, 39),
        fc.constantFrom(null, 0.3, 40),
        (by, side, bound, uncertainty) => {
          const shown = parseFloat(formatValue(bound + side * by, 'dBm', { limit: POWER, uncertainty }));
          expect(Math.sign(shown - bound)).toBe(side);
        },
      ),
      { seed: 406, numRuns: 500 },
    );
  });

  it('shows a setting with the digits that it has', () => {
    expect([formatExact(406_031_000, 'Hz'), formatExact(0.012, 's')]).toEqual(['406.031 MHz', '12 ms']);
  });
});

it.each([
  [POWER, 'dBm', '35 to 39 dBm'],
  [{ max: 0.005, exclusive: true }, 's', '< 5 ms'],
  [{ min: 0 }, 'dB', '≥ 0 dB'],
  [{ min: 0.5148, max: 0.5252 }, 's', '514.8 to 525.2 ms'],
  [{ min: 406_030_000, max: 406_032_000 }, 'Hz', '406.030 to 406.032 MHz'],
  [{ min: 370 / 60 }, 'h', '≥ 6.1667 h'],
  [{ min: 10, max: 10 }, '', '10'],
  [null, 's', '–'],
])('shows the limit %j %s as %s', (limit, unit, text) => expect(formatLimit(limit, unit)).toBe(text));

describe('results', () => {
  it('gives the margin and uncertainty of a level in decibels, and of a frequency in hertz', () => {
    const power = measured('power', 37.5, POWER, 0.15);
    const frequency = measured('nominalFrequency', 406_031_250, { min: 406_030_000, max: 406_032_000 }, 2);
    expect([formatMargin(power), formatUncertainty(power)]).toEqual(['+1.50 dB', '±0.30 dB']);
    expect([formatMargin(frequency), formatUncertainty(frequency)]).toEqual(['+750.0 Hz', '±4.0 Hz']);
  });

  it('does not pass off an incomplete uncertainty as whole', () => {
    const unknown = { source: 'path loss', standard: null };
    expect(formatUncertainty(measured('power', 37, POWER, [unknown]))).toBe('unknown');
    expect(
      formatUncertainty(measured('power', 37, POWER, [unknown, { source: 'level', standard: 0.1 }])),
    ).toBe('≥ 0.20 dB');
  });

  it.each([
    [measured('power', 34.2, POWER, 0.15), '34.20 dBm is 0.80 dB below the lower limit of 35 dBm'],
    [measured('power', 39.0004, POWER, 0.15), '39.0004 dBm is 0.0004 dB above the upper limit of 39 dBm'],
    [
      measured('powerRiseTime', 0.005, { max: 0.005, exclusive: true }, 1e-4),
      '5.00 ms lies on the limit, and must be < 5 ms',
    ],
    [
      { ...unmeasured('hexId', ''), reason: null, observed: 'ABC', expected: 'ABD' },
      'found ABC, required ABD',
    ],
    [unmeasured('bch1', 'Bit 31 is wrong.'), 'Bit 31 is wrong.'],
  ])('says by how much a result fails: %#', (result, text) => expect(describeFailure(result)).toBe(text));
});
