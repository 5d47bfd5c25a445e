create table lists (id int primary key, xs int[], tags text[], x int) clustered into 2 shards;
> ok 1
insert into lists values (1, [3, 1, 3], ['a'], 3), (2, [], [], 1), (3, null, null, 2), (4, [null, 2], ['b', null], null);
> ok 4

select xs || x as a, x || xs as b, xs || [9] as c, xs || '{8}' as d, tags || 'z' as e, 'z' || tags as f, tags || ['y'] as g from lists order by id;
> a | b | c | d | e | f | g
> [3,1,3,3] | [3,3,1,3] | [3,1,3,9] | [3,1,3,8] | ["a","z"] | ["z","a"] | ["a","y"]
> [1] | [1] | [9] | [8] | ["z"] | ["z"] | ["y"]
> [2] | [2] | [9] | [8] | ["z"] | ["z"] | ["y"]
> [null,2] | [null,2] | [null,2,9] | [null,2,8] | ["b",null,"z"] | ["z","b",null] | ["b",null,"y"]
select array_append(xs, x), array_prepend(x, xs), array_cat(xs, xs), concat(xs, [0]) from lists order by id;
> array_append | array_prepend | array_cat | concat
> [3,1,3,3] | [3,3,1,3] | [3,1,3,3,1,3] | [3,1,3,0]
> [1] | [1] | [] | [0]
> [2] | [2] | NULL | [0]
> [null,2,null] | [null,null,2] | [null,2,null,2] | [null,2,0]
-- types
select ['a'] || ['b'] as a, ['a'] || 'b' as b, [[1]] || [2] as c, [1] || [2.5] as d, [] || 1 as e, [1] || null as f, concat(['a'], ['b']) as g;
> a: text_array | b: text_array | c: integer_array_array | d: double precision_array | e: integer_array | f: integer_array | g: text_array
> ["a","b"] | ["a","b"] | [[1],[2]] | [1.0,2.5] | [1] | [1] | ["a","b"]
-- args: [[4, 5], 6, ["q"]]
select xs || $1 as a, xs || $2 as b, tags || $3 as c from lists where id = 1;
> a | b | c
> [3,1,3,4,5] | [3,1,3,6] | ["a","q"]

select xs[2:], xs[:1], xs[3:2], array_slice(xs, x, 99) from lists order by id;
> "xs"[2:] | "xs"[:1] | "xs"[3:2] | array_slice
> [1,3] | [3] | [] | [3]
> [] | [] | [] | []
> [] | [] | [] | []
> [2] | [null] | [] | [null,2]
select array_slice([1], 0, 1);
> error invalidArgument: Array positions count from 1, not 0
select array_set(xs, x, 7), array_set(xs, [5, 1], [50, 10]), xs from lists order by id;
> array_set | array_set | xs
> [3,1,7] | [10,1,3,null,50] | [3,1,3]
> [7] | [10,null,null,null,50] | []
> NULL | NULL | NULL
> NULL | [10,2,null,null,50] | [null,2]
select array_set([1], [1, 2], [3]);
> error invalidArgument: array_set needs as many values as positions
select array_set([1], 0, 3);
> error invalidArgument: Array positions count from 1, not 0
select array_set([1], 2000000000, 3);
> error limitExceeded: The resulting array would be longer than the limit of 5000000 elements

-- NULL is an element like any other, and elements are compared by value.
select array_unique(xs), array_difference(xs, [3, null]), array_position(xs, x), array_position(xs, 3, 2), xs && [x] as overlap from lists order by id;
> array_unique | array_difference | array_position | array_position | overlap
> [3,1] | [1] | 1 | 3 | true
> [] | [] | NULL | NULL | false
> [] | NULL | NULL | NULL | NULL
> [null,2] | [2] | 1 | NULL | true
select array_unique([[1], [2]], [[1]]), array_unique([1.0, 1.00]::numeric[]), array_position([{a = 1}, {a = 2}], {a = 2}), array_position([1, 'NaN'::double], 'NaN'::double);
> array_unique | array_unique | array_position | array_position
> [[1],[2]] | [1.0] | 2 | 2

select array_length(xs, 1), array_upper(xs, 2), array_lower(xs, 1), array_lower(xs, 0), null_or_empty(xs) from lists order by id;
> array_length | array_upper | array_lower | array_lower | null_or_empty
> 3 | NULL | 1 | NULL | false
> NULL | NULL | NULL | NULL | true
> NULL | NULL | NULL | NULL | true
> 2 | NULL | 1 | NULL | false
select array_length([[1], null, [2, 3]], 2), array_lower([[1], null], 2), array_unnest([[[1]], null, [[2], null]]), null_or_empty([]), null_or_empty(null);
> array_length | array_lower | array_unnest | null_or_empty | null_or_empty
> 2 | NULL | [[1],[2],null] | true | true
select array_unnest([1]);
> error unknownFunction: array_unnest needs an array of arrays, not a value of type integer_array

-- types
select array_min(xs), array_max(tags), array_sum(xs), array_avg(xs) from lists order by id;
> array_min: integer | array_max: text | array_sum: bigint | array_avg: numeric
> 1 | a | 7 | 2.333333333333333333333333333333333
> NULL | NULL | NULL | NULL
> NULL | NULL | NULL | NULL
> 2 | b | 2 | 2
-- types
select array_sum([1e100, 1.0, -1e100]), array_avg([1, 2]::real[]), array_sum([0.10, 0.25]::numeric[]), array_sum([9223372036854775807, 1, -2]);
> array_sum: double precision | array_avg: real | array_sum: numeric | array_sum: bigint
> 1.0 | 1.5 | 0.35 | 9223372036854775806
select array_sum([9223372036854775807, 1]);
> error overflow: The sum 9223372036854775808 overflows bigint: cast the array to numeric[]

select array_to_string(xs, '-'), array_to_string(tags, '', '?') from lists order by id;
> array_to_string | array_to_string
> 3-1-3 | a
> '' | ''
> NULL | NULL
> 2 | b?
select string_to_array('a,,b,', ',', ''), string_to_array('🚢a', null), string_to_array('', ','), string_to_array('a,b', ''), string_to_array(null, ',');
> string_to_array | string_to_array | string_to_array | string_to_array | string_to_array
> ["a",null,"b",null] | ["🚢","a"] | [] | ["a,b"] | NULL
select string_to_array(repeat(',', 6000000), ',');
> error limitExceeded: The resulting array would be longer than the limit of 5000000 elements

select id, generate_subscripts(xs, 1, true) as position from lists order by 1, 2;
> id | position
> 1 | 1
> 1 | 2
> 1 | 3
> 4 | 1
> 4 | 2
select * from generate_subscripts([[1, 2], null, [3, 4]], 2, true);
> generate_subscripts
> 2
> 1
select * from generate_subscripts([[1, 2], [3]], 2);
> error invalidArgument: generate_subscripts needs the arrays of one dimension to have the same length
-- types
select * from information_schema._pg_expandarray([2.5, null]);
> x: double precision | n: integer
> 2.5 | 1
> NULL | 2
