import { existsSync } from 'node:fs';
import { dirname, parse, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../errors.js';
import { fold } from '../inputs/names.js';
import { PROCEDURE_KINDS, type ProcedureKind } from '../inputs/plan.js';
import { choice, count, parsed, quantity, text } from '../inputs/schema-parts.js';
import { readSettings } from '../inputs/settings.js';
import { LIMIT_UNITS, METHOD_LIMIT_IDS } from '../standards/index.js';
import { type Limit, STANDARD_IDS } from '../standards/result.js';
import { PLAN_NAMES, builtInPlan } from './built-in.js';
import { type Plan, type Step, TEMPERATURES, stepOf } from './plan.js';

/** The settings that each procedure reads; any other would be ignored in silence. */
const SETTINGS: Partial<Record<ProcedureKind, string[]>> = {
  electrical: ['temperature', 'bursts', 'soak', 'warmUp'],
  vswr: ['bursts', 'warmUp', 'duration'],
  'thermal-shock': ['soak', 'duration'],
  gradient: ['soak'],
  lifetime: ['soak', 'duration'],
  production: ['bursts'],
};

const label = parsed((written) => {
  if (/^[a-z0-9][a-z0-9-]{0,47}$/i.test(written)) return written.toLowerCase();
  throw new InputError('it names a folder, so use up to 48 Latin letters, digits and dashes.');
});

/** A bare number could be seconds, minutes or hours. */
const span = z
  .union([z.string(), z.number()])
  .refine((written) => /^0$|\D\s*$/.test(String(written)), 'give the unit, like "15 min" or "2 h".')
  .pipe(quantity('s', { min: 0, max: 3.6e7 }));

const stepSchema = z
  .strictObject({
    procedure: choice(PROCEDURE_KINDS).optional(),
    suite: text().optional().describe("A lab's own Playwright spec, instead of a procedure"),
    name: label.optional(),
    condition: label.optional().describe('What the results of a suite are listed under'),
    temperature: choice(TEMPERATURES).optional(),
    bursts: count(1, 100_000).optional(),
    soak: span.optional(),
    warmUp: span.optional(),
    duration: span.optional(),
  })
  .superRefine((step, context) => {
    if ((step.procedure === undefined) === (step.suite === undefined)) {
      context.addIssue({ code: 'custom', message: 'give either "procedure" or "suite".' });
    } else if (step.procedure) {
      const allowed = ['procedure', 'name', ...(SETTINGS[step.procedure] ?? [])];
      for (const key of Object.keys(step).filter((key) => !allowed.includes(key))) {
        context.addIssue({
          code: 'custom',
          path: [key],
          message: `${step.procedure} has no such setting. Delete it.`,
        });
      }
    }
  });

function limitsSchema(ids: readonly string[]): z.ZodType<Record<string, Limit | undefined>> {
  const limit = (unit: string): z.ZodType<Limit> =>
    z
      .strictObject({ min: quantity(unit).optional(), max: quantity(unit).optional() })
      .refine(({ min = -Infinity, max = Infinity }) => min < max, 'min must be lower than max.');
  return z.strictObject(Object.fromEntries(ids.map((id) => [id, limit(LIMIT_UNITS[id]).optional()])));
}

export const planFileSchema = z.strictObject({
  formatVersion: count(1, 1).optional(),
  name: text().optional(),
  extends: choice(PLAN_NAMES).optional().describe('The built-in plan to start from; default: electrical'),
  standard: choice(STANDARD_IDS).optional(),
  decisionRule: choice(['simple', 'guard-band']).optional(),
  evidence: choice(['selected', 'all']).optional(),
  method: z
    .strictObject({
      s1Delay: quantity('s', { min: 0, max: 0.15 }).optional(),
      s1Length: quantity('s', { min: 0.005, max: 0.158 }).optional(),
      s2FirstBit: count(1, 110).optional(),
      gateBits: count(1, 56).optional(),
      preBurstWindow: quantity('s', { min: 1e-4, max: 0.01 }).optional(),
      preBurstGuard: quantity('s', { min: 0, max: 0.01 }).optional(),
    })
    .optional(),
  limits: limitsSchema(Object.keys(LIMIT_UNITS)).optional().describe("Limits tighter than the standard's"),
  methodLimits: limitsSchema(METHOD_LIMIT_IDS)
    .optional()
    .describe("Replace the limits that are this bench's method"),
  steps: z.array(stepSchema).min(1, 'list at least one step.').max(200).optional(),
});

function toStep(entry: z.infer<typeof stepSchema>, planPath: string): Step {
  const settings = {
    bursts: entry.bursts,
    soakS: entry.soak,
    warmUpS: entry.warmUp,
    durationS: entry.duration,
  };
  if (entry.procedure) {
    const step = stepOf(entry.procedure, entry.temperature);
    return { ...step, name: entry.name ?? step.name, ...settings };
  }
  const suite = resolve(dirname(planPath), entry.suite ?? '');
  if (!existsSync(suite))
    throw new InputError(`${planPath}: the suite ${suite} does not exist. Check the path.`);
  const name =
    entry.name ??
    parse(suite)
      .base.split('.')[0]
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, '-');
  return {
    name,
    kind: 'custom',
    condition: entry.condition ?? name,
    suite,
    temperature: entry.temperature,
    ...settings,
  };
}

