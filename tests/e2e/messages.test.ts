import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encode, registrationChecksum } from '../../src/coding/index.js';
import { bench406, scratch } from '../support/cli.js';

const GOOD = encode({ generation: 1, countryCode: 227, position: '42 39 16 N 2 57 8 E' });
const BROKEN = GOOD.hex.slice(0, -1) + (parseInt(GOOD.hex.slice(-1), 16) ^ 1).toString(16);

function file(name: string, content: string | Buffer) {
  const path = join(scratch(), name);
  writeFileSync(path, content);
  return path;
}

test('decode prints a table, from hex given as several arguments', async () => {
  const { status, stdout } = await bench406(['decode', ...GOOD.hex.match(/.{5}/g)!]);
  expect(status).toBe(0);
  expect(stdout).toContain(`42°39'16" N 2°57'08" E`);
  expect(stdout).toMatch(/27-36 +Country code +countryCode +0011100011 +227 France/);
});

test('decode keeps hex that looks like a number', async () => {
  const result = await bench406(['decode', '9E000', '00001', '00E10', '--json']);
  expect(result.json().hexId).toBe('9E0000000100E10');
});

test('decode exits 1 on a broken message and 2 on a typing slip', async () => {
  const broken = await bench406(['decode', BROKEN, '--json']);
  expect([broken.status, broken.json().correctedBits]).toEqual([1, [144]]);
  const slip = await bench406(['decode', GOOD.hex.replace('0', 'O')]);
  expect([slip.status, slip.stderr]).toEqual([2, expect.stringContaining(`Did you mean ${GOOD.hex}?`)]);
});

test('a bad line of a list is named and costs no other line', async () => {
  const list = file(
    'list.txt',
    Buffer.from(`\ufeff# lot 7\r\n${GOOD.hex}\r\n\r\noops\r\n${BROKEN}\r\n`, 'utf16le'),
  );
  const result = await bench406(['decode', list, '--json']);
  expect(result.status).toBe(2);
  expect(result.json()).toMatchObject({
    messages: [
      { line: 2, findings: [] },
      { line: 5, correctedBits: [144] },
    ],
    errors: [{ line: 4, text: 'oops' }],
  });
});

test('decode reads stdin, and tells two Hex IDs from one message', async () => {
  const piped = await bench406(['decode'], { input: `${GOOD.hex}\n${BROKEN}\n` });
  expect([piped.status, piped.stdout]).toEqual([1, expect.stringContaining('2 decoded, of which 1 failed')]);
  const pair = await bench406(['decode', GOOD.hexId, GOOD.hexId, '--json']);
  expect(pair.json().messages).toHaveLength(2);
});

test('encode takes a file and flags, and warns of an operational protocol', async () => {
  const fields = file(
    'elt.yaml',
    'protocol: standard-elt-address\nCountry code: 227\naircraftAddress: 12E345\nposition: {latitude: 1, longitude: 2}\n',
  );
  const result = await bench406(['encode', fields, '--homing', '--position', '-33.8, 151.2', '--json']);
  const expected = encode({
    generation: 1,
    protocol: 'standard-elt-address',
    countryCode: 227,
    aircraftAddress: '12E345',
    homing: true,
    position: '-33.8, 151.2',
  });
  expect(result.status).toBe(0);
  expect(result.json()).toMatchObject({ ...expected, hexWithSync: `FFFE2F${expected.hex}` });
  expect(result.stderr).toContain('operational protocol');
});

test('encode codes a test unless told otherwise', async () => {
  const result = await bench406(
    'encode --generation 2 --country-code 227 --tac 9999 --serial-number 1 --beacon-type plb --json'.split(
      ' ',
    ),
  );
  expect([result.json().testProtocol, result.stderr]).toEqual([true, '']);
});

test("encode lists a protocol's fields", async () => {
  const result = await bench406(['encode', '--list', 'standard-plb-serial', '--json']);
  expect(result.json().fields).toContainEqual(
    expect.objectContaining({ id: 'tac', accepts: '1 to 1023', required: true }),
  );
});

test('checksum prints the five characters', async () => {
  const result = await bench406(['checksum', ...GOOD.hexId.match(/.{5}/g)!, '--json']);
  expect(result.json()).toEqual({ checksum: registrationChecksum(GOOD.hexId) });
});
