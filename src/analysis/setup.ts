import type { ObservedBurst, Setup } from '../assess/observations.js';
import { trustInClock } from './clock.js';
import type { AnalyzeOptions } from './options.js';
import type { Source } from './source.js';

/** Says what is assumed of the receiver that recorded one beacon's bursts. */
export function setupOf(
  sources: Source[],
  bursts: ObservedBurst[],
  channelHz: number | null,
  options: AnalyzeOptions,
): Setup {
  const { referenceAccuracyPpm, pathLossDb } = options;
  const { untrustedClock, note } = trustInClock(
    sources.every(({ calibrated }) => calibrated),
    bursts,
    channelHz,
    options,
  );
  const devices = new Set(sources.flatMap(({ device }) => device ?? []));
  return {
    source: 'recording',
    simulated: sources.some(({ simulated }) => simulated),
    laboratory: { name: null, address: null, engineer: null },
    equipment: [...devices].map((model) => ({
      role: 'receiver',
      maker: '',
      model,
      serial: '',
      firmware: '',
      resource: sources.find(({ device }) => device === model)?.name ?? '',
      calibrationDue: null,
    })),
    pathLossDb: pathLossDb ?? null,
    shielded: false,
    uncertainty: {
      levelDb: null,
      pathLossDb: null,
      linearityDb: null,
      // A limit of error, evenly distributed.
      referenceAccuracy:
        referenceAccuracyPpm === undefined ? null : (1e-6 * referenceAccuracyPpm) / Math.sqrt(3),
      referenceStability: null,
      phaseRad: null,
    },
    untrustedClock,
    notes: [...describeSources(sources), note, ...describeIq(sources, options)],
  };
}

function describeIq(sources: Source[], { iqSense, fullScaleDbm, pathLossDb }: AnalyzeOptions): string[] {
  const iq = sources.filter(({ kind }) => kind === 'iq');
  if (iq.length === 0) return [];
  const sense = iq.every(({ calibrated }) => calibrated)
    ? 'The order of I and Q is believed, unless the modulation is inverted and only the mirrored frequency fits a channel.'
    : 'Inverted modulation is taken for swapped I and Q, and put right, unless only the frequency as recorded fits a channel.';
  const lossUnknown =
    iq.some(({ fromInstrument }) => fromInstrument) && fullScaleDbm === undefined && pathLossDb === undefined;
  return [
    iqSense === undefined
      ? sense
      : `I and Q are declared to be ${iqSense === 'normal' ? 'in order' : 'swapped'}.`,
    ...(lossUnknown
      ? [
          'No path loss is given: a level of 30 dBm or more is taken to include it, and a lower one is not judged.',
        ]
      : []),
  ];
}

/** One line for all the files that are alike. */
function describeSources(sources: Source[]): string[] {
  const names = new Map<string, string[]>();
  for (const { name, format, sampleRateHz, centerFrequencyHz, kind, notes } of sources) {
    const rate = sampleRateHz === null ? '' : `, ${Number((sampleRateHz / 1e3).toPrecision(9))} kS/s`;
    const centre =
      centerFrequencyHz === null ? 'at an unknown frequency' : `centred on ${centerFrequencyHz / 1e6} MHz`;
    const text = [`${format}${rate}${kind === 'iq' ? `, ${centre}` : ''}.`, ...notes].join(' ');
    names.set(text, [...(names.get(text) ?? []), name]);
  }
  return [...names].map(
    ([text, [first, ...more]]) => `${first}${more.length > 0 ? ` and ${more.length} more` : ''}: ${text}`,
  );
}
