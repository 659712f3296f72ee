import { expect, test } from 'vitest';
import { serveScript } from '../../instruments/drivers/testing/scripted.js';
import { CAPTURE_PLANS } from './capture-plan.js';
import { Connection } from './connection.js';
import { Receiver } from './receiver.js';
import { benchOf } from './testing/files.js';

test('a record that comes twice is not a second burst', async () => {
  const trace = (peakDbm: number) => [peakDbm, ...Array(750).fill(-60)].join(',');
  const { resource } = await serveScript({
    '*IDN?': 'Siglent Technologies,SSA3032X,SSA3XLBD1R0001,1.2.9.1',
    'TRAC:DATA? 1': [trace(-3), trace(-3.01)],
  });
  const config = benchOf(`pathLoss: 40\ninstruments: { analyzer: "${resource}" }`);
  const analyzer = await Connection.open('analyzer', config.instruments.analyzer!, 'external');
  const sweep = await new Receiver(analyzer, 406.031e6).zeroSpan(CAPTURE_PLANS[1]);
  expect((await sweep.fetch()).levelsDbm[0]).toBe(37);
  expect((await sweep.fetch()).levelsDbm[0]).toBeCloseTo(36.99, 4);
  await expect(sweep.fetch()).rejects.toThrow(/last record again/);
  await analyzer.close();
});
