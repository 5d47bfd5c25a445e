create table readings (id int primary key, data object) with (column_policy = 'dynamic');
> ok 1
-- args: [{"heat": 20.0, "tags": [], "later": null, "serial": 1, "steps": [1]}]
insert into readings (id, data, level) values (1, ?, 3);
> ok 1
-- types
select data['heat'], data['tags'], data['later'], level from readings;
> data['heat']: bigint | data['tags']: undefined_array | data['later']: undefined | level: bigint
> 20 | [] | NULL | 3

-- A guessed type gives way to what comes, where the stored values allow it.
-- args: [{"heat": 20.5, "tags": ["a"], "later": {"x": 1}, "serial": 9007199254740993, "steps": "[0.5]"}]
insert into readings (id, data) values (2, ?);
> ok 1
update readings set level = level * 1.5;
> ok 2
-- types
select data['heat'], data['tags'], data['later'], data['serial'], data['steps'], level from readings order by id;
> data['heat']: double precision | data['tags']: text_array | data['later']: object | data['serial']: bigint | data['steps']: double precision_array | level: double precision
> 20.0 | [] | NULL | 1 | [1.0] | 4.5
> 20.5 | ["a"] | {"x":1} | 9007199254740993 | [0.5] | NULL
select data from readings where data['heat'] < 20.25;
> data
> {"heat":20.0,"tags":[],"later":null,"serial":1,"steps":[1.0]}

-- Where they do not, nothing is cut or rounded.
insert into readings (id, data) values (3, {serial = 1.5});
> error invalidCast: Column data['serial']: 1.5 is no integer, and the column holds integers too large for double precision
insert into readings (id, level) values (3, 9007199254740993);
> error invalidCast: Column level: 9007199254740993 would be rounded, since the column holds fractions and so is of double precision
-- args: [{"mixed": [1, {"a": 1}]}]
insert into readings (id, data) values (3, ?);
> error typeMismatch: Column data['mixed']: [1, {"a": 1}] is not an array whose elements have one type

insert into readings (id, data, empty, nothing) values (3, '{"from_text": 1}', [], null);
> ok 1
insert into readings (id, empty) values (4, 'word');
> error typeMismatch: Column empty: word is not an array whose elements have one type
insert into readings (id, empty, nothing) values (4, [[1]], true);
> ok 1
-- types
select data['from_text'], empty, nothing from readings where id > 2 order by id;
> data['from_text']: bigint | empty: bigint_array_array | nothing: boolean
> 1 | [] | NULL
> NULL | [[1]] | true
