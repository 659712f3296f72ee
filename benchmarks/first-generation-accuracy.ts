// Errors of the first-generation analysis on beacons with known values, and how often its stated noise covers them.
import { measure } from '../src/measure/index.js';
import type { BurstQuantity } from '../src/measure/measurement.js';
import { ACCURACY, randomBeacon, transmit } from '../src/measure/testing/beacon.js';
import { slowMargin } from '../src/measure/testing/slow-mask.js';

const BEACONS = 100;
/** The plain way to find the mask's margin is slow. */
const WITH_MASK = 20;
const SIGNAL_TO_NOISE_DB = [55, 30, 15, 0];

const errors = new Map<string, { error: number; noise: number }[]>();
const messages = SIGNAL_TO_NOISE_DB.map(() => 0);
for (let seed = 1; seed <= BEACONS; seed++) {
  const beacon = { ...randomBeacon(seed), leakageDbc: -45 };
  const { capture: pure, truth, bits, beacon: whole } = transmit({ ...beacon, snrDb: Infinity });
  if (seed <= WITH_MASK) truth.spuriousMargin = slowMargin(pure, truth.frequency!, whole.amplitude);
  SIGNAL_TO_NOISE_DB.forEach((snrDb, column) => {
    const [burst] = measure(transmit({ ...beacon, snrDb }).capture);
    if (burst.bits === bits) messages[column]++;
    for (const [id, value] of Object.entries(truth) as [BurstQuantity, number][]) {
      if (id in burst.unmeasured || id in burst.bounds) continue;
      const entry = { error: Math.abs(burst.values[id]! - value), noise: burst.noise[id]! };
      errors.set(`${id} ${snrDb}`, [...(errors.get(`${id} ${snrDb}`) ?? []), entry]);
    }
  });
}

function row(cells: (string | number)[]): void {
  console.log(cells.map((cell, i) => String(cell).padEnd(i === 0 ? 20 : 14)).join(''));
}

console.log(
  `First-generation accuracy on ${BEACONS} beacons: the worst error at 55 dB, then by signal to noise`,
);
console.log('the share of values within twice their stated noise (target: about 95 %), with their number');
row(['', 'target', 'worst', ...SIGNAL_TO_NOISE_DB.map((snrDb) => `${snrDb} dB`)]);
for (const [id, target] of Object.entries(ACCURACY)) {
  const columns = SIGNAL_TO_NOISE_DB.map((snrDb) => errors.get(`${id} ${snrDb}`) ?? []);
  const shares = columns.map((column) => {
    const within = column.filter(({ error, noise }) => error <= 2 * noise).length;
    return column.length === 0 ? '-' : `${((100 * within) / column.length).toFixed(0)} % (${column.length})`;
  });
  row([id, target, Math.max(...columns[0].map(({ error }) => error)).toPrecision(2), ...shares]);
}
row(['messages read', '', '', ...messages]);
