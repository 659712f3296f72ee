import { stringify } from 'yaml';

/** The simulator draws its errors evenly within ± `halfWidth`; this is their expanded uncertainty (k = 2). */
function evenly(halfWidth: number, unit: string): string {
  return `${Number(((2 * halfWidth) / Math.sqrt(3)).toPrecision(2))} ${unit}`;
}

const SETTINGS: Record<string, object> = {
  analyzer: {
    maxInput: '30 dBm',
    uncertainty: {
      level: evenly(0.2, 'dB'),
      linearity: '0.01 dB',
      phase: '0.001 rad',
      latency: evenly(2.5, 'ms'),
    },
  },
  counter: { maxInput: '19 dBm', uncertainty: { frequency: '0.1 Hz', latency: evenly(2.5, 'ms') } },
  powerSensor: { maxInput: '23 dBm', uncertainty: { level: evenly(0.05, 'dB') } },
  supply: { channel: 2 },
  chamber: {},
};

/** The bench file of a running simulator. Its figures are the simulator's own, not those of any real model. */
export function simulatedBenchFile(resources: Record<string, string | undefined>): string {
  const instruments = Object.entries(SETTINGS).flatMap(([role, settings]) =>
    resources[role] ? [[role, { resource: resources[role], ...settings }] as const] : [],
  );
  return stringify({
    laboratory: { name: 'Simulated bench' },
    shielded: true,
    pathLoss: { value: '40 dB', uncertainty: evenly(0.05, 'dB') },
    reference: {
      source: 'external',
      name: 'Simulated house reference',
      accuracy: evenly(1, 'ppb'),
      stability: '0.02 ppb',
    },
    instruments: Object.fromEntries(instruments),
    simulator: resources.control,
  });
}
