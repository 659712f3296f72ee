/** The user and user-location protocols: C/S T.001 A2 and A3.3.4. */
import { BAUDOT_LETTERS } from '../baudot.js';
import { bitRange, isKnown } from '../bits.js';
import { DATA, selector, unassigned, undefinedBits, whole, type Option } from '../codecs.js';
import { angleRows, minuteSteps } from '../position-rows.js';
import { SELF_TEST_POSITION } from '../read-position.js';
import { FRAME_SYNC_SELF_TEST } from '../sync.js';
import { fork, row, rule, type Protocol, type Row, type Table } from '../table.js';
import { AIRCRAFT_ADDRESS, characters, places } from '../text-codecs.js';
import {
  ALWAYS,
  BCH_2_ROW,
  LONG_FORMAT,
  positionSource,
  protocol,
  serialNumber,
  SHORT_FORMAT,
  t001,
  tac,
} from './common.js';
import { FLOAT_FREE, MARITIME, NON_MARITIME, TEST } from './emergency-codes.js';
import { ORBITOGRAPHY } from './orbitography.js';
import { CALL_SIGN_IDENTITY, HOMING_DEVICE, MARITIME_IDENTITY, REGISTRATION } from './user-identities.js';

/** A self-test that stops at bit 112 still shows how the latitude starts, which by default is 01111. */
function startsWithPosition(bits: string, message: string): boolean {
  const shortSelfTest =
    bitRange(message, 16, 24) === FRAME_SYNC_SELF_TEST && !isKnown(bitRange(message, 113, 113));
  return shortSelfTest && bits !== '01111';
}

const USER_LOCATION = t001('A3.3.4.3', [
  LONG_FORMAT,
  positionSource(107),
  ...angleRows(108, minuteSteps(4, 4)),
  ...t001('4.5.4', [rule(108, 112, startsWithPosition, SELF_TEST_POSITION)]),
  BCH_2_ROW,
]);

/** A short message ends in an emergency code, a long one in a position. */
function ending(nonProtectedField: Table): Table {
  return [fork(t001('A2.9', [SHORT_FORMAT, ...nonProtectedField]), USER_LOCATION)];
}

const NATIONAL: Table = [
  row('nationalId', 40, 85, 'National use', DATA),
  fork(
    [SHORT_FORMAT, row('nationalUse', 107, 112, 'National use', DATA, 0)],
    [LONG_FORMAT, row('nationalUse', 107, 132, 'National use', DATA, 0), BCH_2_ROW],
  ),
];

function eltNumber(firstBit: number, lastBit: number): Row {
  return row('beaconNumber', firstBit, lastBit, 'ELT on the aircraft', whole(), 0);
}

function serialType(option: Option, identity: Table, nonProtectedField: Table): Table {
  const label = 'Certificate flag';
  const certificate = fork(
    [
      selector('tacFlag', 43, label, ['0', false, 'Bits 74-83 are for national use', 'no']),
      row('nationalId', 74, 83, 'National use', DATA, 0),
    ],
    [selector('tacFlag', 43, label, ['1', true, 'Bits 74-83 hold the certificate number', 'yes']), tac(74)],
  );
  return [
    selector('beaconType', 40, 'Beacon type', option),
    ...identity,
    certificate,
    ...ending(nonProtectedField),
  ];
}

const SERIAL_NUMBER = t001('A2.5.1', [
  serialNumber(44, 63, 0),
  row('nationalUse', 64, 73, 'National use', DATA, 0),
]);
const ADDRESS = t001('A2.5.2', [
  row('aircraftAddress', 44, 67, 'Aircraft 24-bit address', AIRCRAFT_ADDRESS),
  eltNumber(68, 73),
]);
const OPERATOR = t001('A2.5.3', [
  row('operator', 44, 61, 'Aircraft operator', characters(places(3, BAUDOT_LETTERS), '3 letters')),
  serialNumber(62, 73),
]);

const SERIAL: Table = [
  fork(
    serialType(['000', 'ELT', 'ELT with serial number'], SERIAL_NUMBER, NON_MARITIME),
    serialType(['010', 'EPIRB-float-free', 'Float-free EPIRB with serial number'], SERIAL_NUMBER, FLOAT_FREE),
    serialType(
      ['100', 'EPIRB-non-float-free', 'Non-float-free EPIRB with serial number'],
      SERIAL_NUMBER,
      MARITIME,
    ),
    serialType(['110', 'PLB', 'PLB with serial number'], SERIAL_NUMBER, NON_MARITIME),
    serialType(['011', 'ELT-address', 'ELT with aircraft 24-bit address'], ADDRESS, NON_MARITIME),
    serialType(
      ['001', 'ELT-operator', 'ELT with aircraft operator and serial number'],
      OPERATOR,
      NON_MARITIME,
    ),
    [unassigned('beaconType', 40, 42, 'Beacon type'), undefinedBits(43, 83), ...ending(NON_MARITIME)],
  ),
  HOMING_DEVICE,
];

export const USER_PROTOCOLS: Protocol[] = [
  protocol(
    'maritime-user',
    'Maritime user',
    '010',
    t001('A2.2', [...MARITIME_IDENTITY, ...ending(MARITIME)]),
  ),
  protocol(
    'radio-call-sign-user',
    'Radio call sign user',
    '110',
    t001('A2.3', [...CALL_SIGN_IDENTITY, ...ending(MARITIME)]),
  ),
  protocol(
    'aviation-user',
    'Aviation user',
    '001',
    t001('A2.4', [REGISTRATION, eltNumber(82, 83), HOMING_DEVICE, ...ending(NON_MARITIME)]),
  ),
  protocol('serial-user', 'Serial user', '011', t001('A2.5', SERIAL)),
  protocol(
    'test-user',
    'Test user',
    '111',
    t001('A2.6', [row('testData', 40, 85, 'Test data', DATA, 0), ...ending(TEST)]),
    ALWAYS,
  ),
  protocol('orbitography', 'Orbitography', '000', t001('A2.7', ORBITOGRAPHY)),
  protocol('national-user', 'National user', '100', t001('A2.8', NATIONAL)),
];
