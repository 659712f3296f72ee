import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../tests/support/cli.js';
import { InputError } from '../errors.js';
import { benchFileSchema, readBenchFile } from './bench-file.js';
import { editorSchema } from './init.js';
import { lossAt } from './path-loss.js';
import { benchOf } from './testing/files.js';

const ANALYZER = 'instruments:\n  analyzer: TCPIP::analyzer.invalid::5025::SOCKET\n';
const lossOf = (pathLoss: string, files = {}) =>
  lossAt(benchOf(`pathLoss: ${pathLoss}\n${ANALYZER}`, files).instruments.analyzer!.pathLoss, 406e6);

test('what the file leaves out is unknown, not zero', () => {
  const config = benchOf(`pathLoss: 30 dB\n${ANALYZER}`);
  expect(config).toMatchObject({
    shielded: false,
    simulator: null,
    reference: { source: 'external', accuracy: null, stability: null },
  });
  expect(config.instruments.analyzer).toMatchObject({
    maxInputDbm: null,
    calibrationDue: null,
    pathLoss: { lossDb: 30, uncertaintyDb: null },
    uncertainty: { levelDb: null, linearityDb: null, phaseRad: null },
  });
});

test('expanded uncertainties become standard ones, in any unit', () => {
  const { reference, instruments } = benchOf(`
PathLoss: { value: "30,5 dB", uncertainty: 0.1 dB }
reference: { accuracy: 0.002 ppm, stability: 1e-11 }
instruments:
  counter: { resource: "GPIB0::10::INSTR", pathLoss: 36, maxInput: 1 W, uncertainty: { frequency: 0.2 Hz, latency: 4 ms } }
  supply: Operator
`);
  expect(reference).toMatchObject({ accuracy: 1e-9, stability: 5e-12 });
  expect(instruments).toEqual({
    counter: expect.objectContaining({
      maxInputDbm: 30,
      pathLoss: { lossDb: 36, uncertaintyDb: null },
      uncertainty: expect.objectContaining({ frequencyHz: 0.1, latencyS: 0.002 }),
    }),
  });
});

test.each([
  ['a number', '30.6', {}],
  ['a table', '{ table: [{ frequency: 410 MHz, loss: 31 }, { frequency: 400 MHz, loss: 30 }] }', {}],
  ['one point near the band', '{ table: [{ frequency: 406.5 MHz, loss: 30.6 }] }', {}],
  ['a CSV file', 'path.csv', { 'path.csv': 'Frequency (MHz);Loss (dB)\n400;30,0\n410;31,0\n' }],
  [
    'a Touchstone file',
    '{ file: path.s2p }',
    { 'path.s2p': '# MHz S DB R 50\n400 -40 0 -30 0 -9 0 -40 0\n410 -40 0 -31 0 -9 0 -40 0\n' },
  ],
])('path loss as %s', (_, written, files) => {
  expect(lossOf(written, files)).toBeCloseTo(30.6, 9);
});

test('lists the files that it names, for the run folder', () => {
  const config = benchOf(`pathLoss: path.csv\n${ANALYZER}`, { 'path.csv': 'frequency,loss\n406 MHz,30\n' });
  expect(config.files).toEqual([expect.stringMatching(/path\.csv$/)]);
});

test.each([
  [ANALYZER, /pathLoss: this key is missing/],
  [`pathLoss: -30 dB\n${ANALYZER}`, /line 1: pathLoss: -30 dB is too low/],
  [`pathLoss: { value: 30, file: a.s2p }\n${ANALYZER}`, /one of value, table and file/],
  [`pathLoss: { value: 30, uncertainty: 0 }\n${ANALYZER}`, /no uncertainty is zero/],
  [`pathLoss: missing.s2p\n${ANALYZER}`, /missing\.s2p does not exist/],
  [
    `pathLoss: { table: [{ frequency: 400, loss: 3 }, { frequency: 410, loss: 3 }] }\n${ANALYZER}`,
    /leaves out 406 MHz/,
  ],
  [`pathLoss: 30\nreference: { accuracy: 0.5 }\n${ANALYZER}`, /line 2: reference.accuracy.*ppb/],
  [`pathLoss: 30\n${ANALYZER}  chambre: operator`, /line 4.*Did you mean chamber/],
  ['pathLoss: 30\ninstruments:\n  analyzer: operator', /line 3: instruments.analyzer/],
  [
    'pathLoss: 30\ninstruments:\n  analyzer:\n    resource: analyzer.invalid',
    /line 4: instruments.analyzer.resource/,
  ],
  ['pathLoss: 30\ninstruments:\n  chamber: operator', /name an analyzer, a counter or both/],
])('refuses %j', (text, message) => {
  expect(() => benchOf(text)).toThrow(InputError);
  expect(() => benchOf(text)).toThrow(message);
});

test.each([
  ['bench.yaml', ['analyzer', 'counter']],
  ['bench-swept.yaml', ['analyzer', 'counter', 'powerSensor', 'supply', 'chamber']],
])('reads the example %s', (name, roles) => {
  expect(Object.keys(readBenchFile(join(ROOT, 'fixtures/examples', name)).instruments)).toEqual(roles);
});

test('the published schema is the one that is applied', () => {
  const published = JSON.parse(readFileSync(join(ROOT, 'schemas/bench.schema.json'), 'utf8'));
  expect(published).toEqual(editorSchema(benchFileSchema));
});
