// The library. Whatever is exported here must keep working in every later release.

export { Bench406Error, BenchError, InputError } from './errors.js';

export { decode, encode, parsePosition, registrationChecksum } from './coding/index.js';
export type {
  DecodeOptions,
  Encoded,
  EncodeRequest,
  Field,
  Finding,
  Message,
  Position,
} from './coding/index.js';

export { measure } from './measure/index.js';
export type { AudioCapture, Capture, Instant, IqCapture } from './captures/capture.js';
export type { BurstMeasurement, BurstTraces, MeasuredBurst, MeasureOptions } from './measure/measurement.js';

export { judge } from './analysis/judge-bursts.js';
export { type Analysis, analyzeFiles } from './analysis/analyze.js';
export type { AnalyzeOptions } from './analysis/options.js';
export { readBeaconFile } from './inputs/beacon-file.js';
export type { Beacon } from './inputs/beacon.js';
export type { RecordedBurst, RunRecord } from './record/record.js';
export type { Limit, Result, ResultVerdict, StandardId, Verdict } from './standards/result.js';

export { type ReportOptions, burstsCsv, junitXml, resultsCsv, writeReport } from '../reports/index.js';
export { type Verification, verifyRun } from './record/verify.js';

export {
  LinkLostError,
  NoReadingError,
  ProtocolError,
  TimeoutError,
  drainErrors,
  isReading,
  openResource,
  parseNumber,
  parseNumbers,
} from '../instruments/visa/index.js';
export type { OpenOptions, Resource } from '../instruments/visa/index.js';
export type { Driver, DriverContext, Identity } from '../instruments/drivers/driver.js';
