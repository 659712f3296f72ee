import { BenchError } from '../../src/errors.js';

/** A fault of the link to an instrument. The next call on the resource connects afresh. */
export abstract class VisaError extends BenchError {}

/** The instrument did not answer in time. */
export class TimeoutError extends VisaError {
  override readonly name = 'TimeoutError';
}

/** The link could not be opened, or broke. The instrument may have restarted and lost its settings. */
export class LinkLostError extends VisaError {
  override readonly name = 'LinkLostError';
}

/** What came back breaks the protocol, or is not the kind of reply that was asked for. */
export class ProtocolError extends VisaError {
  override readonly name = 'ProtocolError';
}

/** The instrument sent its code for overload or for "no result" in place of a number. */
export class NoReadingError extends BenchError {
  override readonly name = 'NoReadingError';
}

/** An instrument's or a user's text, shortened and escaped for a message. */
export function quote(text: string): string {
  const quoted = JSON.stringify(text.length > 100 ? `${text.slice(0, 100)}…` : text);
  return quoted.replace(/[\u007f-\u009f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
}
