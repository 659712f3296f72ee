import type { AudioCapture } from '../../captures/capture.js';
import { RunningSum } from '../../dsp/running-sum.js';
import { syncErrors } from '../framing.js';
import type { MeasuredBurst } from '../measurement.js';
import { CUT_AT_END, Readings, instantAt } from '../readings.js';
import { findSync } from './find-sync.js';
import { type AudioMessage, readMessage } from './read-message.js';

const MESSAGE_ONLY = 'Receiver audio shows the message only: record I/Q to measure the signal.';
const DOUBT =
  'Noise or distortion in the audio may have changed a bit: take it from the discriminator output.';
/** Audio does not show the power rise, so the start is put this long before the first bit. */
const CARRIER_S = { value: 0.16, noise: 0.001 };

/** An open eye counts most; a reading that is shifted by a bit has one as well, but a worse sync. */
function merit({ opening, bits }: AudioMessage): number {
  return opening / (1 + (bits === null ? 0 : syncErrors(bits)));
}

/** Of the readings that overlap, the one that starts at the sync and reads best. */
function bestReadings(readings: AudioMessage[]): AudioMessage[] {
  const kept: AudioMessage[] = [];
  for (const reading of readings) {
    const last = kept.at(-1);
    if (!last || reading.fromS > last.toS) kept.push(reading);
    // Further in, it is data that happens to look like a sync.
    else if (reading.fromS < last.fromS + 0.02 && merit(reading) > merit(last))
      kept[kept.length - 1] = reading;
  }
  return kept;
}

/** Every message in the output of an FM receiver. */
export function measureAudio(capture: AudioCapture): MeasuredBurst[] {
  const audio = RunningSum.of(capture.samples, capture.sampleRateHz);
  const messages = bestReadings(findSync(audio).flatMap((match) => readMessage(audio, match) ?? []));
  return messages.map(({ fromS, bits, selfTest, doubtful }) => ({
    generation: 1,
    start: instantAt(capture.start, { value: fromS - CARRIER_S.value, noise: CARRIER_S.noise }),
    bits,
    bitsDoubt: bits === null ? CUT_AT_END : doubtful ? DOUBT : null,
    selfTest,
    ...new Readings().finish(MESSAGE_ONLY),
    snrDb: null,
    traces: () => ({}),
  }));
}
