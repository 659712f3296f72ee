/** The location protocol of distress-tracking ELTs: C/S T.001 A3.3.8. */
import { MEANS_OF_ACTIVATION } from '../activation.js';
import { bitRange, isUniform } from '../bits.js';
import { bands, fixed, orNone, selector, unassigned, undefinedBits, type Option } from '../codecs.js';
import { FRAME_SYNC_NORMAL } from '../sync.js';
import { error, fork, key, rotation, row, rule, warning, type Row, type Rule, type Table } from '../table.js';
import { AIRCRAFT_ADDRESS, OPERATOR_DESIGNATOR } from '../text-codecs.js';
import { BCH_2_ROW, protocol, serialNumber, t001, tac } from './common.js';
import { ALWAYS_LONG, COARSE_POSITION, POSITION_OFFSET } from './half-degree.js';

const BY_OPERATOR: Option = ['01', 'operator', 'Aircraft operator and serial number'];
const BY_CERTIFICATE: Option = ['10', 'tac', 'Certificate and serial number'];

function identityType(...options: Option[]): Row {
  return selector('identityType', 41, 'Type of identity', ...options);
}

function isTest(message: string): boolean {
  return isUniform(bitRange(message, 43, 66));
}

const IDENTITY = fork(
  [
    identityType(['00', 'address', 'Aircraft 24-bit address']),
    row('aircraftAddress', 43, 66, 'Aircraft 24-bit address', AIRCRAFT_ADDRESS),
  ],
  [
    identityType(BY_OPERATOR, BY_CERTIFICATE),
    selector(
      'testPattern',
      43,
      'Test identity',
      ['0'.repeat(24), 'zeros', 'ELT(DT) location test'],
      ['1'.repeat(24), 'ones', 'ELT(DT) location test'],
    ),
  ],
  [
    identityType(BY_OPERATOR),
    row('operator', 43, 57, 'Aircraft operator', OPERATOR_DESIGNATOR),
    serialNumber(58, 66),
  ],
  [identityType(BY_CERTIFICATE), tac(43), serialNumber(53, 66)],
  [unassigned('identityType', 41, 42, 'Type of identity'), undefinedBits(43, 66)],
);

const ALTITUDE_BANDS_M = [
  400,
  800,
  1200,
  1600,
  2200,
  2800,
  3400,
  4000,
  4800,
  5600,
  6600,
  7600,
  8800,
  10_000,
  Infinity,
];

const FRESHNESS = selector(
  'freshness',
  113,
  'Age of the position',
  ['11', 'current', 'Up to 2 s'],
  ['10', 'recent', 'Over 2 s, up to 60 s'],
  ['01', 'old', 'Over 60 s, or the default position'],
);

function hasDefaultPosition(message: string): boolean {
  return bitRange(message, 67, 75) === '011111111';
}

/** A self-test hides a position that the beacon may well have, and the text leaves its altitude open. */
function altitudeRule(normalSync: boolean): Rule {
  const report = normalSync ? error : warning;
  return rule(
    109,
    112,
    (bits, message) =>
      bits !== '1111' &&
      hasDefaultPosition(message) &&
      (bitRange(message, 16, 24) === FRAME_SYNC_NORMAL) === normalSync,
    report('altitudeDefault', 'Without a position, the altitude must be coded 1111.'),
  );
}

const WITH_OFFSET: Table = [
  { ...FRESHNESS, preset: (inputs) => (inputs.position ? 'current' : 'old') },
  rule(
    113,
    114,
    (bits, message) => bits !== '01' && hasDefaultPosition(message),
    error('freshness', 'With the default position, the age of the position must be coded 01.'),
  ),
  ...POSITION_OFFSET,
];

const ROTATING_TYPE = 'Rotating field type';

const WITH_ROTATING_FIELD: Table = [
  selector('freshness', 113, 'Age of the position', [
    '00',
    'rotating',
    'Not given: a rotating field follows',
  ]),
  fork(
    [
      selector('rotatingFieldType', 115, ROTATING_TYPE, ['000', '3LD', 'Aircraft operator (3LD)']),
      // ZGA stands for an operator that has no designator.
      row('rotatingOperator', 118, 132, 'Aircraft operator (3LD)', OPERATOR_DESIGNATOR, 'ZGA'),
    ],
    [unassigned('rotatingFieldType', 115, 117, ROTATING_TYPE), undefinedBits(118, 132)],
  ),
];

const CANCELLATION_MARK = '1' + '11111010' + '1' + '111111010';

const [latitude, longitude] = COARSE_POSITION;

const ALERT: Table = [
  ...t001('A3.3.8.2', [
    key(latitude, (_, message) => bitRange(message, 67, 85) !== CANCELLATION_MARK),
    longitude,
  ]),
  row('activation', 107, 108, 'Means of activation', MEANS_OF_ACTIVATION, 'manual'),
  row('altitudeM', 109, 112, 'Altitude', orNone(bands(ALTITUDE_BANDS_M, 'm', -Infinity), '1111'), null),
  ...t001('4.5.5.6, A3.3.8.3', [altitudeRule(true), altitudeRule(false)]),
  rotation(WITH_OFFSET, WITH_ROTATING_FIELD),
];

const CANCELLATION = t001('A3.3.8.5', [
  selector('cancellation', 67, 'Cancellation sequence', [CANCELLATION_MARK, true, 'The alert is cancelled']),
  fixed(107, '00111100'),
  fixed(115, '011110000'),
  fixed(124, '011110000'),
]);

export const ELT_DT = protocol(
  'elt-dt',
  'ELT(DT) location',
  '1001',
  [
    ...ALWAYS_LONG,
    ...t001('A3.3.8.1', [IDENTITY]),
    ...t001('A3.3.8.3', [rotation(ALERT, CANCELLATION), BCH_2_ROW]),
  ],
  isTest,
);
