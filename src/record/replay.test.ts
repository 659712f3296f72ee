import { expect, it } from 'vitest';
import { replay } from './replay.js';

const header = {
  startS: 0,
  typeApproval: false,
  beacon: { channelHz: 406_031_000, antenna: { vswr: null, polarisation: null } },
  steps: ['a', 'b'].map((name) => ({ name, kind: 'electrical', condition: name })),
};

function start({ serial = '1', levelDb = 0.1, simulated = false, answers = [], vswr = null } = {}) {
  const equipment = [{ role: 'analyzer', model: 'N9020B', serial }];
  return {
    type: 'start',
    timeS: 0,
    setup: { simulated, equipment, pathLossDb: 40, uncertainty: { levelDb }, notes: [] },
    paperwork: { antenna: null, oscillator: null, answers },
    antenna: { vswr, polarisation: null },
  };
}

const begin = (attempt) => ({
  type: 'begin',
  timeS: attempt,
  step: 'a',
  kind: 'electrical',
  condition: 'a',
  attempt,
});
const observed = (...entries) => replay(header, entries).observations[0];

it('takes an attempt without an end for interrupted, and lists the steps that never began', () => {
  const { procedures } = observed(start(), begin(1), start(), begin(2), {
    type: 'end',
    timeS: 3,
    status: 'complete',
    reason: null,
  });
  expect(procedures.map(({ step, status }) => `${step} ${status}`)).toEqual([
    'a interrupted',
    'a complete',
    'b not-run',
  ]);
});

it('keeps all equipment, the larger or unknown uncertainty, and the simulated mark of any sitting', () => {
  const { setup } = observed(start({ levelDb: 0.3, simulated: true }), start({ serial: '2' }));
  expect(setup).toMatchObject({
    simulated: true,
    equipment: [{ serial: '1' }, { serial: '2' }],
    uncertainty: { levelDb: 0.3 },
  });
  expect(observed(start({ levelDb: null }), start()).setup.uncertainty.levelDb).toBeNull();
});

it('takes antenna data that comes late, and says which answer a new one replaced', () => {
  const answer = { id: 'drop', answer: 'fail', value: null, operator: 'QA', time: '2026-03-02T09:00:00Z' };
  const run = observed(
    start(),
    { type: 'answer', answer },
    start({ vswr: 1.3, answers: [{ ...answer, answer: 'pass' }] }),
  );
  expect(run.beacon.antenna.vswr).toBe(1.3);
  expect(run.paperwork.answers).toMatchObject([{ answer: 'pass' }]);
  expect(run.setup.notes).toEqual([expect.stringMatching(/drop was first answered "fail" by QA/)]);
});
