import { expect, test } from 'vitest';
import { bitsToHex } from './bits.js';
import { decode, decodeBits, encode, registrationChecksum } from './index.js';
import { errorsOf, findingsOf } from './testing/messages.js';

const LONG = encode({ generation: 1, countryCode: 227, testData: 0xabc0de, position: '42 39 16 N 2 57 8 E' });
const SHORT = encode({ generation: 1, countryCode: 227, protocol: 'test-user', testData: 0xabc0de });

test.each([
  ['lower case', LONG.hex.toLowerCase()],
  ['groups of five', LONG.hex.replace(/.{5}/g, '$& ')],
  ['dashes', LONG.hex.replace(/.{6}(?!$)/g, '$&–')],
  ['0x', `0x${LONG.hex}`],
  ['0x on each byte', LONG.hex.replace(/../g, '0x$&, ')],
  ['quotes and invisible marks', `\ufeff"${LONG.hex}"\u200b\u00a0\r\n`],
  ['full-width digits', LONG.hex.replace(/./g, (digit) => String.fromCharCode(digit.charCodeAt(0) + 0xfee0))],
  ['its sync', bitsToHex(LONG.bits)],
  ['bits', LONG.bits],
  ['0b and bits from 25 on', `0b${LONG.bits.slice(24)}`],
])('reads a message with %s', (_, text) => {
  expect(decode(text)).toMatchObject({ hex: LONG.hex, hexId: LONG.hexId, findings: [] });
});

test('a leading 0B is hex', () => {
  expect(decode('0B1010101010101010101F').hex).toBe('0B1010101010101010101F');
});

test.each(['', '00000000', 'FFFFFFFF'])('reads a short message padded with "%s"', (padding) => {
  expect(decode(SHORT.hex + padding)).toMatchObject({
    hex: SHORT.hex,
    findings: [],
    checks: { bch1: true, bch2: null },
  });
});

test.each(['0', '1'])('bits 113-144 all %s are blanking in pasted hex, and a fault off the air', (fill) => {
  const bits = LONG.bits.slice(0, 112) + fill.repeat(32);
  const pasted = decode(bitsToHex(bits));
  expect(findingsOf(pasted)).toEqual(['warning blanked 113-144']);
  expect(pasted).toMatchObject({ position: { latitude: 42.75, longitude: 3 }, checks: { bch2: null } });
  expect(pasted.fields.map((field) => field.bits).join('')).toBe(bits);
  expect(decodeBits(bits, { generation: 1 }).checks.bch2).toBe(false);
  expect(errorsOf(decodeBits(SHORT.bits + fill.repeat(32), { generation: 1 }))).toEqual([
    'error formatFlag 25-25',
  ]);
});

test('a Hex ID with a position in it is named as wrong, with the right one', () => {
  const message = decode(bitsToHex(LONG.bits.slice(25, 85)));
  expect(findingsOf(message)).toEqual(['error hexIdPosition 26-85']);
  expect(message.hexId).toBe(LONG.hexId);
});

test.each([
  ['1C7CO 84B4E FFBFF', 'position 5 has the letter O, probably for 0 (zero). Did you mean 1C7C084B4EFFBFF?'],
  [
    '1С7C084В4EFFBFF',
    'position 2 has the Cyrillic letter С (U+0421), probably for C; position 8 has the Cyrillic letter В (U+0412), probably for B',
  ],
  ['0x1C7C084B4EFFBFX', 'position 17 has the letter X. Hex has only'],
  ['1C7C\x1b084B4EFFBFF', 'position 5 has U+001B'],
  ['1C7C084B4EFFBF', 'This has 14 hex digits'],
  ['1'.repeat(143), 'This has 143 bits'],
  ['0'.repeat(23), 'no 23 Hex ID'],
])('refuses %j', (text, complaint) => {
  expect(() => decode(text)).toThrow(complaint);
});

test('the checksum ignores how the ID is typed, and refuses another length', () => {
  expect(registrationChecksum('1c7c0 84b4e-ffbff')).toBe(registrationChecksum('1C7C084B4EFFBFF'));
  expect(() => registrationChecksum(LONG.hex)).toThrow('this has 30 digits');
});
