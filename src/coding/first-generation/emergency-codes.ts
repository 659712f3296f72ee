/** The non-protected field of a short message, bits 107 to 112: C/S T.001 A2.9. */
import { choice, DATA, flag, selector, spare } from '../codecs.js';
import { error, fork, row, rule, type Table } from '../table.js';

/** Table A4, which GB 14391 Annex B and Rec. 633-1 Table XVI repeat. */
const NATURE_OF_DISTRESS = choice(
  ['0000', 'unspecified', 'Unspecified distress'],
  ['0001', 'fire', 'Fire or explosion'],
  ['0010', 'flooding', 'Flooding'],
  ['0011', 'collision', 'Collision'],
  ['0100', 'grounding', 'Grounding'],
  ['0101', 'listing', 'Listing, in danger of capsizing'],
  ['0110', 'sinking', 'Sinking'],
  ['0111', 'adrift', 'Disabled and adrift'],
  ['1000', 'abandoning', 'Abandoning ship'],
);

const ACTIVATION = choice(['0', 'manual', 'Manual only'], ['1', 'automatic', 'Automatic and manual']);

function nonProtectedField(emergencyCode: Table, activation: 'manual' | 'automatic' = 'manual'): Table {
  const label = 'Emergency code flag';
  return [
    row('activation', 108, 108, 'Activation', ACTIVATION, activation),
    fork(
      [
        selector('emergencyFlag', 107, label, ['0', false, 'No emergency code', 'no']),
        row('nationalCode', 109, 112, 'National use', DATA, 0),
      ],
      [selector('emergencyFlag', 107, label, ['1', true, 'Emergency code entered', 'yes']), ...emergencyCode],
    ),
  ];
}

const MARITIME_CODE = [
  row('emergencyCode', 109, 112, 'Nature of distress', NATURE_OF_DISTRESS, 'unspecified'),
];

export const MARITIME = nonProtectedField(MARITIME_CODE);

export const FLOAT_FREE: Table = [
  ...nonProtectedField(MARITIME_CODE, 'automatic'),
  rule(
    108,
    108,
    (bit) => bit === '0',
    error('floatFreeActivation', 'A float-free beacon must be coded for automatic activation.'),
  ),
];

/** Table A5. */
export const NON_MARITIME = nonProtectedField([
  row('fire', 109, 109, 'Fire', flag(), false),
  row('medicalHelp', 110, 110, 'Medical help required', flag(), false),
  row('disabled', 111, 111, 'Disabled', flag(), false),
  spare(112, 112),
]);

/** A test protocol stands in for maritime and other beacons alike, so either table may be meant. */
export const TEST = nonProtectedField([row('emergencyCode', 109, 112, 'Emergency code', DATA, 0)]);
