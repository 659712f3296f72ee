import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { declarableIds, parsePosition } from '../coding/index.js';
import type { Generation } from '../coding/message.js';
import { digitsOf } from '../coding/pasted.js';
import { InputError } from '../errors.js';
import { BEACON_TYPES, type Beacon, type TemperatureClass } from './beacon.js';
import { fold, nearestName } from './names.js';
import { parseChannel } from './quantity.js';
import { choice, count, date, flag, parsed, quantity, text } from './schema-parts.js';
import { readSettings } from './settings.js';

const HEX_ID_DIGITS: Record<Generation, number> = { 1: 15, 2: 23 };

function fieldId(key: string, generation: Generation): string | undefined {
  return declarableIds(generation).find((id) => fold(id) === fold(key));
}

const position = z.union([
  parsed(parsePosition),
  z.strictObject({
    latitude: quantity('deg', { min: -90, max: 90 }),
    longitude: quantity('deg', { min: -180, max: 180 }),
  }),
]);

export const beaconFileSchema = z
  .strictObject({
    formatVersion: count(1, 1).optional(),
    maker: text(),
    model: text(),
    serial: text(),
    type: choice(BEACON_TYPES),
    generation: count(1, 2).optional().describe('1 for C/S T.001 (default), 2 for C/S T.018'),
    channel: parsed(parseChannel).optional().describe('Such as 406.031 MHz; first generation only'),
    class: count(0, 2).optional().describe('Temperature class: 0, 1 or 2'),
    hexId: parsed(digitsOf).optional().describe('The expected 15 Hex ID; second generation: 23 digits'),
    coding: z
      .record(z.string(), z.union([z.string(), z.number(), z.boolean()]))
      .optional()
      .describe('Message fields by id, as "bench406 decode" lists them'),
    position: position.optional().describe('Where the beacon stands, or the position that it is fed'),
    navigation: choice(['none', 'internal', 'external']).optional(),
    rls: flag().optional().describe('Return link service'),
    twoWay: flag().optional().describe('Two-way communication; second generation only'),
    sends3ld: flag().optional().describe("An ELT(DT) that sends its aircraft operator's designator"),
    lifetime: quantity('h', { min: 0.01, max: 10_000 }).optional().describe('Declared operating lifetime'),
    submitted: date().optional().describe('The day the model was submitted for type approval'),
    supply: z
      .strictObject({
        voltage: quantity('V', { min: 0, max: 60 }),
        current: quantity('A', { min: 0, max: 20 }),
      })
      .optional()
      .describe("For a beacon that runs from the bench's supply"),
    antenna: z
      .strictObject({
        table: text().optional().describe('CSV of gain or EIRP by azimuth and elevation'),
        vswr: quantity('', { min: 1 }).optional(),
        polarisation: choice(['linear', 'RHCP', 'LHCP']).optional(),
      })
      .optional(),
    oscillator: text().optional().describe("The oscillator maker's table"),
    checklist: text().optional().describe("The operator's answers"),
  })
  .superRefine((file, context) => {
    const complain = (key: string | string[], message: string): void =>
      context.addIssue({ code: 'custom', path: [key].flat(), message });
    const generation = (file.generation ?? 1) as Generation;
    if (generation === 1 && file.channel === undefined) {
      complain('channel', 'this key is missing. Add it, like "channel: 406.031 MHz", or "generation: 2".');
    }
    if (generation === 2 && file.channel !== undefined && file.channel !== 406.05e6) {
      complain('channel', 'a second-generation beacon transmits on 406.05 MHz. Delete this key.');
    }
    for (const key of Object.keys(file.coding ?? {}).filter((key) => !fieldId(key, generation))) {
      const near = nearestName(key, declarableIds(generation));
      complain(
        ['coding', key],
        `no message has this field. ${near ? `Did you mean ${near}?` : '"bench406 encode --list" names them.'}`,
      );
    }
    if (file.hexId !== undefined && file.hexId.length !== HEX_ID_DIGITS[generation]) {
      complain(
        'hexId',
        `it has ${file.hexId.length} digits. Give the ${HEX_ID_DIGITS[generation]} of a generation ${generation} beacon.`,
      );
    }
  });

/** In a type approval, a forgotten key must not drop every clause on navigation. */
export function requireNavigationKey(path: string): void {
  if (readSettings(path, 'beacon file', beaconFileSchema).navigation !== undefined) return;
  throw new InputError(
    `${path}: a type approval needs the key navigation. Add it, with none, internal or external.`,
  );
}

export function readBeaconFile(path: string): Beacon {
  const file = readSettings(path, 'beacon file', beaconFileSchema);
  const generation = (file.generation ?? 1) as Generation;
  const tables = { antenna: file.antenna?.table, oscillator: file.oscillator, checklist: file.checklist };
  return {
    maker: file.maker,
    model: file.model,
    serial: file.serial,
    type: file.type,
    generation,
    channelHz: file.channel ?? null,
    temperatureClass: (file.class ?? null) as TemperatureClass | null,
    hexId: file.hexId ?? null,
    coding: Object.fromEntries(
      Object.entries(file.coding ?? {}).map(([key, value]) => [fieldId(key, generation) ?? key, value]),
    ),
    position: file.position ?? null,
    navigation: file.navigation ?? 'none',
    rls: file.rls ?? false,
    twoWay: file.twoWay ?? false,
    sends3ld: file.sends3ld ?? false,
    lifetimeHours: file.lifetime ?? null,
    submitted: file.submitted ?? null,
    supply: file.supply ? { volts: file.supply.voltage, amps: file.supply.current } : null,
    files: Object.fromEntries(
      Object.entries(tables).flatMap(([key, name]) => (name ? [[key, resolve(dirname(path), name)]] : [])),
    ),
    antenna: { vswr: file.antenna?.vswr ?? null, polarisation: file.antenna?.polarisation ?? null },
  };
}
