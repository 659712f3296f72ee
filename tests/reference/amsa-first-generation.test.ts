import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hexToBits } from '../../src/coding/bits.js';
import { decode, type Message } from '../../src/coding/index.js';
import { errorsOf, valuesOf } from '../../src/coding/testing/messages.js';
import { SHARED } from '../support/cli.js';

const KIT = join(SHARED, 'reference/messages/amsa-first-generation');
const MESSAGES = readdirSync(KIT).map((name) => name.replace('.json', ''));

const RLS_OFFSET = {
  keys: ['latitude', 'longitude'],
  why: 'T.001 A3.3.7.2 puts the offsets in bits 115-132; see the test of them below',
};
const BEYOND_180 = {
  keys: ['latitude', 'longitude'],
  why: 'a longitude ends at 180° (T.001 A3.3.5.3, A3.3.6.2, A3.3.7.1), so there is no position',
};
const SOURCE_BIT = {
  keys: ['encodedPositionSource'],
  why: 'in user-location the source is bit 107 (T.001 A3.3.2.1); the kit gives bit 111',
};

/** Where the kit and the standard disagree. */
const DISAGREEMENTS: Record<string, { keys: string[]; why: string }> = {
  '8E0D0990014710021963C85C7009F5': { ...RLS_OFFSET, keys: ['latitude'] },
  '8F4DCBC01ACD004BB10D4E79C4DD86': RLS_OFFSET,
  '8F7D8990010A411011A1487069224E': RLS_OFFSET,
  '96ED09900149D4D467EE0851A3B2E8': RLS_OFFSET,
  '061B0200007FDFFF8012F700000000': BEYOND_180,
  '19CE001BC7A27A7CB48FB2FFFFFFFF': BEYOND_180,
  '96FD4D5C73518C1AE5FD6700000000': BEYOND_180,
  E0DDAE599508268E4C05E054651307: SOURCE_BIT,
  E15C1F3EEA75468BA6ECE05C701EB0: SOURCE_BIT,
  E29325ACB12E938B671E0FE0FF0F61: SOURCE_BIT,
};

/** The rules that the kit's messages break. It does not judge them. */
const ERRORS: Record<string, string[]> = {
  // Country 32 is not assigned, and a ship security beacon may not home (A3.3.5.4 d).
  '020C0200007FDFFF128F7700000000': ['countryCode 27-36', 'shipSecurityHoming 112-112'],
  // Certificate and serial numbers start at 1 (A3.3.5.2 c).
  '05170200007FDFFE26D2B700000000': ['countryCode 27-36', 'range 51-64'],
  '0E360000007FDFFE20FAF600000000': ['range 41-50', 'range 51-64'],
  // The standard protocol's default pattern in a national protocol.
  '061B0200007FDFFF8012F700000000': ['countryCode 27-36', 'positionRange 59-71', 'positionRange 72-85'],
  '19CE001BC7A27A7CB48FB2FFFFFFFF': ['positionRange 75-85', 'fixedBits 107-110'],
  '96FD4D5C73518C1AE5FD6700000000': ['positionRange 76-85'],
  // Location protocol 0000 is spare (Table A2-B); the kit calls it reserved for orbitography.
  '07100300007FDFF9D62F3700000000': ['countryCode 27-36', 'unassignedCode 37-40'],
  '3EE10FCDF754A48': ['unassignedCode 37-40'],
  '80000000000980321FED75B1AA2F63': ['countryCode 27-36', 'unassignedCode 37-40'],
  // Emergency code 1111 is spare (Table A4).
  '4CB4AB808661A68A132CFF00000000': ['unassignedCode 109-112'],
  E0768553AE1D05BFD991FCFFFFFFFF: ['countryCode 27-36'],
};

const PROTOCOLS: Record<string, string> = {
  'standard-epirb-mmsi': 'Maritime MMSI',
  'standard-elt-address': 'Aircraft Address',
  'standard-elt-operator': 'Aircraft Operator',
  'standard-epirb-serial': 'EPIRB - Serial',
  'standard-plb-serial': 'PLB - Serial',
  'standard-ship-security': 'Ship Security MMSI',
  'standard-test': 'Test',
  'national-plb': 'Personal (PLB)',
  rls: 'Return Link Service',
  unassigned: 'Reserved (orbitography)',
  'maritime-user': 'Maritime',
  'radio-call-sign-user': 'Radio Call Sign',
  'aviation-user': 'Aviation',
  'serial-user': 'Serial',
  'national-user': 'National User',
};

