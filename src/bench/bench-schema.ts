import { z } from 'zod';
import { parseResourceName } from '../../instruments/visa/index.js';
import { InputError } from '../errors.js';
import { parseQuantity } from '../inputs/quantity.js';
import { choice, count, date, flag, parsed, quantity, text } from '../inputs/schema-parts.js';
import { MAX_LOSS_DB } from './path-loss.js';

const EXPANDED = 'expanded (k = 2), as on a calibration certificate';

function checkResource(written: string): string {
  parseResourceName(written);
  return written;
}

function uncertainty(unit: string, what: string): z.ZodOptional<z.ZodType<number, string | number>> {
  return quantity(unit, { min: 0 })
    .refine((value) => value > 0, 'no uncertainty is zero. Leave the key out if it is unknown.')
    .optional()
    .describe(`${what}; ${EXPANDED}`);
}

/** 1e-9 and 0.001 ppm are the same; a bare 0.5 is a unit left out, and is refused. */
function parseFraction(written: string): number {
  const fraction = /\d$/.test(written) ? parseQuantity(written, '') : parseQuantity(written, 'ppb') / 1e9;
  if (fraction > 0 && fraction <= 1e-4) return fraction;
  throw new InputError(`${written} is not between 0 and 100 ppm. Write it like "0.5 ppb" or 5e-10.`);
}

const resource = parsed(checkResource).describe(
  'VISA resource, such as TCPIP0::analyzer.invalid::5025::SOCKET',
);
const loss = quantity('dB', { min: 0, max: MAX_LOSS_DB });

const pathLoss = z
  .union([
    parsed((written) => {
      if (/\.[a-z]\w{1,3}$/i.test(written)) return { file: written };
      const { data, error } = loss.safeParse(written);
      if (error) throw new InputError(error.issues[0].message);
      return { value: data };
    }),
    z
      .strictObject({
        value: loss.optional(),
        table: z
          .array(z.strictObject({ frequency: quantity('Hz', { min: 0 }), loss }))
          .min(1)
          .optional(),
        file: text().optional().describe('A Touchstone .s2p file, or a CSV table of frequency and loss'),
        uncertainty: uncertainty('dB', 'Of the loss, mismatch included'),
      })
      .refine(
        ({ value, table, file }) => [value, table, file].filter((form) => form !== undefined).length === 1,
        'give one of value, table and file.',
      ),
  ])
  .describe("From the beacon's port to the instrument's input");

const link = {
  resource,
  calibrationDue: date().optional(),
  driver: text().optional().describe("The lab's own driver file"),
  timeout: quantity('s', { min: 0.01, max: 600 }).optional().describe('For one reply; default 5 s'),
  serial: z
    .strictObject({
      baudRate: count(50, 4_000_000).optional(),
      dataBits: count(5, 8).optional(),
      parity: choice(['none', 'even', 'odd']).optional(),
      stopBits: count(1, 2).optional(),
      flowControl: choice(['none', 'rts-cts', 'xon-xoff']).optional(),
    })
    .optional()
    .describe('Settings of a serial port'),
};

const input = {
  ...link,
  maxInput: quantity('dBm', { min: -30, max: 60 })
    .optional()
    .describe('The highest level that the input takes'),
  pathLoss: pathLoss.optional().describe("Where it differs from the bench's"),
};

const level = uncertainty('dB', 'Absolute level');
const latency = uncertainty('s', 'Variation of the time from the end of a capture to its report');

const analyzer = z.strictObject({
  ...input,
  iq: flag().optional().describe('false for an analyzer that lacks its I/Q option'),
  uncertainty: z
    .strictObject({
      level,
      linearity: uncertainty('dB', 'Relative levels'),
      phase: uncertainty('rad', 'Phase deviation'),
      latency,
    })
    .optional(),
});
const counter = z.strictObject({
  ...input,
  uncertainty: z
    .strictObject({ frequency: uncertainty('Hz', 'One gate, without the reference'), latency })
    .optional(),
});
const powerSensor = z.strictObject({ ...input, uncertainty: z.strictObject({ level }).optional() });
const supply = z.strictObject({ ...link, channel: count(1, 4).optional().describe('Its output') });

const bare = resource.transform((name) => ({ resource: name }));
const bareOrOperator = parsed((written) =>
  /^operator$/i.test(written) ? undefined : { resource: checkResource(written) },
).describe('A VISA resource, or operator');

export const benchFileSchema = z
  .strictObject({
    formatVersion: count(1, 1).optional(),
    laboratory: z
      .strictObject({ name: text().optional(), address: text().optional(), engineer: text().optional() })
      .optional(),
    shielded: flag().optional().describe('true only if no burst can reach a satellite'),
    pathLoss,
    reference: z
      .strictObject({
        source: choice(['external', 'internal']).optional().describe('Default: external'),
        name: text().optional(),
        calibrationDue: date().optional(),
        accuracy: parsed(parseFraction).optional().describe(`Such as 0.5 ppb; ${EXPANDED}`),
        stability: parsed(parseFraction).optional().describe(`Over 100 ms and over 15 min; ${EXPANDED}`),
      })
      .optional()
      .describe('The frequency reference of analyzer and counter'),
    instruments: z
      .strictObject({
        analyzer: z.union([bare, analyzer]).optional(),
        counter: z.union([bare, counter]).optional(),
        powerSensor: z.union([bare, powerSensor]).optional(),
        supply: z.union([bareOrOperator, supply]).optional(),
        chamber: z.union([bareOrOperator, z.strictObject(link)]).optional(),
      })
      .refine((roles) => roles.analyzer ?? roles.counter, 'name an analyzer, a counter or both.'),
    simulator: resource.optional().describe('The control resource that "bench406 simulate" prints'),
  })
  .meta({ title: 'bench406 bench file' });

export type WrittenPathLoss = z.infer<typeof pathLoss>;

/** The keys of every role together. */
export type WrittenInstrument = Partial<
  z.infer<typeof analyzer> & z.infer<typeof counter> & z.infer<typeof supply>
> & {
  resource: string;
};
