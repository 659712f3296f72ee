import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bench406, ROOT, scratch } from '../support/cli.js';

it('writes a blank checklist, and never over one that exists', async () => {
  const out = join(scratch(), 'checklist.csv');
  const args = [
    'checklist',
    '--beacon',
    join(ROOT, 'fixtures/examples/beacon.yaml'),
    '--standard',
    'gb14391',
    '--out',
    out,
  ];
  const first = await bench406([...args, '--json']);
  expect(first.json().items).toContainEqual({
    id: 'gb14391-7.2.4-drop',
    clause: 'GB 14391 7.2.4',
    title: expect.any(String),
    unit: 'm',
    limit: { min: 20 },
    notApplicableIf: null,
  });
  expect(readFileSync(out, 'utf8')).toMatch(/^gb14391-7\.2\.4-drop,.*Height: at least 20 m/m);
  expect(await bench406(args)).toMatchObject({ status: 2, stderr: expect.stringContaining('exists') });
});
