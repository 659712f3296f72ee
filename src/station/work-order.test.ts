import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratch } from '../../tests/support/cli.js';
import { readBeaconFile } from '../inputs/beacon-file.js';
import { ID_A } from './testing/units.js';
import { rangeOrder, readWorkOrder } from './work-order.js';

const MODEL = readBeaconFile(join(ROOT, 'fixtures/examples/beacon.yaml'));

function order(content: string | Buffer) {
  const path = join(scratch(), 'order.csv');
  writeFileSync(path, content);
  return readWorkOrder(path, MODEL);
}

test('the example gives Hex IDs, fields and a range', () => {
  const example = readWorkOrder(join(ROOT, 'fixtures/examples/work-order.csv'), MODEL);
  expect(example.lineOf('EX-0001')).toEqual({ serial: 'EX-0001', lot: '2027-03', hexId: ID_A, coding: {} });
  expect(example.lineOf('EX-0199').coding).toEqual({ countryCode: '227', tac: '123', serialNumber: 1199 });
  expect(() => example.lineOf('EX-0200')).toThrow(/not in the work order/);
});

test('reads what a spreadsheet saves, and what a scanner types with Caps Lock on', () => {
  const text =
    '\ufeffOrder 17\r\nSerial number;Customer;15 Hex ID;MMSI\r\n007a;Müller;1c6c3 d8002 ffbff;227123456,0\r\n;;;\r\n';
  expect(order(Buffer.from(text, 'utf16le')).lineOf('００７A')).toEqual({
    serial: '007a',
    lot: null,
    hexId: ID_A,
    coding: { mmsi: '227123456' },
  });
});

test.each([
  [`serial,hexId\nA,${ID_A}\na,1C6C3D8004FFBFF`, /line 3.*listed twice/],
  [`serial,hexId\nA,${ID_A}\nB,${ID_A}`, /line 3.*B is coded like A/],
  ['serial,tac,Beacon code\nA,123,1\nB,123,2', /line 3.*B is coded like A/],
  ['serial,lastSerial,codedSerial\nA1,A5,1\nB1,B5,5', /B1 is coded like A5/],
  [`serial,Hx\nA,${ID_A}`, /gives no coding/],
  ['serial,hexId\nA,1C6C3D8002FFBF', /has 14 digits/],
  ['serial,hexId\nA,2.02346E+14', /spreadsheet has rounded/],
  ['serial,callSign\nA,#REF!', /column callSign.*no value/],
  ['serial;codedSerial\nA;1.100', /no whole number/],
  [`serial,lastSerial,hexId\nA1,A2,${ID_A}`, /a range takes no Hex ID/],
])('refuses %j', (text, message) => {
  expect(() => order(text)).toThrow(message);
});

test('a range codes the number of the serial, or counts up from that of the beacon file', () => {
  expect(rangeOrder('E2-098B..E2-101B', MODEL).lineOf('E2-100B').coding).toEqual({ serialNumber: 100 });
  const model = { ...MODEL, coding: { serialNumber: 5000 } };
  expect(rangeOrder('8..12', model).lineOf('10').coding).toEqual({ serialNumber: 5002 });
  for (const range of ['A1', 'A5..A1', 'A1..B5', 'A..B', '1..999999999'])
    expect(() => rangeOrder(range, MODEL)).toThrow(/range|FIRST/);
});
