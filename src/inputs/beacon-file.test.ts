import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ROOT, scratch } from '../../tests/support/cli.js';
import { InputError } from '../errors.js';
import { beaconFileSchema, readBeaconFile } from './beacon-file.js';
import { parseSettings } from './settings.js';

const BASE = 'maker: M\nmodel: X\nserial: 1\ntype: EPIRB\nchannel: 406.031\n';
const parse = (text) => parseSettings(text, 'b.yaml', beaconFileSchema);

it('reads the example', () => {
  expect(readBeaconFile(join(ROOT, 'fixtures/examples/beacon.yaml'))).toMatchObject({
    serial: '000123',
    channelHz: 406_076_000,
  });
});

it('keeps text as written, whatever YAML would make of it, and takes keys in any spelling', () => {
  const folder = scratch();
  const lines = [
    'Maker: true',
    'MODEL: 1.10',
    'serial: 00123',
    'type: elt(dt)',
    'channel: 406,031 MHz',
    'Hex ID: 1234567890123E5',
    'rls: Yes',
    'oscillator: o.csv',
  ];
  writeFileSync(join(folder, 'b.yaml'), lines.join('\r\n'));
  expect(readBeaconFile(join(folder, 'b.yaml'))).toMatchObject({
    maker: 'true',
    model: '1.10',
    serial: '00123',
    type: 'ELT(DT)',
    channelHz: 406_031_000,
    hexId: '1234567890123E5',
    rls: true,
    files: { oscillator: join(folder, 'o.csv') },
  });
});

it.each([
  [`${BASE}clas: 2`, /line 6: clas: unknown key. Did you mean class\?/],
  [`${BASE}Serial: 2`, /line 6: serial: this key is given twice/],
  [BASE.replace('model: X\n', ''), /model: this key is missing/],
  [BASE.replace('channel: 406.031\n', ''), /channel: this key is missing/],
  [`${BASE}hexId: ADCDO0800440401`, /line 6: hexId: .*position 5.*Did you mean ADCD00800440401/],
  [`${BASE}hexId: ADCD`, /line 6: hexId: it has 4 digits/],
  [`${BASE}coding:\n  contryCode: 227`, /line 7: coding.contryCode:.*Did you mean countryCode/],
  [`${BASE}supply:\n  voltage: 9 A\n  current: 2`, /line 7: supply.voltage: "A" is not a unit/],
  [`${BASE}position:\n  latitude: 91\n  longitude: 0`, /line 7: position.latitude: 91 is too high/],
  [`${BASE}supply:\n\tvoltage: 9`, /line 7.*Indent with spaces/],
  [`${BASE}coding: ${'['.repeat(10_000)}`, /nests deeper/],
  [`${BASE}coding: &a {x: *a}`, /nests deeper/],
  ['just words', /write keys with values/],
])('refuses case %#', (text, message) => expect(() => parse(text)).toThrow(message));

it('gives a beacon or an InputError for any text', () => {
  const pieces = fc.constantFrom(
    'class',
    'position',
    'coding',
    'supply',
    ': ',
    '\n',
    '  ',
    '- ',
    '[',
    '}',
    '{',
    '"',
    '*a',
    '&a ',
    '1',
    '~',
    '? ',
    '!!x ',
  );
  const property = fc.property(fc.array(pieces, { maxLength: 12 }), (parts) => {
    try {
      return parse(BASE + parts.join('')).maker === 'M';
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});
