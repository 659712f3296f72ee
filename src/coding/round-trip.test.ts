import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../errors.js';
import { invert } from './bits.js';
import { protocolsOf } from './catalogue.js';
import {
  checkDeclared,
  decode,
  decodeBits,
  encode,
  positionErrorM,
  type FieldValue,
  type Generation,
  type Message,
} from './index.js';
import { applies } from './read-table.js';
import { allRows, layOut, widthOf, type Protocol } from './table.js';
import { isWritable } from './write-table.js';
import { errorsOf, recoded, SEEDED, valuesOf } from './testing/messages.js';

const bitString = (length: number) =>
  fc.string({ unit: fc.constantFrom('0', '1'), minLength: length, maxLength: length });
const degrees = (limit: number) =>
  fc.integer({ min: -limit * 1e6, max: limit * 1e6 }).map((micro) => micro / 1e6);
const positions = fc.record({ latitude: degrees(90), longitude: degrees(180) }, { noNullPrototype: true });

const CASES = (
  [
    [1, 't001'],
    [1, 'itu633'],
    [2, 't018'],
  ] as [Generation, string][]
).flatMap(([generation, standard]) =>
  protocolsOf(generation, standard).map((protocol) => ({ generation, standard, protocol, id: protocol.id })),
);

/** Legal values for one random way through a protocol's forks. */
function randomFields(protocol: Protocol, pick: (count: number) => number) {
  const layout = layOut(protocol.table, (branches) => {
    const options = branches.filter(isWritable);
    return options[pick(options.length)];
  });
  const fields: Record<string, FieldValue> = {};
  let located = false;
  for (const entry of layout) {
    if (entry.kind !== 'row') continue;
    located ||= entry.input === 'position';
    if (entry.input !== entry.id) continue;
    const width = widthOf(entry);
    const fallback = typeof entry.preset === 'function' ? null : entry.preset;
    fields[entry.id] = fallback ?? null;
    for (let tries = 0; tries < 200; tries++) {
      // Random bits seldom spell six digits, so for a key every other try starts from a number.
      const fromNumber = entry.selects && tries % 2 ? entry.codec.write(pick(1e6), width, '') : null;
      const bits = fromNumber ?? Array.from({ length: width }, () => pick(2)).join('');
      const { value, problem } = entry.codec.read(bits, '0'.repeat(250));
      if (problem || entry.selects?.(bits, '') === false) continue;
      fields[entry.id] = value;
      break;
    }
  }
  return { fields, located };
}

function expectEveryBitOnce(message: Message, bits: string) {
  expect(message.fields.map((field) => field.bits).join('')).toBe(invert(bits, message.correctedBits));
  expect(message.fields.map(({ firstBit }) => firstBit)).toEqual([
    1,
    ...message.fields.slice(0, -1).map(({ lastBit }) => lastBit + 1),
  ]);
  expect(new Set(message.fields.map(({ id }) => id)).size).toBe(message.fields.length);
}

/** Half a step of the finest position field, along a diagonal at the equator. */
function resolutionM(message: Message, standard: string) {
  const has = (id: string) => id in valuesOf(message);
  const userStep = standard === 'itu633' ? 60 : 240;
  const stepSeconds =
    message.generation === 2 ? 3600 / 2 ** 15 : has('latitudeOffset') ? 4 : has('latitude') ? userStep : 1800;
  return (stepSeconds / 2) * 31 * Math.SQRT2;
}

test.each(CASES)(
  '$standard $id: decoding gives back what was encoded',
  ({ generation, standard, protocol }) => {
    const seeds = fc.integer({ min: 1, max: 2 ** 31 - 2 });
    fc.assert(
      fc.property(fc.noBias(seeds), fc.option(positions), fc.boolean(), (seed, somewhere, selfTest) => {
        const pick = (count: number) =>
          Math.floor(((seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647) * count);
        const { fields, located } = randomFields(protocol, pick);
        const position = located ? somewhere : null;
        const { bits, hex, hexId } = encode({
          ...fields,
          generation,
          standard,
          protocol: protocol.id,
          position,
          selfTest,
        });
        const message = decodeBits(bits, { generation, standard, selfTest });

        const given = Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null));
        expect(valuesOf(message)).toMatchObject(given);
        expect(message).toMatchObject({ protocolId: protocol.id, selfTest, correctedBits: [] });
        expect(checkDeclared(message, given)).toEqual([]);
        expectEveryBitOnce(message, bits);
        if (position)
          expect(positionErrorM(message, position)).toBeLessThanOrEqual(resolutionM(message, standard));
        else expect(message.position).toBeNull();
        expect(decode(hex, { standard }).hexId).toBe(hexId);
        expect(decode(hexId, { standard })).toMatchObject({ hexId, protocolId: protocol.id });
      }),
      { ...SEEDED, numRuns: generation === 2 ? 200 : 40 },
    );
  },
);

