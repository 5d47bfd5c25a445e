create table words (id int primary key, word text, n int) clustered into 2 shards;
> ok 1
insert into words values (1, 'harbour', 3), (2, '🚢a⚓🌊z', 2), (3, '', 0), (4, null, 1), (5, 'Éa ßb', -2), (6, 'mast', null);
> ok 6

-- Characters are code points.
select length(word), octet_length(word), bit_length(word), ascii(word), reverse(word) from words order by id;
> length | octet_length | bit_length | ascii | reverse
> 7 | 7 | 56 | 104 | ruobrah
> 5 | 13 | 104 | 128674 | z🌊⚓a🚢
> 0 | 0 | 0 | 0 | ''
> NULL | NULL | NULL | NULL | NULL
> 5 | 7 | 56 | 201 | bß aÉ
> 4 | 4 | 32 | 109 | tsam
select lower(word), upper(word), initcap(word), initcap('o''NEIL  van-DYKE') from words order by id;
> lower | upper | initcap | initcap
> harbour | HARBOUR | Harbour | O'neil  Van-dyke
> 🚢a⚓🌊z | 🚢A⚓🌊Z | 🚢a⚓🌊z | O'neil  Van-dyke
> '' | '' | '' | O'neil  Van-dyke
> NULL | NULL | NULL | O'neil  Van-dyke
> éa ßb | ÉA SSB | Éa ßb | O'neil  Van-dyke
> mast | MAST | Mast | O'neil  Van-dyke
select left(word, n), right(word, n), substr(word, n), substring(word from n for 2) from words order by id;
> left | right | substr | substring
> har | our | rbour | rb
> 🚢a | 🌊z | a⚓🌊z | a⚓
> '' | '' | '' | ''
> NULL | NULL | NULL | NULL
> Éa  |  ßb | Éa ßb | Éa
> NULL | NULL | NULL | NULL
select strpos(word, 'z'), position('' in word), starts_with(word, '🚢') from words order by id;
> strpos | strpos | starts_with
> 0 | 1 | false
> 5 | 1 | true
> 0 | 1 | false
> NULL | NULL | NULL
> 0 | 1 | false
> 0 | 1 | false
select lpad(word, 6, '🐟-'), rpad(word, n, '.'), repeat(word, n), lpad(word, 9, '') from words order by id;
> lpad | rpad | repeat | lpad
> harbou | har | harbourharbourharbour | harbour
> 🐟🚢a⚓🌊z | 🚢a | 🚢a⚓🌊z🚢a⚓🌊z | 🚢a⚓🌊z
> 🐟-🐟-🐟- | '' | '' | ''
> NULL | NULL | NULL | NULL
> 🐟Éa ßb | '' | '' | Éa ßb
> 🐟-mast | NULL | NULL | mast
select chr(128674), substring('keel' for 2), substr('keel', 9), substr('keel', 2, 2147483647), left('keel', -2147483648);
> chr | substring | substr | substr | left
> 🚢 | ke | '' | eel | ''
select substr('keel', 2, -1);
> error invalidArgument: A substring cannot have the negative length -1
select chr(0);
> error invalidArgument: 0 is not the code point of a valid character
select chr(55357);
> error invalidArgument: 55357 is not the code point of a valid character
-- args: ["rudder", 2, 3]
select substr($1, $2), substr($1, $2, $3);
> substr | substr
> udder | udd

-- Joining
select word || '!' as a, n || word as b, concat(word, n, null) as c, concat_ws('/', word, null, n) as d from words order by id;
> a | b | c | d
> harbour! | 3harbour | harbour3 | harbour/3
> 🚢a⚓🌊z! | 2🚢a⚓🌊z | 🚢a⚓🌊z2 | 🚢a⚓🌊z/2
> ! | 0 | 0 | /0
> NULL | NULL | 1 | 1
> Éa ßb! | -2Éa ßb | Éa ßb-2 | Éa ßb/-2
> mast! | NULL | mast | mast
-- types
select 1 || 'a' as a, 'a' || 1.5 as b, 1 || 2 as c, 1 || null as d, concat(null, null) as e, concat(7, 'x') as f, concat_ws(null, 'a') as g;
> a: text | b: text | c: text | d: text | e: text | f: text | g: text
> 1a | a1.5 | 12 | NULL | '' | 7x | NULL

-- Trimming, splitting and replacing
select trim('  a b ') || '|' as a, trim(leading '🌊x' from '🌊x🌊🌋x') as b, rtrim('🌊🌋🌊', '🌊') as c, btrim('aba', '') as d, ltrim('a', null) as e;
> a | b | c | d | e
> a b| | 🌋x | 🌊🌋 | aba | NULL
select btrim('hzarh', word) from words order by id;
> btrim
> z
> hzarh
> hzarh
> NULL
> hzarh
> hzarh
select split_part('a::b::', '::', g), split_part('a::b', '', g) from generate_series(1, 4) g order by g;
> split_part | split_part
> a | a::b
> b | ''
> '' | ''
> '' | ''
select split_part('a', ',', 0);
> error invalidArgument: split_part counts its parts from 1, not 0
select replace('aaa', 'aa', '$&'), replace('aaa', '', 'x'), replace('abab', 'b', ''), translate('🚢abca', 'a🚢ac', '🌊xy');
> replace | replace | replace | translate
> $&a | aaa | aa | x🌊b🌊
select overlay('🚢bcdef' placing 'XY' from 2), overlay('abcdef' placing 'XY' from 3 for 0), overlay('ab' placing 'X' from 9);
> overlay | overlay | overlay
> 🚢XYdef | abXYcdef | abX

-- Limits
select repeat('ab', 2000000000);
> error limitExceeded: The resulting text would be longer than the limit of 50000000 characters
select lpad('a', 50001);
> error limitExceeded: lpad pads to at most 50000 characters, not 50001
select length(replace(repeat('a', 100000), 'a', repeat('b', 100000)));
> error limitExceeded: The resulting text would be longer than the limit of 50000000 characters
select length(repeat('a', 30000000) || repeat('b', 30000000));
> error limitExceeded: The resulting text would be longer than the limit of 50000000 characters

-- Names and literals
select quote_ident(name) from unnest(['plain_1', 'Mixed', 'select', 'a"b', '', 'Box[''k'']', 'a[''k'']; drop']) name order by name;
> quote_ident
> ""
> "Box"['k']
> "Mixed"
> "a""b"
> "a['k']; drop"
> plain_1
> "select"
select quote_literal('it''s'), quote_literal(null), quote_nullable(null), quote_nullable(4);
> quote_literal | quote_literal | quote_nullable | quote_nullable
> 'it''s' | NULL | NULL | '4'
select parse_ident('Fleet . "Big ""One""".x'), parse_ident('a.b(int)', false);
> parse_ident | parse_ident
> ["fleet","Big \"One\"","x"] | ["a","b"]
select parse_ident('a.b(int)');
> error invalidArgument: 'a.b(int)' is not a valid identifier
select parse_ident('a.', false);
> error invalidArgument: 'a.' is not a valid identifier

select count(distinct gen_random_text_uuid()), min(length(gen_random_text_uuid())) from generate_series(1, 500);
> count | min
> 500 | 20
