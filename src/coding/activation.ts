import { choice } from './codecs.js';

/** How a beacon was activated: C/S T.001 A3.3.8.3, C/S T.018 Table 3.3. */
export const MEANS_OF_ACTIVATION = choice(
  ['00', 'manual', 'Manual, by the user'],
  ['01', 'automatic', 'Automatic, by the beacon'],
  ['10', 'external', 'Automatic, by external means'],
);
