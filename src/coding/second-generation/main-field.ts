/** The second generation's one protocol: C/S T.018 Table 3.1. */
import { bitRange, isKnown, toNumber } from '../bits.js';
import { choice, flag, whole } from '../codecs.js';
import { countryRow } from '../country-code.js';
import { angleRows, type AngleFormat } from '../position-rows.js';
import { parityRow, SECOND_GENERATION_BLOCK } from '../protection.js';
import { error, row, rule, under, warning, type Protocol } from '../table.js';
import { ROTATING_FIELD } from './rotating-fields.js';
import { isTest, VESSEL_ID } from './vessel-ids.js';

const FIRST_SYSTEM_TAC = 65_521;

const TAC = whole(0, 65_535, (tac) => (tac >= FIRST_SYSTEM_TAC ? `${tac} (system beacon)` : String(tac)));

function isUnissuedTac(bits: string, message: string): boolean {
  const tac = toNumber(bits);
  return !isTest(message) && (tac < 10_000 || (tac > 17_999 && tac < FIRST_SYSTEM_TAC));
}

/** A simulator may code any kind of beacon in its tests. */
function misusesSystemTac(bits: string, message: string): boolean {
  const type = bitRange(message, 138, 140);
  return toNumber(bits) >= FIRST_SYSTEM_TAC && !isTest(message) && isKnown(type) && type !== '111';
}

function isTracking(message: string): boolean {
  return bitRange(message, 138, 140) === '011';
}

/** Appendix C. */
const DECIMAL_DEGREES: AngleFormat = {
  stepsPerDegree: 2 ** 15,
  stepBits: 15,
  defaultSteps: { latitude: '000001111100000', longitude: '111110000011111' },
  marksNotEquipped: true,
};

function mixesDefaults(bits: string): boolean {
  return /^(0(1{7}).{15}1|1(1{7}).{15}0)1{8}/.test(bits);
}

const BEACON_TYPE = choice(
  ['000', 'ELT', 'ELT'],
  ['001', 'EPIRB', 'EPIRB'],
  ['010', 'PLB', 'PLB'],
  ['011', 'ELT(DT)', 'ELT(DT)'],
  ['111', 'system', 'System beacon'],
);

export const SECOND_GENERATION: Protocol = {
  id: 'second-generation',
  name: 'Second generation',
  isTest,
  table: under('C/S T.018 Table 3.1', [
    row('tac', 1, 16, 'Type approval certificate', TAC),
    rule(
      1,
      16,
      misusesSystemTac,
      error('tacRange', 'Certificate numbers from 65521 on are for system beacons only.'),
    ),
    row('serialNumber', 17, 30, 'Serial number', whole()),
    countryRow(31, isTest),
    row(
      'homing',
      41,
      41,
      'Homing device',
      flag('Fitted and working', 'None, disabled or not working'),
      false,
    ),
    row('rls', 42, 42, 'Return link service', flag('Enabled', 'None or disabled'), false),
    // Unless asked, what is encoded raises no alert.
    row(
      'testProtocol',
      43,
      43,
      'Test protocol',
      flag('Test: not for operational use', 'Normal operation'),
      true,
    ),
    ...angleRows(44, DECIMAL_DEGREES),
    rule(
      44,
      90,
      mixesDefaults,
      error('positionDefault', 'Latitude and longitude must have the same kind of default pattern.'),
    ),
    VESSEL_ID,
    row('beaconType', 138, 140, 'Beacon type', BEACON_TYPE),
    ROTATING_FIELD,
    parityRow(SECOND_GENERATION_BLOCK),
    ...under('C/S T.018 Appendix I', [
      rule(1, 16, isUnissuedTac, warning('tacRange', 'Certificate numbers are issued from 10000 to 17999.')),
    ]),
    ...under('C/S T.018 4.5.5.1', [
      rule(
        44,
        51,
        (bits, message) => bits === '11111111' && isTracking(message),
        error(
          'positionDefault',
          'An ELT(DT) must have a navigation device, but this default pattern says that it has none.',
        ),
      ),
    ]),
    ...under('C/S T.018 3.4', [
      rule(
        42,
        42,
        (bit, message) => bit === '1' && isTracking(message),
        error('trackingWithRls', 'An ELT(DT) cannot have the return link service.'),
      ),
    ]),
  ]),
};
