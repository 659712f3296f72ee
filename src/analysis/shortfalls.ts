import { BAND_HZ } from '../captures/band.js';
import { InputError } from '../errors.js';
import type { Source } from './source.js';

const SHORTEST_BURST_S = 0.44;

export function holdsBursts({ bursts }: Source): boolean {
  return bursts.some((burst) => burst !== null);
}

/** Why a source holds no burst, and the mend. */
function whyNoBurst(source: Source): string {
  const { name, kind, cutOff, durationS, sampleRateHz, centerFrequencyHz, format } = source;
  const isRaw = format.startsWith('raw');
  if (cutOff !== null) {
    const mend = isRaw ? 'Check --format, or copy it again' : 'Copy or record it again';
    return `${name} is cut off (${cutOff}), and no burst is in what is left. ${mend}.`;
  }
  if (kind === 'trace') {
    return `${name} shows no first-generation carrier. Hold the trace over several bursts; for the second generation, record I/Q.`;
  }
  if (sampleRateHz === null)
    return `No burst is in ${name}. Export it again once the beacon has transmitted.`;
  const found = `No burst was found in ${name}`;
  if (
    kind === 'iq' &&
    centerFrequencyHz !== null &&
    Math.abs(centerFrequencyHz - BAND_HZ.center) > sampleRateHz / 2 + 50e3
  ) {
    return `${found}, which is centred on ${centerFrequencyHz / 1e6} MHz and misses the beacon band. Record at 406.05 MHz.`;
  }
  if (durationS < SHORTEST_BURST_S) {
    return `${found}: it lasts ${Number(durationS.toPrecision(2))} s, less than a burst, and may be cut off. Record at least one whole burst.`;
  }
  const [longHz] = source.longSignalsHz;
  if (longHz !== undefined) return `${found}. ${describeLongSignal(source, longHz)}`;
  const check = isRaw
    ? 'Check --format and --sample-rate, and that the beacon transmitted'
    : kind === 'audio'
      ? "Check that it is an FM receiver's output, and that the beacon transmitted"
      : "Check the receiver's frequency and gain, and that the beacon transmitted";
  return `${found} (${durationS.toFixed(1)} s of ${format}). ${check}: it does so about every 50 s.`;
}

function describeLongSignal({ centerFrequencyHz }: Source, offsetHz: number): string {
  const where =
    centerFrequencyHz === null
      ? `${(offsetHz / 1e3).toFixed(0)} kHz from the centre`
      : `at ${((centerFrequencyHz + offsetHz) / 1e6).toFixed(3)} MHz`;
  return `A signal ${where} stays on for seconds without a message, and is not judged. Check that it is not the beacon's.`;
}

export function noBurstError(sources: Source[]): InputError {
  const others = sources.length > 1 ? ` The other ${sources.length - 1} recordings hold none either.` : '';
  return new InputError(whyNoBurst(sources[0]) + others);
}

/** What the user should know is missing from the record. */
export function warningsAbout(source: Source): string[] {
  if (!holdsBursts(source)) return [whyNoBurst(source)];
  const { name, cutOff, longSignalsHz } = source;
  return [
    ...(cutOff === null
      ? []
      : [`${name} is cut off: ${cutOff}. The bursts that it still holds are analysed.`]),
    ...longSignalsHz.slice(0, 3).map((offsetHz) => `${name}: ${describeLongSignal(source, offsetHz)}`),
  ];
}
