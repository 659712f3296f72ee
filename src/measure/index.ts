import type { Capture, IqCapture } from '../captures/capture.js';
import { measureAudio } from './audio/index.js';
import { measureFirstGeneration } from './first-generation/index.js';
import { measureMaxHold } from './max-hold.js';
import {
  DEFAULT_METHOD,
  type MeasureOptions,
  type MeasuredBurst,
  type MeasurementMethod,
} from './measurement.js';
import { measureSecondGeneration } from './second-generation/index.js';
import { measureZeroSpan } from './zero-span.js';

function measureIq(
  capture: IqCapture,
  options: MeasureOptions,
  method: MeasurementMethod,
): MeasuredBurst | null {
  if (options.generation === 2) return measureSecondGeneration(capture);
  const first = measureFirstGeneration(capture, method);
  // A spread-spectrum burst with a strong line in it can pass for a carrier without a message.
  return options.generation === 1 || first?.bits ? first : (measureSecondGeneration(capture) ?? first);
}

function listOf(burst: MeasuredBurst | null): MeasuredBurst[] {
  return burst === null ? [] : [burst];
}

/** The bursts in a capture: none, one, or for audio several. The same capture always gives the same values. */
export function measure(capture: Capture, options: MeasureOptions = {}): MeasuredBurst[] {
  const method = { ...DEFAULT_METHOD, ...options.method };
  switch (capture.kind) {
    case 'iq':
      return listOf(measureIq(capture, options, method));
    case 'audio':
      return measureAudio(capture);
    case 'envelope':
      return listOf(measureZeroSpan(capture, method));
    case 'spectrum':
      return listOf(measureMaxHold(capture));
  }
}
