-- The audit log. Triggers write it in the transaction of the change, so no feature has to remember to.

create table audit_log (
    -- Null for what belongs to no organization, such as a failed sign-in to an unknown address.
    org_id uuid default current_org_id(),
    id bigint generated always as identity primary key,
    at timestamptz not null default now(),
    -- Who was at the keyboard, and as whom. They differ in a view; both are null for the command line.
    real_user_id uuid default current_real_user_id(),
    user_id uuid default current_user_id(),
    view_id uuid default current_view_id(),
    action text not null,
    subject text not null,
    row_id uuid,
    -- The permission that a reader needs, at scope `all`, for the values in this record.
    needs text,
    before jsonb,
    after jsonb,
    -- What the filter by area looks at: it sets what happens to an account apart from changes of its row.
    topic text generated always as (
        case when subject = 'users' and action not in ('insert', 'update', 'delete', 'export') then 'sign_ins'
             else subject end) stored
);
-- Each filter of the log has an index in the log's own order.
create index on audit_log (org_id, at, id);
create index on audit_log (org_id, real_user_id, at, id);
create index on audit_log (org_id, topic, at, id);
create index on audit_log (org_id, row_id, at, id);
create index on audit_log (org_id, user_id, at, id) where view_id is not null;
create index on audit_log (org_id, view_id) where view_id is not null;

alter table audit_log enable row level security;
-- `before` and `after` are left out: only `audit_records` gives them.
grant select (org_id, id, at, real_user_id, user_id, view_id, action, subject, row_id, needs)
    on audit_log to vantage_app;

create policy read on audit_log for select
using (org_id = (select current_org_id()) and (select holds('audit.view')));

-- The fields of `these` that `those` lacks or has another value for, without the bookkeeping.
create function differing_fields(these jsonb, those jsonb) returns jsonb language sql immutable
return (select jsonb_object_agg(key, value)
        from jsonb_each(these - '{org_id,version,updated_at,updated_by}'::text[])
        where value <> coalesce(those -> key, 'null'));

-- One record a changed row. A statement on more than 200 rows is the bulk of a batch, whose own row is
-- recorded in full, and gets one record with the count.
create function audit_rows() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    needed constant text := nullif(tg_argv[0], '');
    keys constant text[] := tg_argv[1:];
    old_values jsonb[];
    new_values jsonb[];
    total bigint;
begin
    if tg_op <> 'INSERT' then
        old_values := array(select to_jsonb(r) from old_rows r limit 200);
        total := (select count(*) from old_rows);
    end if;
    if tg_op <> 'DELETE' then
        new_values := array(select to_jsonb(r) from new_rows r limit 200);
        total := (select count(*) from new_rows);
    end if;

    if total > 200 then
        insert into audit_log (org_id, action, subject, needs, after)
        values (coalesce((coalesce(new_values[1], old_values[1]) ->> 'org_id')::uuid, current_org_id()),
                lower(tg_op), tg_table_name, needed, jsonb_build_object('rows', total));
        return null;
    end if;

    insert into audit_log (org_id, action, subject, row_id, needs, before, after)
    select coalesce((coalesce(n.row, o.row) ->> case tg_table_name when 'organizations' then 'id' else 'org_id' end)::uuid,
                    current_org_id()),
           lower(tg_op), tg_table_name, (key ->> 0)::uuid, needed,
           -- A key of several columns says which row it is, so it is kept even where unchanged.
           differing_fields(o.row, n.row - keys[2:]), differing_fields(n.row, o.row - keys[2:])
    from (select row, (select jsonb_agg(row -> k) from unnest(keys) k) as key from unnest(old_values) u (row)) o
    full join (select row, (select jsonb_agg(row -> k) from unnest(keys) k) as key from unnest(new_values) u (row)) n
        using (key)
    where coalesce(differing_fields(o.row, n.row), differing_fields(n.row, o.row)) is not null;
    return null;
end $$;

-- `needs` is the permission that shows the table's values. The first of `keys` becomes `row_id`.
create procedure audit_table(target regclass, needs text, keys text default 'id') language plpgsql as $$
declare
    event record;
begin
    for event in values
        ('insert', 'new table as new_rows'),
        ('update', 'old table as old_rows new table as new_rows'),
        ('delete', 'old table as old_rows')
    loop
        execute format(
            'create trigger %I after %s on %s referencing %s execute function audit_rows(%L, %s)',
            'audit_' || event.column1, event.column1, target, event.column2, coalesce(needs, ''), keys);
    end loop;
end $$;

