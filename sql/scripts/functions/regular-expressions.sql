create table lines (id int primary key, line text, pattern text) clustered into 2 shards;
> ok 1
insert into lines values (1, 'Pier 12', 'P.*'), (2, '🚢 pier 7, pier 8', '\d'), (3, '', ''), (4, null, 'a'), (5, 'quay', null);
> ok 5

-- The operators match the whole text.
select line ~ 'pier' as a, line ~ '.ier \d+' as b, line ~* '.*PIER.*' as c, line !~ pattern as d, line !~* 'QUAY' as e from lines order by id;
> a | b | c | d | e
> false | true | true | false | true
> false | false | true | true | true
> false | false | false | false | true
> NULL | NULL | NULL | NULL | NULL
> false | false | false | NULL | false
select line ~ any(['q.*', 'P.*']) as a, line !~* all(['q.*', null]) as b from lines order by id;
> a | b
> true | NULL
> false | NULL
> false | NULL
> NULL | NULL
> true | false
select 'ab' ~ 'a|ab' as a, 'ab' ~ '^ab$' as b, E'a\nb' ~ 'a.b' as c, E'a\nb' ~ '\w.b' as d, '🚢' ~ '.' as e, 'É' ~* 'é' as f;
> a | b | c | d | e | f
> true | true | true | false | true | true

-- Lucene's extensions
select word, word ~ '@&~(dock.+)' as a, word ~ 'dock<8-12>' as b, word ~ '"a.b"|#' as c, word ~ '.*k.*&.*9|a\.b' as d from unnest(['dock', 'dock09', 'dock13', 'a.b']) word order by word;
> word | a | b | c | d
> a.b | true | false | true | true
> dock | true | false | false | false
> dock09 | false | true | false | true
> dock13 | false | false | false | false
select 'ab' ~ 'a~c';
> error invalidArgument: Invalid regular expression 'a~c': & and ~ must apply to the whole text; \& and \~ are literal

select regexp_replace(line, '(\w+) (\d+)', '$2\$$10') as a, regexp_replace(line, '(?<n>\d)', '<${n}>', 'g') as b, regexp_replace(line, 'x*', '-', 'g') as c from lines order by id;
> a | b | c
> 12$Pier0 | Pier <1><2> | -P-i-e-r- -1-2-
> 🚢 7$pier0, pier 8 | 🚢 pier <7>, pier <8> | -🚢- -p-i-e-r- -7-,- -p-i-e-r- -8-
> '' | '' | -
> NULL | NULL | NULL
> quay | quay | -q-u-a-y-
select regexp_replace('ab', '(x)?b', '[$1]', null), regexp_replace('ab', 'a', null);
> regexp_replace | regexp_replace
> a[] | NULL
select regexp_replace('ab', '(a)', '$2');
> error invalidArgument: Invalid replacement '$2': there is no group $2
select regexp_replace('ab', 'a', '$');
> error invalidArgument: Invalid replacement '$': write \$ for a literal $
select regexp_count(line, 'pier', 4, 'i') as a, regexp_count(line, pattern) as b, substring(line from '(\d)') as c, regexp_like(line, 'ier') as d from lines order by id;
> a | b | c | d
> 0 | 1 | 1 | true
> 1 | 2 | 7 | true
> 0 | 1 | NULL | false
> NULL | NULL | NULL | NULL
> 0 | NULL | NULL | false
select regexp_instr(line, 'pier') as a, regexp_instr(line, 'pier (\d)', 1, 2, 1, '', 1) as b, regexp_instr(line, 'PIER', 4, 1, 0, 'i') as c, regexp_instr(line, '(x)?p', 1, 1, 0, '', 1) as d from lines order by id;
> a | b | c | d
> 0 | 0 | 0 | 0
> 3 | 17 | 11 | 0
> 0 | 0 | 0 | 0
> NULL | NULL | NULL | NULL
> 0 | 0 | 0 | 0
select regexp_instr('a', 'a', 0);
> error invalidArgument: The argument `start` must be at least 1, not 0
select regexp_count('a', 'a', 1, 'g');
> error invalidArgument: regexp_count takes no flag g
select regexp_split_to_array(' a  b ', '\s+'), regexp_split_to_array('🚢a b', '\s*'), regexp_split_to_array('', ',');
> regexp_split_to_array | regexp_split_to_array | regexp_split_to_array
> ["","a","b",""] | ["🚢","a","b"] | [""]
select id, regexp_matches(line, '(P)?ier (\d+)', 'g') as groups from lines order by 1, 2;
> id | groups
> 1 | ["P","12"]
> 2 | [null,"7"]
> 2 | [null,"8"]
select * from regexp_matches('a1b2', '\d', null);
> regexp_matches
> ["1"]

-- Flags, and Java's syntax
select regexp_count(E'a\nb', '^\w$', 1, 'm') as m, regexp_count(E'\r\n', '.') as none, regexp_count(E'\r\n', '.', 1, 'd') as d, regexp_count(E'\r\n', '.', 1, 's') as s, regexp_count('é٣', '\w', 1, 'U') as u, regexp_count('é', '\w') as ascii;
> m | none | d | s | u | ascii
> 2 | 0 | 1 | 2 | 2 | 0
select regexp_like('a b', E'a \\  b # comment', 'x') as a, regexp_like('aB', 'a(?i)b') as b, regexp_like('AB', '(?i:a)b') as c, substring('ééé' from '(?U)\w+') as d;
> a | b | c | d
> true | true | false | ééé
select substring('x$1.5' from '\Q$\E[\d.-]+') as a, substring('aβ1' from '\p{IsGreek}\p{Digit}') as b, substring('ab_' from '[a[b]]+\u005f') as c, substring('a1b2' from '(?<=b)\d') as d, substring('-a-' from '[[:alpha:]]') as e;
> a | b | c | d | e
> $1.5 | β1 | ab_ | 2 | a
select regexp_like('a', 'a', 'q');
> error invalidArgument: Unknown regular expression flag: q
select regexp_like('a', 'a)(');
> error invalidArgument: Invalid regular expression 'a)(': a ) closes nothing
select regexp_like('a', '[z-a]');
> error invalidArgument: Invalid regular expression '[z-a]': invalid character class range
select regexp_like('a', '(?=a)');
> error invalidArgument: Invalid regular expression '(?=a)': lookahead cannot be matched in linear time
select regexp_like('aa', '(a)\1');
> error invalidArgument: Invalid regular expression '(a)\1': a backreference cannot be matched in linear time

-- No pattern hangs a node.
select repeat('a', 5000) ~ '(a+)+b' as a, regexp_count(repeat('a', 5000), '.*.*.*.*[bc]') as b;
> a | b
> false | 0
select regexp_like('a', '(' || repeat('a', 100) || '){1000}');
> error limitExceeded: The regular expression '(aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa...' is past the limit of 20000 characters, counting repetitions
select regexp_like(repeat('a', 1000000), '[ab]{1000}c');
> error limitExceeded: The regular expression needs too much work on this text: shorten one of them
