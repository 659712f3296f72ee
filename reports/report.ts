import type { RunRecord } from '../src/record/record.js';
import { drawSections, type Section } from './layout/outline.js';
import { antennaSection } from './sections/antenna.js';
import { burstsSection } from './sections/bursts.js';
import { checklistSection } from './sections/checklist.js';
import { clausesSection } from './sections/clauses.js';
import { drawCover, drawOutcome, scopeOf } from './sections/cover.js';
import { drawFrames, openSheet } from './sections/frame.js';
import { messagesSection } from './sections/messages.js';
import { methodSection } from './sections/method.js';
import { overTimeSection } from './sections/over-time.js';
import { proceduresSection } from './sections/procedures.js';
import { resultsSection } from './sections/results.js';
import { signalSection } from './sections/signal.js';
import { signaturesSection } from './sections/signatures.js';
import { beaconName } from './sections/subject.js';
import { temperaturesSection } from './sections/temperatures.js';
import { uncertaintySection } from './sections/uncertainty.js';
import { stagesOf } from './stage.js';

/** All that concerns one beacon. A section with nothing to show is left out. */
function beaconSections(record: RunRecord, folder: string): Section[] {
  const stages = stagesOf(record);
  return [
    resultsSection(record),
    temperaturesSection(record),
    clausesSection(record),
    signalSection(record, stages),
    overTimeSection(record, stages),
    burstsSection(record, stages),
    messagesSection(stages),
    antennaSection(record),
    checklistSection(record, folder),
    proceduresSection(record),
    uncertaintySection(record),
    methodSection(record),
  ].filter((section) => section !== null);
}

function otherBeaconSection(other: RunRecord, folder: string): Section {
  return {
    title: `Other beacon: ${beaconName(other)}`,
    keep: 700,
    draw: (sheet) => drawOutcome(sheet, other),
    parts: beaconSections(other, folder),
  };
}

/** `folder` is where the record's photos are. */
export function renderReport(record: RunRecord, folder: string): Promise<Buffer> {
  const sheet = openSheet(record, scopeOf(record).title);
  drawCover(sheet, record);

  drawSections(sheet, [
    ...beaconSections(record, folder),
    ...(record.otherBeacons ?? []).map((other) => otherBeaconSection(other, folder)),
    signaturesSection(record),
  ]);
  drawFrames(sheet, record, beaconName(record));
  return sheet.finish();
}