test('at most one protocol claims any protocol code', () => {
  for (const standard of ['t001', 'itu633']) {
    for (let code = 0; code < 32; code++) {
      const [flag, ...rest] = code.toString(2).padStart(5, '0');
      const bits = recoded('0'.repeat(144), { 26: flag, 37: rest.join('') });
      expect(protocolsOf(1, standard).filter(({ table }) => applies(table, bits)).length).toBeLessThanOrEqual(
        1,
      );
    }
  }
});

test('every row that can give a finding has a clause', () => {
  const unplaced = CASES.flatMap(({ protocol }) => allRows(protocol.table)).filter(
    ({ clause }) => clause === '',
  );
  expect(new Set(unplaced.map(({ id }) => id))).toEqual(new Set(['protocolFlag', 'protocol', 'bch1']));
});

test.each([
  [1, 112, 't001'],
  [1, 144, 't001'],
  [1, 112, 'itu633'],
  [1, 144, 'itu633'],
  [2, 250, 't018'],
] as const)(
  'generation %i: any %i bits decode under %s, each into one field',
  (generation, length, standard) => {
    fc.assert(
      fc.property(fc.noBias(bitString(length)), fc.boolean(), (random, withBch) => {
        const bits = withBch ? recoded(random, {}) : random;
        const message = decodeBits(bits, { generation, standard });
        expectEveryBitOnce(message, bits);
        expect(JSON.parse(JSON.stringify(message))).toEqual(message);
        expect(message.findings.filter(({ clause }) => clause === '')).toEqual([]);
      }),
      { ...SEEDED, numRuns: 400 },
    );
  },
);

test('no hex of a message length makes decode throw', () => {
  const hex = fc
    .constantFrom(15, 22, 28, 30, 36, 51, 63)
    .chain((length) =>
      fc.string({ unit: fc.constantFrom(...'0123456789ABCDEF'), minLength: length, maxLength: length }),
    );
  fc.assert(
    fc.property(hex, fc.constantFrom('t001', 'itu633'), (digits, standard) => {
      expect(decode(digits, { standard }).hexId).toMatch(/^([\dA-F]{15}|[\dA-F]{23})$/);
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});

test('any other text decodes or is refused as input', () => {
  const texts = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.string({ unit: fc.constantFrom(...'01 9AFOxb-'), maxLength: 70, size: 'max' }),
  );
  fc.assert(
    fc.property(texts, (text) => {
      try {
        expect(decode(text).fields).not.toEqual([]);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { ...SEEDED, numRuns: 500 },
  );
});

test('errors within capacity are named and mended, and the message still fails', () => {
  const { bits, hexId } = encode({ generation: 1, countryCode: 227, position: '42.65, 2.95' });
  const numbers = (first: number, last: number) =>
    Array.from({ length: last - first + 1 }, (_, index) => first + index);
  fc.assert(
    fc.property(
      fc.subarray(numbers(25, 106), { minLength: 1, maxLength: 3 }),
      fc.subarray(numbers(107, 144), { minLength: 1, maxLength: 2 }),
      (first, second) => {
        const sent = invert(bits, [...first, ...second]);
        const message = decodeBits(sent, { generation: 1 });
        expect(message).toMatchObject({
          hexId,
          correctedBits: [...first, ...second],
          checks: { bch1: false, bch2: false },
        });
        expect(BigInt(`0x${message.hex}`)).toBe(BigInt(`0b${sent.slice(24)}`));
        expect(message.position).toEqual({ latitude: 42.65, longitude: 2.95 });
        expect(errorsOf(message)).toEqual(['error bch1 25-106', 'error bch2 107-144']);
      },
    ),
    SEEDED,
  );
});
