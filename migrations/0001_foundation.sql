-- The application role, the identity of a transaction, and what every table shares.
--
-- Roles belong to a whole server, so each installation has one of its own. As a migration runs, its name
-- takes the place of the one written here.

do $$
begin
    if not exists (select from pg_roles where rolname = 'vantage_app') then
        begin
            create role vantage_app nologin;
        exception when duplicate_object or unique_violation then
            null; -- It was made at the same moment.
        end;
    end if;
    begin
        set local role vantage_app;
        reset role;
    exception when insufficient_privilege then
        execute format('grant vantage_app to %I', current_user);
    end;
exception when insufficient_privilege then
    raise exception 'this user can''t set up the role for requests; as a superuser, run: %grant vantage_app to %;',
        case when to_regrole('vantage_app') is null then 'create role vantage_app; ' else '' end,
        quote_ident(current_user);
end $$;

revoke all on schema public from public;
grant usage on schema public to vantage_app;
alter default privileges revoke execute on functions from public;
alter default privileges grant execute on functions to vantage_app;

create function app_role() returns text language sql immutable return 'vantage_app';

-- For a table that requests reach only through named functions.
create procedure close_table(target regclass) language plpgsql as $$
begin
    execute format('alter table %s enable row level security', target);
    execute format('create policy nobody on %s using (false)', target);
end $$;

call close_table('_sqlx_migrations');

create type scope as enum ('own', 'team', 'all');

-- The identity is transaction-local. A reused connection reports '' for an unset one, not null.
create function current_user_id() returns uuid language sql stable parallel safe
return nullif(current_setting('vantage.user_id', true), '')::uuid;

create function current_real_user_id() returns uuid language sql stable parallel safe
return nullif(current_setting('vantage.real_user_id', true), '')::uuid;

create function current_org_id() returns uuid language sql stable parallel safe
return nullif(current_setting('vantage.org_id', true), '')::uuid;

create function current_view_id() returns uuid language sql stable parallel safe
return nullif(current_setting('vantage.view_id', true), '')::uuid;

-- A page's transaction can't write, and begins by working out who is asking. What it has worked out about
-- them it remembers, so that each policy of each statement need not do so again. That ends with the
-- transaction or with a change of identity, and a transaction that can write remembers nothing.
create function is_remembering() returns boolean language sql stable
return coalesce(current_setting('vantage.is_remembering', true) = 'yes', false);

create function remembered(setting text) returns text language sql stable
return case when is_remembering() then nullif(current_setting(setting, true), '') end;

create function remember(setting text, value text) returns text language sql stable
return case when is_remembering() then set_config(setting, value, true) else value end;

create function act_as(person uuid, org uuid, real_person uuid default null, view uuid default null)
returns void language plpgsql as $$
begin
    perform set_config('vantage.user_id', coalesce(person::text, ''), true),
            set_config('vantage.real_user_id', coalesce(real_person::text, person::text, ''), true),
            set_config('vantage.org_id', coalesce(org::text, ''), true),
            set_config('vantage.view_id', coalesce(view::text, ''), true),
            set_config('vantage.is_remembering', '', true);
end $$;

-- The server shows these messages as they are: VT403 becomes a 403, and so on.
create function refuse(status integer, message text, field text default '') returns void
language plpgsql as $$
begin
    raise exception using errcode = 'VT' || status, message = message, column = field;
end $$;

-- Sign-in and sessions come before an identity, so no statement that runs as a person may reach them.
create function require_no_identity() returns void language plpgsql stable as $$
begin
    if current_user_id() is not null then
        perform refuse(403, 'This is not available to a signed-in person.');
    end if;
end $$;

-- A version 7 UUID with sub-millisecond precision, so ordering by id is ordering by time.
create function new_id(at timestamptz default clock_timestamp()) returns uuid language plpgsql as $$
declare
    micros constant bigint := extract(epoch from at) * 1000000;
begin
    return encode(
        int8send((micros / 1000) << 16 | x'7000'::bigint | (micros % 1000 * 4096 / 1000))
            || substring(uuid_send(gen_random_uuid()) from 9),
        'hex');
end $$;

-- Forms carry `version`, so that a stale edit is refused and overwrites nothing.
create function stamp_update() returns trigger language plpgsql as $$
begin
    new.version := old.version + 1;
    new.updated_by := current_user_id();
    new.updated_at := now();
    return new;
end $$;

create table installation (
    only_row boolean primary key default true check (only_row),
    is_demo boolean not null default false,
    setup_token_hash bytea
);
insert into installation default values;
call close_table('installation');
