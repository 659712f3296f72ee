import { z } from 'zod';
import { BENCH_FAULT_KINDS, ROLES } from '../rack/roles.js';

const celsius = z.number().min(-100).max(200);

const action = z.discriminatedUnion('type', [
  z.object({
    type: z.enum([
      'activate',
      'deactivate',
      'cancel',
      'self-test',
      'fresh-battery',
      'withdraw-position',
      'force-transmission',
      'chamber-off',
    ]),
  }),
  z.object({ type: z.literal('connect-load'), load: z.enum(['matched', 'open', 'short', 'vswr-3']) }),
  z.object({
    type: z.literal('give-position'),
    latitude: z.number().min(-90).max(90),
    longitude: z.number().min(-180).max(180),
  }),
  z.object({ type: z.literal('shock-and-activate'), celsius }),
  z.object({
    type: z.literal('set-chamber'),
    celsius,
    rateCPerHour: z.number().nonnegative().nullable().default(null),
  }),
  z.object({ type: z.literal('set-supply'), volts: z.number(), amps: z.number(), on: z.boolean() }),
]);

/** Nothing else is served while time moves, so one call may not take for ever. */
const MAX_SLEEP_S = 1000 * 3600;

/** The control port takes one JSON object a line, and answers each with one. */
export const requestSchema = z.discriminatedUnion('call', [
  /** From now until the client leaves, time moves only when asked. */
  z.object({ call: z.literal('take-clock') }),
  z.object({ call: z.literal('sleep'), durationS: z.number().max(MAX_SLEEP_S) }),
  z.object({ call: z.literal('idle'), deadlineS: z.number() }),
  /** Confirms a notice, and gets no answer. */
  z.object({ call: z.literal('noted') }),
  z.object({ call: z.literal('perform'), action }),
  z.object({ call: z.literal('read-chamber') }),
  z.object({
    call: z.literal('next-unit'),
    message: z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()])).optional(),
    faults: z.array(z.string()).optional(),
    silent: z.boolean().optional(),
  }),
  z.object({
    call: z.literal('inject-fault'),
    role: z.enum(ROLES),
    kind: z.enum(BENCH_FAULT_KINDS),
    atBurst: z.int().positive().optional(),
    lasting: z.boolean().optional(),
  }),
]);

export type Request = z.output<typeof requestSchema>;

export interface Answer {
  /** Seconds since the Unix epoch. */
  nowS: number;
  /** Set where this answers no request, but tells a client that holds the clock that time has moved. */
  notice?: true;
  celsius?: number;
  error?: string;
}
