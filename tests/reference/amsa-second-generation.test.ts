import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { decode, type FieldValue, type Message } from '../../src/coding/index.js';
import { errorsOf, valuesOf } from '../../src/coding/testing/messages.js';
import { SHARED } from '../support/cli.js';

const KIT = join(SHARED, 'reference/messages/amsa-second-generation');
const CASES = parse<Record<string, string>>(readFileSync(join(KIT, 'tests.csv')), {
  columns: true,
  skip_empty_lines: true,
});

/** The rules of T.018 Table 3.1 that the kit's messages break. It does not judge them. */
const ERRORS: Record<string, string[]> = {
  // The 17 bits after an operator's serial number must be ones.
  'detection-with-aircraft-operator-and-serial-number.json': ['error spareBits 121-137'],
  'beacon-23-hex-id-plb-with-aircraft-operator.json': ['error spareBits 121-137'],
  // An MMSI must start with Maritime Identification Digits, and 123 is none.
  'detection-with-mmsi-vessel-id.json': ['error mmsi 94-123'],
  // A registration must be right-justified.
  'beacon-23-hex-id-epirb-with-aircraft-reg.json': ['error justification 94-135'],
};

function vesselId(values: Record<string, FieldValue>) {
  return {
    mmsi: { vesselIdType: 'MMSI', mmsi: values.mmsi, epirbMmsi: values.aisId },
    'call-sign': { vesselIdType: 'RADIO_CALL_SIGN', value: values.callSign },
    registration: { vesselIdType: 'AIRCRAFT_REGISTRATION_MARKING', value: values.registration },
    address: { vesselIdType: 'AVIATION_24_BIT_ADDRESS', addressHex: values.aircraftAddress },
    operator: {
      vesselIdType: 'AIRCRAFT_OPERATOR_AND_SERIAL_NUMBER',
      aircraftOperatorDesignator: values.operator,
      serialNumber: values.operatorSerial,
    },
  }[String(values.vesselIdType)];
}

function band(name: FieldValue) {
  const [min, max] = String(name).replace('<=', '0-').split('-').map(Number);
  return { min: { value: min, exclusive: min > 0 }, max: { value: max, exclusive: false } };
}

function inKitTerms(message: Message) {
  const values = valuesOf(message);
  const identity = { tac: values.tac, countryCode: message.countryCode, vesselId: vesselId(values) };
  if (message.hex === '')
    return { ...identity, serialNumber: values.serialNumber, testProtocolFlag: message.testProtocol };
  return {
    ...identity,
    serialNo: values.serialNumber,
    hasAtLeastOneEnabledHomingSignal: values.homing,
    hasEnabledRls: values.rls,
    testProtocolMessage: message.testProtocol,
    encodedGnssPosition: { lat: message.position?.latitude, lon: message.position?.longitude },
    beaconType: values.beaconType === 'ELT' && 'ELT_NOT_DT',
    rotatingField: {
      rotatingFieldType: values.rotatingField === 0 && 'OBJECTIVE_REQUIREMENTS',
      elapsedTimeSinceActivationHours: values.elapsedHours,
      timeSinceLastEncodedLocationMinutes: values.positionAgeMinutes,
      altitudeEncodedLocationMetres: values.altitudeM,
      dilutionPrecisionHdop: band(values.hdop),
      dilutionPrecisionVdop: band(values.vdop),
      activationMethod: values.activation === 'manual' && 'MANUAL_ACTIVATION_BY_USER',
      remainingBatteryCapacityPercent: band(values.batteryPercent),
      gnssStatus: `LOCATION_${values.gnssStatus}`,
    },
    beacon23HexId: message.hexId,
    beacon15HexId: message.hexId.slice(0, 15),
  };
}

test('the kit is there', () => {
  expect(CASES).toHaveLength(15);
});

test.each(CASES)('$TITLE agrees with the kit, field by field', ({ HEX, JSON: name }) => {
  const theirs = JSON.parse(readFileSync(join(KIT, name), 'utf8'));
  // The kit names a beacon type from the certificate number's range; T.018 Rev. 12 has no such ranges.
  delete theirs.tacDescription;
  // Bits 124-137 hold only the last four digits of an AIS identity (Table 3.1); the kit adds two for the maker.
  if (theirs.vesselId?.epirbMmsi) theirs.vesselId.epirbMmsi %= 10_000;
  const message = decode(HEX);
  expect(inKitTerms(message)).toEqual(theirs);
  expect(errorsOf(message)).toEqual(ERRORS[name] ?? []);
});