/** A built-in plan by its name, or a plan file. */
export function readPlan(nameOrPath: string): Plan {
  const builtIn = PLAN_NAMES.find((name) => fold(name) === fold(nameOrPath) && !/[./\\]/.test(nameOrPath));
  if (builtIn) return builtInPlan(builtIn);
  if (!existsSync(nameOrPath)) {
    throw new InputError(
      `There is no plan "${nameOrPath}". Name a plan file, or one of: ${PLAN_NAMES.join(', ')}.`,
    );
  }
  const file = readSettings(nameOrPath, 'plan file', planFileSchema);
  const base = builtInPlan(file.extends ?? 'electrical');
  const steps = file.steps?.map((entry) => toStep(entry, nameOrPath)) ?? base.steps;
  for (const key of ['name', 'condition'] as const) {
    const twin = steps.find((step, index) => steps.findIndex((other) => other[key] === step[key]) !== index);
    if (twin)
      throw new InputError(
        `${nameOrPath}: two steps have the ${key} "${twin[key]}". Keep one, or give a suite its own.`,
      );
  }
  const method = {
    s1DelayS: file.method?.s1Delay ?? base.method.s1DelayS,
    s1LengthS: file.method?.s1Length ?? base.method.s1LengthS,
    s2FirstBit: file.method?.s2FirstBit ?? base.method.s2FirstBit,
    gateBits: file.method?.gateBits ?? base.method.gateBits,
    preBurstWindowS: file.method?.preBurstWindow ?? base.method.preBurstWindowS,
    preBurstGuardS: file.method?.preBurstGuard ?? base.method.preBurstGuardS,
  };
  // The shortest carrier and the shortest message that C/S T.001 2.2.3 and 2.2.4 allow.
  if (method.s1DelayS + method.s1LengthS > 0.1584 || method.s2FirstBit - 1 + 2 * method.gateBits > 112) {
    throw new InputError(
      `${nameOrPath}: method: gate S1 must end within 158.4 ms, and gate S3 by bit 112. Move or shorten them.`,
    );
  }
  return {
    name: file.name ?? parse(nameOrPath).name,
    standard: file.standard ?? null,
    typeApproval: base.typeApproval,
    evidence: file.evidence ?? base.evidence,
    decisionRule: file.decisionRule ?? base.decisionRule,
    method,
    limits: (file.limits ?? {}) as Record<string, Limit>,
    methodLimits: (file.methodLimits ?? {}) as Record<string, Limit>,
    steps,
  };
}
