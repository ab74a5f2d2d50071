-- Helpers for the demo's files. They last as long as the connection.

create or replace function pg_temp.person(account text) returns uuid language sql stable as $$
    select id from users where email = account || '@example.com'
$$;

-- What follows is attributed to this account, in its organization.
create or replace function pg_temp.be(account text) returns void language sql as $$
    select act_as(id, organization_for(u, null)) from users u where id = pg_temp.person(account)
$$;

-- A number from 0 to `bound` - 1 that looks random and is the same on every run.
create or replace function pg_temp.pick(seed text, bound integer) returns integer language sql immutable as $$
    select (hashtext(seed) & 2147483647) % bound
$$;