const WORDS: Record<string, string> = {
  'EPIRB-float-free': 'Maritime (Float Free)',
  'EPIRB-non-float-free': 'Maritime (Non-Float Free)',
  'ELT-address': 'Aircraft Address',
  'ELT-operator': 'Aircraft Operator',
  test: 'Test',
  '121.5': '121.5 MHz',
  other: 'Other device(s)',
  manual: 'Manual Activation Only',
  automatic: 'Automatic and Manual',
  position: 'POSITION DATA',
};

/** Not in T.001: the United States' split of the national bits, and a registration that the kit derives from an address. */
const NATIONAL_KEYS = /^(uS[A-Z]|aircraftCallsign)/;

function messageType({ protocolId = '' }: Message, format: unknown) {
  if (protocolId === 'rls') return 'Return Link Service Location';
  const user = format === 'long' ? 'User Location' : 'User';
  const family = protocolId.endsWith('user')
    ? user
    : ({ standard: 'Standard Location', national: 'National Location' }[protocolId.split('-')[0]] ??
      'Location');
  return `${family} (${{ long: 'Long', short: 'Short' }[String(format)] ?? 'Format - Unknown'})`;
}

/** Our message in the kit's words. */
function inKitTerms(hex: string, message: Message): Record<string, unknown> {
  const values = valuesOf(message);
  const field = (id: string) => message.fields.find((candidate) => candidate.id === id);
  const raw = (first: number, last: number) =>
    hexToBits(hex).slice(first - (hex.length === 15 ? 26 : 25), last - (hex.length === 15 ? 25 : 24));
  const word = (id: string) => WORDS[String(values[id])] ?? values[id];
  const degrees = (id: string) => Number(values[id]) / 3600;
  const serial = message.protocolId === 'serial-user';
  const distress = field('emergencyCode');
  const nationalBits = (
    serial ? ['nationalUse', 'nationalId'] : ['nationalId', 'testData', 'nationalUse']
  ).flatMap((id) => field(id)?.bits ?? []);
  const blanked = message.findings.some(({ rule }) => rule === 'blanked');
  const noUserPosition = values.format === 'long' && 'latitude' in values && !message.position;
  return {
    messageType: messageType(message, values.format),
    hexData: message.hex === '' ? 'Unknown' : message.hex.padEnd(30, hex.at(-1)),
    hexId: message.hexId,
    countryCode: message.countryCode,
    protocolType: PROTOCOLS[message.protocolId!],
    userProtocolType: PROTOCOLS[message.protocolId!],
    beaconType: serial && values.beaconType === 'PLB' ? 'Personal' : word('beaconType'),
    cSCertNumberPresent: values.tacFlag,
    cSTypeApproval: values.tac,
    cSTypeApprovalNumber: values.tac,
    rlsTacNumber: `${message.testProtocol ? 'T' : ''}${field('tac')?.meaning}`,
    beaconSerialNumber: values.serialNumber,
    serialNumber: values.serialNumber,
    aircraftSerialNumber: values.serialNumber,
    rlsId: values.serialNumber,
    shipMmsi: Number(values.mmsi),
    shipSecurityMmsi: Number(values.mmsi),
    shipMmsiLast6Digits: values.mmsi,
    radioCallsign: values.callSign,
    aircraftRegistrationMarking: values.registration,
    aircraftOperator: values.operator,
    aircraft24BitAddressHex: values.aircraftAddress,
    aircraft24BitAddressOctal: parseInt(String(values.aircraftAddress), 16).toString(8),
    specificBeaconNumber: values.beaconNumber,
    specificEltNumber: values.beaconNumber,
    additionalEltNumbers: values.beaconNumber,
    fixedBits: values.spare61,
    // The kit also prints a user-location PDF-2 under this name.
    nationalUse: serial
      ? nationalBits.join('')
      : (nationalBits[0] ?? (noUserPosition || message.position ? raw(113, 144) : undefined)),
    auxiliaryRadioLocatingDevice: word('homing'),
    homing121_5MHz: values.homing,
    encodedPositionSource: String(values.positionSource).toUpperCase(),
    additionalDataFlag: word('additionalData') ?? (values.fixed107 === '1101' && 'FIXED VALUE'),
    coarsePositionLatitude: values.coarseLatitude,
    coarsePositionLongitude: values.coarseLongitude,
    offsetPositionLatitudeDiff: degrees('latitudeOffset'),
    offsetPositionLongitudeDiff: degrees('longitudeOffset'),
    latitude: message.position?.latitude,
    longitude: message.position?.longitude,
    emergencyCodePresent: values.emergencyFlag,
    activationType: word('activation'),
    natureOfDistress:
      distress?.bits ??
      field('nationalCode')?.bits ??
      ['fire', 'medicalHelp', 'disabled', 'spare112'].map((id) => field(id)?.bits).join(''),
    fireFlag: values.fire,
    medicalHelpFlag: values.medicalHelp,
    disabled: values.disabled,
    rlmCapabilityType1Auto: values.rlmType1,
    rlmCapabilityType2Manual: values.rlmType2,
    rlmReceivedType1Auto: values.rlmType1Received,
    rlmReceivedType2Manual: values.rlmType2Received,
    // Blanking takes bits 113-114 too; the kit reads the zeros.
    rlsProviderId: blanked ? 'SPARE' : values.rlsProvider,
    isLongMessageDefault: blanked,
    errorCorrectingCode1: values.bch1,
    errorCorrectingCode2: values.bch2,
    bch2: values.bch2,
    idPosition: field('undefined41')?.bits,
    supplementaryData: field('undefined107')?.bits,
    pdf2: (field('undefined107') ?? field('nationalUse'))?.bits.slice(6),
  };
}

