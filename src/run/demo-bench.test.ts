import { expect, it } from 'vitest';
import { untestedFaults } from './demo-bench.js';

it('names the faults for which a passing record has no result', () => {
  const faults = ['lifetime', 'power@minimum', 'power@ambient', 'power:inside', 'analyzer:reboot@5'];
  const record = { verdict: 'pass', results: [{ id: 'power', condition: 'ambient' }] };
  expect(untestedFaults({ faults }, record)).toEqual(['lifetime', 'power@minimum']);
});
