import { invalidValue } from '../scalars/value-errors.js';
import type { TimeTz } from '../types/value.js';
import { DAY_MS, SECOND_MS } from './civil.js';
import { findTimeZone, formatClock, formatOffset, padNumber } from './time-zone.js';

const TYPE = 'time with time zone';
const TIME = /^(\d\d?)(?::?([0-5]\d)(?::?([0-5]\d))?)?(?:\.(\d{1,6}))? *([+a-z-]\S*)?$/i;

/** Reads HH[[:]mm[[:]ss]][.fraction][zone]. A region has the offset that it had on 1970-01-01. */
export function parseTimeTz(text: string): TimeTz {
  const match = TIME.exec(text.trim());
  if (!match) throw invalidValue(text, TYPE);
  const [, hour, minute = 0, second = 0, fraction = '', zoneName = 'Z'] = match;
  const seconds = Number(hour) * 3600 + Number(minute) * 60 + Number(second);
  const microseconds = seconds * 1e6 + Number(fraction.padEnd(6, '0'));
  if (microseconds > DAY_MS * 1000) throw invalidValue(text, TYPE, 'there is no such time');
  const zone = findTimeZone(zoneName);
  if (!zone) throw invalidValue(text, TYPE, 'its time zone is not recognized');
  return [microseconds, zone.offsetAt(0) / SECOND_MS];
}

/** 13:00:00.5+01:00 */
export function formatTimeTz([microseconds, offsetSeconds]: TimeTz): string {
  const fraction = `.${padNumber(microseconds % 1e6, 6)}`.replace(/\.?0*$/, '');
  return formatClock(microseconds / 1000) + fraction + formatOffset(offsetSeconds * SECOND_MS);
}
