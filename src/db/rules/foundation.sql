-- What every feature's rules are built on: who a transaction runs as, refusing, and stamping a change.
--
-- Each installation has an application role of its own. As a file runs, that role's name takes the place of
-- the one written here.
--
-- `current_user_id`, `current_real_user_id`, `current_org_id`, `current_view_id` and `new_id` are in the first
-- migration, because columns' defaults call them.

-- For a table that requests reach only through named functions.
create procedure close_table(target regclass) language plpgsql as $$
begin
    execute format('alter table %s enable row level security', target);
    execute format('create policy nobody on %s using (false)', target);
end $$;

call close_table('_sqlx_migrations');
call close_table('installation');

-- A page's transaction can't write, and begins by working out who is asking. What it has worked out about
-- them it remembers, so that each policy of each statement need not do so again. That ends with the
-- transaction or with a change of identity, and a transaction that can write remembers nothing.
create function is_remembering() returns boolean language sql stable
return coalesce(current_setting('vantage.is_remembering', true) = 'yes', false);

create function remembered(setting text) returns text language sql stable
return case when is_remembering() then nullif(current_setting(setting, true), '') end;

create function remember(setting text, value text) returns text language sql stable
return case when is_remembering() then set_config(setting, value, true) else value end;

-- Sets who the rest of this transaction runs as.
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

-- Forms carry `version`, so that a stale edit is refused and overwrites nothing.
create function stamp_update() returns trigger language plpgsql as $$
begin
    new.version := old.version + 1;
    new.updated_by := current_user_id();
    new.updated_at := now();
    return new;
end $$;
