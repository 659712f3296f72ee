import { expect, it } from 'vitest';
import { registrationChecksum } from '../src/coding/index.js';
import { writeCertificate } from './index.js';
import { printed } from './testing/printed.js';
import { measured, MESSAGE, ODD_TEXT, oddRecord, record } from './testing/records.js';

it('gives the unit, its 15 Hex ID and the registration checksum on one page', async () => {
  const { text, pages } = await printed(() =>
    writeCertificate(record(), { serial: 'SN-7', lot: 'L-2', attempt: 2 }),
  );
  expect(pages).toBe(1);
  for (const part of [
    'Production test certificate',
    'SN-7',
    'L-2',
    'attempt 2',
    MESSAGE.hexId,
    registrationChecksum(MESSAGE.hexId),
  ]) {
    expect(text).toContain(part);
  }
});

it('certifies no unit that failed, and keeps its failure on the page among any number of results', async () => {
  const passes = Array.from({ length: 80 }, () => measured('bitRate', 400, { min: 396 }, 0.01));
  const results = [...passes, measured('power', 34, { min: 35 }, 0.1)];
  const { text, pages } = await printed(() =>
    writeCertificate(record({ verdict: 'fail', results }), { serial: 'SN-7' }),
  );
  expect(pages).toBe(1);
  expect(text).not.toContain('certificate');
  expect(text).not.toContain('Registration checksum');
  expect(text).toContain('−1.00 dB');
  expect(text).toContain('Not listed for want of room');
});

it('stays on one page whatever the texts', async () => {
  const details = { serial: ODD_TEXT, lot: ODD_TEXT, station: ODD_TEXT, operator: ODD_TEXT };
  expect((await printed(() => writeCertificate(oddRecord(), details))).pages).toBe(1);
});
