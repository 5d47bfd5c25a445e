select format('%s|%5s|%-5s|%.2s|%S|%%', 'a', '🚢', 'b', '🚢bc', 'c') as text, format('%2$s %1$s %<s %s', 1, 2) as positions;
> text | positions
> a|    🚢|b    |🚢b|C|% | 2 1 1 1
select format('%s %s %s %s %s %s %b %b', null, true, 2.0, [1.5, null], {a = ['x']}, 1.1::real, null, 0) as shown, format(null, 1) as nothing;
> shown | nothing
> null true 2.0 [1.5, null] {a=[x]} 1.1 false true | NULL
select format('%d|%,d|%+05d|%(d|%x|%#X|%o|%c|%d', 9007199254740993, -1234567, 42, -3, -1, 255::bigint, 8, 128674, null) as integers;
> integers
> 9007199254740993|-1,234,567|+0042|(3)|ffffffff|0XFF|10|🚢|null
select format('%f|%.2f|%.0f|%,010.1f|%.3f|%f', 0.5, 1.005, 2.5, -1234.56, 1.2345::numeric, 'NaN'::double) as decimals;
> decimals
> 0.500000|1.01|3|-001,234.6|1.235|NaN
select format('%e|%.1E|%.0e|%g|%g|%.3g', 12345.678, 0.000999, 0.0, 0.00012345, 1234567.0, 99.96) as exponents;
> exponents
> 1.234568e+04|1.0E-03|0e+00|0.000123450|1.23457e+06|100
select format('%tF %<tT.%<tL|%<tc|%<tr|%<TB %<te, day %<tj|%<ts', '2024-02-29T15:04:05.006Z'::timestamptz) as dates;
> dates
> 2024-02-29 15:04:05.006|Thu Feb 29 15:04:05 UTC 2024|03:04:05 PM|FEBRUARY 29, day 060|1709219045
select format('select %L, %L from %I', 'it''s', null, 'My table') as statement;
> statement
> select 'it''s', NULL from "My table"
select format('%s %s', 1);
> error invalidArgument: Cannot format %s: there is no argument for it
select format('%d', 'text');
> error invalidArgument: Cannot format %d: it takes no value of type text
select format('%q', 1);
> error invalidArgument: Cannot format %q: there is no such conversion
select format('100%', 1);
> error invalidArgument: Cannot format %: there is no such conversion
