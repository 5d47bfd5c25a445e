create table people (id int primary key, name text, team int);
> ok 1
create table teams (team int primary key, title text);
> ok 1
insert into people values (1, 'Ada', 10), (2, 'Bo', 10), (3, 'Cy', 20), (4, 'Di', null), (5, 'Ed', 99);
> ok 5
insert into teams values (10, 'red'), (20, 'blue'), (30, 'green');
> ok 3

select name, title from people join teams on people.team = teams.team order by name;
> name | title
> Ada | red
> Bo | red
> Cy | blue
select name, title from people p left join teams t on p.team = t.team and title <> 'red' order by name;
> name | title
> Ada | NULL
> Bo | NULL
> Cy | blue
> Di | NULL
> Ed | NULL
select name, title from people p left join teams t on p.team = t.team where title is null order by name;
> name | title
> Di | NULL
> Ed | NULL
select name, title from people right join teams using (team) order by title, name;
> name | title
> Cy | blue
> NULL | green
> Ada | red
> Bo | red
select * from people full join teams using (team) order by team, id;
> team | id | name | title
> 10 | 1 | Ada | red
> 10 | 2 | Bo | red
> 20 | 3 | Cy | blue
> 30 | NULL | NULL | green
> 99 | 5 | Ed | NULL
> NULL | 4 | Di | NULL
select title, count(id) from teams natural left join people group by title order by title;
> title | count
> blue | 1
> green | 0
> red | 2
select a.name, b.name from people a, people b where a.id < b.id and a.team = b.team;
> name | name
> Ada | Bo
select count(*) from people, teams;
> count
> 15
select name, n from people, generate_series(1, id) as s (n) where id < 3 order by 1, 2;
> name | n
> Ada | 1
> Bo | 1
> Bo | 2
select title, first.name from teams t left join lateral
  (select name from people where team = t.team order by name limit 1) as first on true order by title;
> title | name
> blue | Cy
> green | NULL
> red | Ada

select name from people where team in (select team from teams where title like '%e') order by name;
> name
> Cy
select name from people where team not in (select team from teams) order by name;
> name
> Ed
select title from teams where team not in (select team from people);
> title
select title from teams t where not exists (select 1 from people where team = t.team);
> title
> green
select title, exists (select 1 from people where team = t.team) as staffed,
  (select count(*) from people where team = t.team) as size,
  (select name from people where team = t.team order by id desc limit 1) as newest
  from teams t order by title;
> title | staffed | size | newest
> blue | true | 1 | Cy
> green | false | 0 | NULL
> red | true | 2 | Bo
select name from people where id = (select max(id) from people);
> name
> Ed
select (select name from people);
> error cardinalityViolation: A subquery that is used as a value gave more than one row
select team from people, teams;
> error ambiguousColumn: Column "team" is ambiguous
select 1 from people, people;
> error invalidReference: "doc.people" stands in FROM more than once. Give one an alias
