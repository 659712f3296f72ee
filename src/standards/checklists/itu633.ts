import { TABLE_I } from '../clauses/itu633.js';
import type { Row } from './item.js';

// prettier-ignore
export const ITU633_CHECKLIST: Row[] = [
  [TABLE_I.period, 'period-spread', 'No two units keep within a few seconds of each other for 5 minutes: the period is random, or fixed periods are spread over the units'],
];
