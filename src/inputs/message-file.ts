import { z } from 'zod';
import { fieldIds } from '../coding/catalogue.js';
import { choice, flag, text } from './schema-parts.js';
import { readSettings } from './settings.js';

const angles = z
  .strictObject({ latitude: text(), longitude: text() })
  .transform(({ latitude, longitude }) => `${latitude}; ${longitude}`);

/** Field values stay as they were written, so that an aircraft address such as 12E345 is no number. */
const messageFileSchema = z.strictObject({
  ...Object.fromEntries(fieldIds().map((id) => [id, text().optional()])),
  generation: choice(['1', '2']).optional(),
  protocol: text().optional(),
  standard: choice(['t001', 'gb14391', 'itu633', 't018']).optional(),
  selfTest: flag().optional(),
  cancellation: flag().optional(),
  position: z.union([text(), angles]).optional(),
});

/** The fields of one message to encode, by id. */
export function readMessageFile(path: string): Record<string, string | boolean | undefined> {
  return readSettings(path, 'message file', messageFileSchema);
}
