import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, scratch } from '../../tests/support/cli.js';
import { readPlan } from './plan-file.js';

function planOf(text) {
  const path = join(scratch(), 'plan.yaml');
  writeFileSync(path, text);
  return readPlan(path);
}

it('reads the example', () => {
  expect(readPlan(join(ROOT, 'fixtures/examples/plan.yaml'))).toMatchObject({
    typeApproval: false,
    decisionRule: 'guard-band',
    limits: { power: { min: 36, max: 38.5 } },
    steps: [{ name: 'self-test' }, { name: 'electrical-ambient', soakS: 600 }, { condition: 'minimum' }],
  });
});

it('keeps the steps of the plan that it extends, and reads limits and gates in any unit', () => {
  const plan = planOf(
    'extends: type-approval\nlimits: {PowerRiseTime: {max: 3 ms}}\nmethod: {s1Delay: 20 ms}',
  );
  expect(plan.steps).toEqual(readPlan('type-approval').steps);
  expect(plan).toMatchObject({
    typeApproval: true,
    limits: { powerRiseTime: { max: 0.003 } },
    method: { s1DelayS: 0.02, s1LengthS: 0.1 },
  });
});

it.each([
  ['limits: {powr: {min: 36}}', /Did you mean power\?/],
  ['limits: {power: {min: 38, max: 36}}', /min must be lower/],
  ['methodLimits: {power: {min: 30}}', /unknown key/],
  ['steps: [{procedure: lifetime, duration: 24}]', /steps.1.duration: give the unit/],
  ['steps: [{procedure: self-test, soak: 1 h}]', /self-test has no such setting/],
  ['steps: [{procedure: vswr}, {procedure: vswr}]', /two steps have the name "vswr"/],
  ['steps: [{suite: none.spec.ts}]', /does not exist/],
  ['steps: [{procedure: vswr, name: ../x}]', /names a folder/],
  ['method: {s1Delay: 80 ms}', /gate S1 must end within/],
])('refuses %s', (text, message) => expect(() => planOf(text)).toThrow(message));

it('lists the built-in plans for a name that it does not know', () => {
  expect(() => readPlan('electric')).toThrow(/electrical, type-approval, production/);
});
