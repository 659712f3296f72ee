/** Bits 91 to 137, one layout for each kind of vessel or aircraft identity: C/S T.018 Table 3.1. */
import { bitRange, toBits } from '../bits.js';
import { DATA, orNone, selector, spare, unassigned, undefinedBits, whole, type Option } from '../codecs.js';
import { countryName } from '../countries.js';
import {
  error,
  fork,
  key,
  row,
  rule,
  warning,
  type Codec,
  type Problem,
  type Row,
  type Table,
} from '../table.js';
import { AIRCRAFT_ADDRESS, baudotText, OPERATOR_DESIGNATOR } from '../text-codecs.js';
import { asText } from '../values.js';

const TYPE = 'Type of vessel ID';

function type(option: Option): Row {
  return selector('vesselIdType', 91, TYPE, option);
}

export function isTest(message: string): boolean {
  return bitRange(message, 43, 43) === '1';
}

const NONE: Table = [
  type(['000', 'none', 'No aircraft or maritime identity']),
  row('nationalId', 94, 137, 'National use', DATA, 0),
];

const NINE_DIGITS = whole(0, 999_999_999, (mmsi) => String(mmsi).padStart(9, '0'));

/** A ship is MIDXXXXXX and its craft 98MIDXXXX. As with the country code, a test need not be of a real one. */
function mmsiProblem(digits: string, message: string): Problem | undefined {
  if (/^97[024]/.test(digits)) {
    return error(
      'mmsi',
      "an identity that starts with 970, 972 or 974 is a locating device's, not a vessel's.",
    );
  }
  const mid = digits.replace(/^98/, '').slice(0, 3);
  if (countryName(Number(mid))) return undefined;
  const report = isTest(message) ? warning : error;
  return report('mmsi', `${mid} in ${digits} is not among the ITU's Maritime Identification Digits.`);
}

const VESSEL_MMSI: Codec = {
  ...NINE_DIGITS,
  read(bits, message) {
    const reading = NINE_DIGITS.read(bits, message);
    return { ...reading, problem: reading.problem ?? mmsiProblem(reading.meaning, message) };
  },
};

const LAST_FOUR = whole(0, 9999, (digits) => `974xx${String(digits).padStart(4, '0')}`);

const AIS_DIGITS: Codec = {
  ...LAST_FOUR,
  write: (value, width, message) =>
    LAST_FOUR.write(asText(value).replace(/^974\d\d(?=\d{4}$)/, ''), width, message),
  accepts: () => 'the last 4 digits, or all 9',
};

const MMSI: Table = [
  type(['001', 'mmsi', 'MMSI']),
  row('mmsi', 94, 123, 'MMSI', orNone(VESSEL_MMSI, toBits(111_111, 30)), null),
  row('aisId', 124, 137, 'EPIRB-AIS identity', orNone(AIS_DIGITS, '10101010101010', 'No AIS device'), null),
];

const SEVEN_SPACES = '100100'.repeat(7);

const CALL_SIGN: Table = [
  type(['010', 'call-sign', 'Radio call sign']),
  row('callSign', 94, 135, 'Radio call sign', orNone(baudotText(7, 'left'), SEVEN_SPACES), null),
  spare(136, 137),
];

const REGISTRATION: Table = [
  type(['011', 'registration', 'Aircraft registration marking']),
  row('registration', 94, 135, 'Aircraft registration', orNone(baudotText(7, 'right'), SEVEN_SPACES), null),
  spare(136, 137),
];

const ADDRESS: Table = [
  type(['100', 'address', 'Aircraft 24-bit address']),
  row('aircraftAddress', 94, 117, 'Aircraft 24-bit address', AIRCRAFT_ADDRESS),
  fork([key(spare(118, 132))], [row('operator', 118, 132, 'Aircraft operator', OPERATOR_DESIGNATOR)]),
  spare(133, 137),
];

const OPERATOR: Table = [
  type(['101', 'operator', 'Aircraft operator and serial number']),
  row('operator', 94, 108, 'Aircraft operator', OPERATOR_DESIGNATOR),
  row('operatorSerial', 109, 120, "Operator's serial number", whole(1)),
  spare(121, 137, '1'),
];

const SYSTEM_TESTING: Table = [
  type(['111', 'system-test', 'Reserved for system testing']),
  row('testData', 94, 137, 'Test data', DATA, 0),
  rule(
    91,
    93,
    (_, message) => !isTest(message),
    error('systemTesting', 'Vessel ID type 111 is valid only with the test protocol flag.'),
  ),
];

const SPARE: Table = [unassigned('vesselIdType', 91, 93, TYPE), undefinedBits(94, 137)];

export const VESSEL_ID = fork(NONE, MMSI, CALL_SIGN, REGISTRATION, ADDRESS, OPERATOR, SYSTEM_TESTING, SPARE);
