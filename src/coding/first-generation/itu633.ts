/** Rec. 633-1 Annex II: the first coding, whose long message has no BCH-2. */
import { bitRange, toBits } from '../bits.js';
import { choice, DATA, selector, spare, unassigned, undefinedBits, whole, type Option } from '../codecs.js';
import { angleRows, minuteSteps } from '../position-rows.js';
import { computed, error, fork, row, under, type Codec, type Protocol, type Table } from '../table.js';
import { asNumber } from '../values.js';
import {
  ALWAYS,
  frame,
  LONG_FORMAT,
  mmsi,
  protocol,
  protocolFlag,
  serialNumber,
  SHORT_FORMAT,
} from './common.js';
import { MARITIME, NON_MARITIME, TEST } from './emergency-codes.js';
import { ORBITOGRAPHY } from './orbitography.js';
import { CALL_SIGN_IDENTITY, HOMING_DEVICE, MARITIME_IDENTITY, REGISTRATION } from './user-identities.js';

function annex(section: string, table: Table): Table {
  return under(`ITU-R Rec. 633-1 Annex II ${section}`, table);
}

const WHOLE_MINUTES = { ...minuteSteps(1, 6), flagLast: true };

function evenParity(message: string): string {
  return String(bitRange(message, 113, 143).replaceAll('0', '').length % 2);
}

const PARITY = computed('parity', 144, 144, 'Parity', evenParity, (bit, message) =>
  bit === evenParity(message)
    ? { value: bit, meaning: 'Even, as required' }
    : {
        value: bit,
        meaning: 'Odd',
        problem: error('parity', 'bits 113-144 must hold an even number of ones.'),
      },
);

const CONTENT = 'Long message content';

const USER_LONG_MESSAGE = annex('4', [
  LONG_FORMAT,
  fork(
    [
      selector('content', 113, CONTENT, ['00', 'position', 'Latitude and longitude']),
      ...angleRows(115, WHOLE_MINUTES),
      PARITY,
    ],
    [unassigned('content', 113, 114, CONTENT), undefinedBits(115, 144)],
  ),
]);

function ending(nonProtectedField: Table, longMessage = USER_LONG_MESSAGE): Table {
  return [...annex('3', nonProtectedField), fork([SHORT_FORMAT], longMessage)];
}

const DAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
const DAY = choice(...DAYS.map((day, code): Option => [toBits(code, 3), day, day]));

const MINUTE: Codec = {
  read: (bits, message) => whole(0, 58).read(`${bits}0`, message),
  write: (value, width, message) => whole(0, 29).write(Math.floor(asNumber(value) / 2), width, message),
  accepts: () => '0 to 59, sent in steps of 2',
};

const VOYAGE = annex('2.3.2', [
  LONG_FORMAT,
  row(
    'courseDegrees',
    113,
    121,
    'Course',
    whole(0, 359, (degrees) => `${degrees}° true`),
    0,
  ),
  row(
    'speedKnots',
    122,
    126,
    'Speed',
    whole(0, 31, (knots) => `${knots} kn`),
    0,
  ),
  row('activationDay', 127, 129, 'Day of activation', DAY, 'Sunday'),
  row('activationHour', 130, 134, 'Hour of activation', whole(0, 23), 0),
  row('activationMinute', 135, 139, 'Minute of activation', MINUTE, 0),
  row('nationalUse', 140, 144, 'National use', DATA, 0),
]);

function serialType(option: Option, nonProtectedField: Table): Table {
  return [selector('beaconType', 40, 'Beacon type', option), ...ending(nonProtectedField)];
}

const SERIAL: Table = [
  fork(
    serialType(['0000', 'ELT', 'Aeronautical'], NON_MARITIME),
    serialType(['0100', 'EPIRB-float-free', 'Maritime (float-free)'], MARITIME),
    serialType(['1000', 'EPIRB-non-float-free', 'Survival (not float-free)'], MARITIME),
    serialType(['1100', 'PLB', 'Personal'], NON_MARITIME),
    [unassigned('beaconType', 40, 43, 'Beacon type'), ...ending(NON_MARITIME)],
  ),
  serialNumber(44, 63, 0),
  row('nationalUse', 64, 83, 'National use', DATA, 0),
  HOMING_DEVICE,
];

export const ITU633_PROTOCOLS: Protocol[] = [
  {
    id: 'maritime-location',
    name: 'Maritime/location',
    table: [
      ...frame(),
      protocolFlag('0'),
      ...annex('2.3.1', [mmsi(37, 56), ...angleRows(57, WHOLE_MINUTES), ...ending(MARITIME, VOYAGE)]),
    ],
  },
  protocol('orbitography', 'Orbitography', '000', annex('2.4.1', ORBITOGRAPHY)),
  protocol(
    'aviation-user',
    'Aviation user',
    '001',
    annex('2.4.2', [REGISTRATION, spare(82, 83), HOMING_DEVICE, ...ending(NON_MARITIME)]),
  ),
  protocol(
    'maritime-user',
    'Maritime user',
    '010',
    annex('2.4.3', [...MARITIME_IDENTITY, ...ending(MARITIME)]),
  ),
  protocol('serial-user', 'Serial user', '011', annex('2.4.4', SERIAL)),
  protocol(
    'radio-call-sign-user',
    'Radio call sign user',
    '110',
    annex('2.4.5', [...CALL_SIGN_IDENTITY, ...ending(MARITIME)]),
  ),
  protocol(
    'test-user',
    'Test user',
    '111',
    annex('2.4.6', [row('testData', 40, 83, 'Test data', DATA, 0), HOMING_DEVICE, ...ending(TEST)]),
    ALWAYS,
  ),
];