call audit_table('users', 'people.view');
call audit_table('organizations', 'organization.manage');
call audit_table('roles', null);
call audit_table('role_grants', 'access.view', 'role_id, permission');
call audit_table('memberships', 'people.view', 'user_id');
call audit_table('membership_roles', 'people.view', 'user_id, role_id');
call audit_table('overrides', 'access.view', 'user_id, permission');

-- For what changes no row. The server calls it in a transaction of its own, so the record survives a
-- rollback and a look-only view.
create function record_event(event text, what text, details jsonb) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if current_user_id() is null or event not in ('refused', 'export') then
        perform refuse(403, 'This event can''t be recorded.');
    end if;
    insert into audit_log (action, subject, after) values (event, what, details);
end $$;

-- The permissions whose values I may read in the log. It refuses anyone who may not read the log at all.
create function audit_clearance() returns text[] language plpgsql stable as $$
declare
    held constant text[] := array(select permission from get_my_permissions() where scope = 'all');
begin
    if not 'audit.view' = any (held) then
        perform refuse(403, 'This takes the permission to read the audit log.');
    end if;
    return array(select key from permissions where chain <@ held);
end $$;

-- The newest records that match, with their values only for a reader who has what each one needs.
create function audit_records(person uuid, topics text[], of_row uuid, since timestamptz, until timestamptz,
                              only_views boolean, after_id bigint, most integer)
returns table (id bigint, at timestamptz, real_user_id uuid, user_id uuid, view_id uuid, action text, subject text,
               row_id uuid, needs text, is_readable boolean, before jsonb, after jsonb)
language plpgsql stable security definer set search_path = public, pg_temp set plan_cache_mode = force_custom_plan as $$
#variable_conflict use_column
declare
    cleared constant text[] := audit_clearance();
    org constant uuid := current_org_id();
    after_at constant timestamptz := (select at from audit_log where org_id = org and id = after_id);
begin
    return query
    with matching as not materialized (
        select *, needs is null or needs = any (cleared) as is_readable from audit_log
        where org_id = org and (topics is null or topic = any (topics)) and (of_row is null or row_id = of_row)
          and (since is null or at >= since) and (until is null or at < until)
          and (not only_views or view_id is not null) and (after_id is null or (at, id) < (after_at, after_id))
    ), found as (
        -- One branch for each identity, so that each can read an index in order.
        (select * from matching where person is null or real_user_id = person order by at desc, id desc limit most)
        union all
        (select * from matching where view_id is not null and user_id = person and real_user_id <> person
         order by at desc, id desc limit most)
    )
    select id, at, real_user_id, user_id, view_id, action, subject, row_id, needs, is_readable,
           case when is_readable then before end, case when is_readable then after end
    from found order by at desc, id desc limit most;
end $$;

-- What these people, roles and other rows are called. The log itself remembers the name of a deleted row.
create function audit_names(ids uuid[]) returns table (id uuid, name text)
language plpgsql stable security definer set search_path = public, pg_temp as $$
declare
    cleared constant text[] := audit_clearance();
    org constant uuid := current_org_id();
begin
    return query
    select wanted, coalesce(
        (select display_name(u.id) from users u where u.id = wanted),
        (select r.name from roles r where (r.org_id, r.id) = (org, wanted)),
        (select called from audit_log a,
             coalesce(a.after ->> 'name', a.before ->> 'name', a.after ->> 'title', a.after ->> 'contact',
                      a.after ->> 'file_name', a.after ->> 'email') called
         where (a.org_id, a.row_id) = (org, wanted) and (a.needs is null or a.needs = any (cleared))
           and called is not null
         -- A version's record is filed under its script or document, whose own name comes first.
         order by a.after ? 'file_name' is true, a.at desc, a.id desc limit 1))
    from unnest(ids) wanted;
end $$;

-- The members, and whoever else has acted here; with `typed`, those of that name or address.
create function audit_people(typed text, most integer) returns table (id uuid, name text)
language plpgsql stable security definer set search_path = public, pg_temp as $$
declare
    sees_addresses constant boolean := 'people.view' = any (audit_clearance());
    org constant uuid := current_org_id();
begin
    return query
    select u.id, u.name from users u
    where (typed is null or lower(u.name) = lower(typed) or sees_addresses and u.email = lower(typed))
      and (exists (select from memberships m where (m.org_id, m.user_id) = (org, u.id))
           or (select true from audit_log a where (a.org_id, a.real_user_id) = (org, u.id) order by a.at limit 1))
    order by u.name, u.id limit most;
end $$;
