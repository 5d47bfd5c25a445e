create table docs (id int primary key, info object as (name text, size int default 7),
  fixed object(strict) as (a int), free object(ignored), parts array(object as (weight double, tags text[])));
> ok 1
insert into docs (id, info, fixed, free, parts) values
  (1, {name = 'one', colour = 'red', inner = {depth = 2}}, {a = null}, {x = 1}, [{weight = 1.5, tags = ['p']}, null, {}]),
  (2, null, {}, {x = 'text'}, []);
> ok 2
insert into docs (id) values (3);
> ok 1
-- args: [{"__proto__": 1, "name": "four"}]
insert into docs (id, info) values (4, ?);
> ok 1
insert into docs (id, fixed) values (5, {b = 1});
> error undeclaredKey: Column fixed['b'] unknown, and fixed is strict
select * from docs order by id;
> id | info | fixed | free | parts
> 1 | {"name":"one","size":7,"colour":"red","inner":{"depth":2}} | {"a":null} | {"x":1} | [{"weight":1.5,"tags":["p"]},null,{}]
> 2 | NULL | {} | {"x":"text"} | []
> 3 | {"size":7} | NULL | NULL | NULL
> 4 | {"name":"four","size":7,"__proto__":1} | NULL | NULL | NULL
-- types
select info['colour'], info['inner']['depth'], free['x'], parts['weight'], parts[1]['tags'] from docs order by id;
> info['colour']: text | info['inner']['depth']: bigint | free['x']: undefined | parts['weight']: double precision_array | parts[1]['tags']: text_array
> red | 2 | 1 | [1.5,null,null] | ["p"]
> NULL | NULL | "text" | [] | NULL
> NULL | NULL | NULL | NULL | NULL
> NULL | NULL | NULL | NULL | NULL
select id from docs where info['size'] = 7 and 1.5 = any(parts['weight']);
> id
> 1
select info['absent'] from docs;
> error unknownColumn: Column info['absent'] unknown
update docs set info['name'] = 'uno', info['fresh'] = true, parts[2] = {weight = 2} where id = 1;
> ok 1
select info, parts from docs where id = 1;
> info | parts
> {"name":"uno","size":7,"colour":"red","inner":{"depth":2},"fresh":true} | [{"weight":1.5,"tags":["p"]},{"weight":2.0},{}]

create table logs (day date, level text, message text) partitioned by (day, level) with (column_policy = 'dynamic');
> ok 1
insert into logs (day, level, message, code) values ('2020-01-01', 'info', 'a', 1), ('2020-01-02', null, 'b', 2);
> ok 2
-- types
select * from logs order by day;
> day: date | level: text | message: text | code: bigint
> 1577836800000 | info | a | 1
> 1577923200000 | NULL | b | 2
select message from logs where day > '2020-01-01' and level is null;
> message
> b
refresh table logs, logs partition (day = '2020-01-01', level = 'info');
> ok 2
refresh table logs;
> ok 1
