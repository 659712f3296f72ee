import { availableParallelism } from 'node:os';
import type { ObservedBurst } from '../assess/observations.js';
import type { Capture } from '../captures/capture.js';
import { openRecordings } from '../captures/open.js';
import { bytesPerInstant, type Recording, type SampleStream } from '../captures/recording.js';
import type { BurstMeasurement } from '../measure/measurement.js';
import { findInAudio } from './audio.js';
import { cutBurst } from './cut.js';
import { Examiner, type Outcome } from './examiner.js';
import { burstOfReading, burstOfTrace } from './exports.js';
import { findBursts } from './finder.js';
import { type AnalyzeOptions, ASSUMED_CLOCK_ERROR_PPM, declaredChannelHz } from './options.js';
import { observedBurst, type Source, sourceOf } from './source.js';

/** Fewer captures are measured sooner than a thread starts. */
const CAPTURES_WORTH_THREADS = 32;

/** Finds and measures the bursts of each file in turn. `store` keeps a capture and returns where. */
export async function survey(
  paths: string[],
  options: AnalyzeOptions,
  store?: (capture: Capture) => string,
): Promise<Source[]> {
  const surveyor = new Surveyor(paths.length, options, store);
  try {
    for (const path of paths) await surveyor.surveyFile(path);
    await surveyor.examiner.finish();
    return surveyor.sources;
  } finally {
    surveyor.examiner.close();
  }
}

class Surveyor {
  readonly sources: Source[] = [];
  readonly examiner: Examiner;
  private filesDone = 0;
  private burstsFound = 0;

  constructor(
    private readonly files: number,
    private readonly options: AnalyzeOptions,
    private readonly store?: (capture: Capture) => string,
  ) {
    this.examiner = new Examiner(store !== undefined);
  }

  async surveyFile(path: string): Promise<void> {
    const file = await openRecordings(path, this.options);
    try {
      const parts = file.recordings.flatMap((recording) => recording.parts);
      const streams = parts.filter((part) => 'bytes' in part);
      const captures = streams.filter(({ kind }) => kind === 'iq').length * this.files;
      if (captures >= CAPTURES_WORTH_THREADS) {
        this.examiner.useThreads(this.options.threads ?? Math.min(4, availableParallelism()));
      }
      // Within one stream, times are as good as the sample clock, however rough its date.
      if (this.files === 1 && streams.length === 1 && streams[0].start) {
        streams[0].start = { ...streams[0].start, uncertaintyS: 0 };
      }
      const progress = this.progressOf(file.name, streams);
      for (const recording of file.recordings) {
        const source = sourceOf(file.name, recording);
        this.sources.push(source);
        for (const part of recording.parts) await this.surveyPart(part, source, progress);
      }
      this.filesDone++;
    } finally {
      file.close();
    }
  }

  private async surveyPart(
    part: Recording['parts'][number],
    source: Source,
    progress: Progress,
  ): Promise<void> {
    if (part.kind === 'counter') {
      source.bursts.push(this.observed(source, { burst: burstOfReading(part), capture: null }));
    } else if (part.kind === 'trace') {
      const burst = burstOfTrace(part);
      source.bursts.push(burst && this.observed(source, { burst, capture: part.capture }));
    } else {
      const beforeS = source.durationS;
      const onProgress = (sample: number): void => {
        source.durationS = beforeS + sample / part.sampleRateHz;
        progress(part, sample);
      };
      if (part.kind === 'iq') await this.surveyIq(part, source, onProgress);
      else this.surveyAudio(part, source, onProgress);
      if (part.bytes.size !== null) onProgress(part.bytes.size / bytesPerInstant(part));
    }
  }

  /** A squelch may have hidden a burst, so audio does not count as having watched. */
  private surveyAudio(stream: SampleStream, source: Source, onProgress: (sample: number) => void): void {
    for (const found of findInAudio(stream, onProgress)) source.bursts.push(this.observed(source, found));
  }

  private async surveyIq(
    stream: SampleStream,
    source: Source,
    onProgress: (sample: number) => void,
  ): Promise<void> {
    const { options } = this;
    const atInput = source.fromInstrument && options.fullScaleDbm === undefined;
    const lossDb = atInput ? (options.pathLossDb ?? 0) : 0;
    const atPort = {
      ...stream,
      fullScaleDbm: stream.fullScaleDbm === null ? null : stream.fullScaleDbm + lossDb,
    };
    const settings = {
      iqSense: options.iqSense,
      channelHz: declaredChannelHz(options),
      clockError: 1e-6 * (options.referenceAccuracyPpm ?? (source.calibrated ? 0 : ASSUMED_CLOCK_ERROR_PPM)),
      calibrated: source.calibrated,
      lossUnknown: atInput && options.pathLossDb === undefined,
    };
    for (const sighting of findBursts(stream, onProgress)) {
      const cut = cutBurst(atPort, sighting, (values) => this.examiner.allocate(values));
      if (sighting.offsetHz === null) onProgress(cut.capture.samples.length / 2);
      if (cut.capture.samples.length === 0) continue;
      const index = source.bursts.push(null) - 1;
      await this.examiner.submit({ ...cut, ...settings, crowded: sighting.crowded }, (found) => {
        if (sighting.overlong && !found?.burst.bits) source.longSignalsHz.push(sighting.offsetHz ?? 0);
        else if (found) source.bursts[index] = this.observed(source, found, watchStartS(stream, found.burst));
      });
    }
  }

  private observed(
    source: Source,
    { burst, capture }: Outcome,
    watchedSinceS: number | null = null,
  ): ObservedBurst {
    this.burstsFound++;
    const evidence = this.store ? capture && this.store(capture) : source.name;
    return observedBurst(burst, evidence, watchedSinceS);
  }

  private progressOf(file: string, streams: SampleStream[]): Progress {
    const searched = new Map<SampleStream, number>();
    const totalBytes = streams.reduce((sum, { bytes }) => sum + (bytes.size ?? NaN), 0);
    const earlierS = this.sources.reduce((sum, { durationS }) => sum + durationS, 0);
    const done = { bytes: 0, seconds: 0 };
    return (stream, sample) => {
      const more = sample - (searched.get(stream) ?? 0);
      searched.set(stream, sample);
      done.bytes += more * bytesPerInstant(stream);
      done.seconds += more / stream.sampleRateHz;
      const fraction = (this.filesDone + Math.min(1, done.bytes / totalBytes)) / this.files;
      const searchedS = earlierS + done.seconds;
      this.options.onProgress?.({
        file,
        fraction: Number.isNaN(fraction) ? null : fraction,
        searchedS,
        bursts: this.burstsFound,
      });
    };
  }
}

type Progress = (stream: SampleStream, sample: number) => void;

/** Under the noise a burst can be missed, which must not look like one that the beacon skipped. */
function watchStartS({ start }: SampleStream, { snrDb }: BurstMeasurement): number | null {
  return start && snrDb !== null && snrDb > 0 ? start.timeS : null;
}
