import {
  BIGINT,
  fromLocalTime,
  type Int64,
  TEXT,
  TIMESTAMP,
  TIMESTAMPTZ,
  timeZoneFor,
  toLocalTime,
} from '../../../values/index.js';
import { scalar } from '../definition.js';

const locate = (zone: string, local: Int64): Int64 => fromLocalTime(local, timeZoneFor(zone));

export const zoneFunctions = [
  scalar(
    'timezone',
    "`x AT TIME ZONE zone` is what the zone's clocks show at an instant or, for a timestamp without a zone, the instant at which they show it.",
    [
      {
        parameters: [TEXT, TIMESTAMPTZ],
        returns: TIMESTAMP,
        run: (zone: string, instant: Int64) => toLocalTime(instant, timeZoneFor(zone)),
      },
      { parameters: [TEXT, TIMESTAMP], returns: TIMESTAMPTZ, run: locate },
      { parameters: [TEXT, BIGINT], returns: TIMESTAMPTZ, run: locate },
    ],
  ),
];
