import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { burstsCsv, resultsCsv } from './csv.js';
import { burst, measured, record, unmeasured } from './testing/records.js';

function rowsOf(csv: string): Record<string, string>[] {
  return parse(csv, { bom: true, columns: true });
}

it('keeps numbers as numbers, with their sign and all digits', () => {
  const results = [measured('phaseNegative', -1.123456789, { min: -1.2, max: -1 }, 0.002)];
  expect(rowsOf(resultsCsv(record({ results })))).toMatchObject([
    {
      id: 'phaseNegative',
      verdict: 'pass',
      value: '-1.123456789',
      min: '-1.2',
      uncertainty: '0.004',
      burst: '1',
    },
  ]);
});

it.each(['=1+1', '+1', '-1+1', '@SUM(A1)', '  =1+1', '\t1', '＝1+1'])(
  'keeps %j from being a formula',
  (text) => {
    expect(rowsOf(resultsCsv(record({ results: [unmeasured('power', text)] })))[0].reason).toBe(`'${text}`);
  },
);

it('keeps a formula from starting a cell where the semicolon is the delimiter', () => {
  const csv = resultsCsv(record({ results: [unmeasured('power', 'late;=1+1')] }));
  expect(csv).toContain("late;'=1+1");
});

it('carries quotes, commas, line ends and any script', () => {
  const text = 'Маяк, "示位标"\nsecond line';
  expect(rowsOf(resultsCsv(record({ results: [unmeasured('power', text)] })))[0].reason).toBe(text);
});

it('lists every burst, numbered from 1, and leaves what was not measured empty', () => {
  const bursts = Array.from({ length: 2001 }, (_, index) => burst(index, { values: { power: index } }));
  const rows = rowsOf(burstsCsv(record({ bursts, simulated: true })));
  expect(rows).toHaveLength(2001);
  expect(rows[2000]).toMatchObject({ burst: '2001', power: '2000', evm: '', simulated: 'true' });
});

it('has a header even without rows', () => {
  expect(burstsCsv(record({ bursts: [] }))).toMatch(/^\uFEFFburst,step,.*\r\n$/);
});