function agree(key: string, theirs: unknown, ours: unknown) {
  if (typeof theirs === 'number') return typeof ours === 'number' && Math.abs(theirs - ours) < 1e-9;
  if (key === 'natureOfDistress') return /[01]{4}/.exec(String(theirs))?.[0] === ours;
  return String(theirs).trim() === String(ours);
}

test('the kit is there', () => {
  expect(MESSAGES).toHaveLength(57);
});

test.each(MESSAGES)('%s agrees with the kit, field by field', (hex) => {
  const message = decode(hex);
  const ours = inKitTerms(hex, message);
  const theirs = Object.entries(JSON.parse(readFileSync(join(KIT, `${hex}.json`), 'utf8')));
  const differing = theirs.filter(
    ([key, value]) => !NATIONAL_KEYS.test(key) && !agree(key, value, ours[key]),
  );
  expect(
    differing.map(([key]) => key),
    JSON.stringify(differing),
  ).toEqual(DISAGREEMENTS[hex]?.keys ?? []);
  expect(errorsOf(message)).toEqual((ERRORS[hex] ?? []).map((finding) => `error ${finding}`));
  if (hex.length > 15) expect(message.checks.bch1).toBe(true);
});

test.each(Object.keys(DISAGREEMENTS).filter((hex) => DISAGREEMENTS[hex].why === RLS_OFFSET.why))(
  "%s: the RLS offsets are the standard's, and the kit reads one bit of minutes too few",
  (hex) => {
    const bits = '0'.repeat(24) + hexToBits(hex);
    const offset = (signBit: number, minuteBits = 4) => {
      const minutes = parseInt(bits.slice(signBit, signBit + minuteBits), 2);
      const seconds = parseInt(bits.slice(signBit + minuteBits, signBit + minuteBits + 4), 2);
      return (bits[signBit - 1] === '1' ? 1 : -1) * (minutes / 60 + (seconds * 4) / 3600);
    };
    const kit = JSON.parse(readFileSync(join(KIT, `${hex}.json`), 'utf8'));
    const applied = (coarse: number, change: number) => (coarse < 0 ? coarse - change : coarse + change);
    expect(decode(hex).position).toEqual({
      latitude: expect.closeTo(applied(kit.coarsePositionLatitude, offset(115)), 9),
      longitude: expect.closeTo(applied(kit.coarsePositionLongitude, offset(124)), 9),
    });
    expect(kit.latitude).toBeCloseTo(applied(kit.coarsePositionLatitude, offset(115, 3)), 9);
  },
);
