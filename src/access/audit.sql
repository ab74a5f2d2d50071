-- The audit log. Triggers write it in the transaction of the change, so no feature has to remember to.

alter table audit_log enable row level security;

-- `before` and `after` are left out: only `audit_records` gives them.
grant select (org_id, id, at, real_user_id, user_id, view_id, action, subject, row_id, needs)
    on audit_log to vantage_app;

create policy read on audit_log for select
using (org_id = (select current_org_id()) and (select has_permission('audit.view')));

-- The fields of `these` that `those` lacks or has another value for, without the bookkeeping.
create function differing_fields(these jsonb, those jsonb) returns jsonb language sql immutable
return (select jsonb_object_agg(key, value)
        from jsonb_each(these - '{org_id,version,updated_at,updated_by}'::text[])
        where value <> coalesce(those -> key, 'null'));

create function fields_named(fields jsonb, names text[]) returns jsonb language sql immutable
return (select coalesce(jsonb_object_agg(name, fields -> name), '{}') from unnest(names) name
        where fields is not null);

-- One side of a row's record. A key of several columns says which row it is, so it is kept even where unchanged.
create function audit_values(these jsonb, those jsonb, keys text[], always text[]) returns jsonb
language sql immutable
return differing_fields(these, those - keys[2:]) || fields_named(these, always);

-- Writes one record for each changed row. In a statement on more than 200 rows, those of which nothing was
-- overwritten share one record with their count: they belong to a batch, such as an import or a transfer, whose
-- own row is recorded in full.
create function audit_rows() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    needed constant text := nullif(tg_argv[0], '');
    always constant text[] := tg_argv[1];
    keys constant text[] := tg_argv[2:];
    old_values jsonb[];
    new_values jsonb[];
    total bigint;
    recorded bigint := 0;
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
        if tg_op <> 'INSERT' then
            execute format(
                $insert$
                insert into audit_log (org_id, action, subject, row_id, needs, before, after)
                select coalesce((was ->> 'org_id')::uuid, current_org_id()), $1, $2, (was ->> $4[1])::uuid, $3,
                       audit_values(was, will, $4, $5), audit_values(will, was, $4, $5)
                from (select to_jsonb(o) as was, %s offset 0) pairs
                where will is null
                   or will || jsonb_strip_nulls(was - '{version,updated_at,updated_by}'::text[]) <> will
                $insert$,
                case tg_op when 'DELETE' then 'null::jsonb as will from old_rows o'
                     else format('to_jsonb(n) as will from old_rows o left join new_rows n using (%s)',
                                 array_to_string(keys, ', ')) end)
            using lower(tg_op), tg_table_name, needed, keys, always;
            get diagnostics recorded = row_count;
        end if;
        insert into audit_log (org_id, action, subject, needs, after)
        select coalesce((coalesce(new_values[1], old_values[1]) ->> 'org_id')::uuid, current_org_id()),
               lower(tg_op), tg_table_name, needed, jsonb_build_object('rows', total - recorded)
        where total > recorded;
        return null;
    end if;

    insert into audit_log (org_id, action, subject, row_id, needs, before, after)
    select coalesce((coalesce(n.row, o.row)
                     ->> case tg_table_name when 'organizations' then 'id' else 'org_id' end)::uuid,
                    current_org_id()),
           lower(tg_op), tg_table_name, (key ->> 0)::uuid, needed,
           audit_values(o.row, n.row, keys, always), audit_values(n.row, o.row, keys, always)
    from (select row, (select jsonb_agg(row -> k) from unnest(keys) k) as key
          from unnest(old_values) u (row)) o
    full join (select row, (select jsonb_agg(row -> k) from unnest(keys) k) as key
               from unnest(new_values) u (row)) n
        using (key)
    where coalesce(differing_fields(o.row, n.row), differing_fields(n.row, o.row)) is not null;
    return null;
end $$;

-- `needs` is the permission that shows the table's values. The first of `keys` becomes `row_id`. The columns in
-- `always` are recorded even where they are unchanged or empty.
create procedure audit_table(target regclass, needs text, keys text default 'id', always text[] default '{}')
language plpgsql as $$
declare
    event record;
begin
    for event in values
        ('insert', 'new table as new_rows'),
        ('update', 'old table as old_rows new table as new_rows'),
        ('delete', 'old table as old_rows')
    loop
        execute format(
            'create trigger %I after %s on %s referencing %s execute function audit_rows(%L, %L, %s)',
            'audit_' || event.column1, event.column1, target, event.column2, coalesce(needs, ''), always, keys);
    end loop;
end $$;

call audit_table('users', 'people.view');
call audit_table('organizations', 'organization.manage');
call audit_table('roles', null);
call audit_table('role_grants', 'access.view', 'role_id, permission');
call audit_table('memberships', 'people.view', 'user_id');
call audit_table('membership_roles', 'people.view', 'user_id, role_id');
call audit_table('overrides', 'access.view', 'user_id, permission', always => '{scope,ends_at}');

-- Records a refusal or an export, which change no row and so fire no trigger. The server calls it in a
-- transaction of its own, so the record survives a rollback and a look-only view.
create function record_event(event text, what text, details jsonb) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if current_user_id() is null or event not in ('refused', 'export') then
        perform refuse(403, 'This event can''t be recorded.');
    end if;
    insert into audit_log (action, subject, after) values (event, what, details);
end $$;

-- An account is shared by its organizations, so each has a record of what its holder does to it. That goes for
-- those that they have left too, whose histories still show their name.
create function copy_account_record() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if current_setting('vantage.copies_a_record', true) is distinct from 'yes' then
        perform set_config('vantage.copies_a_record', 'yes', true);
        insert into audit_log (org_id, at, real_user_id, user_id, view_id, action, subject, row_id, needs,
                               before, after)
        select m.org_id, new.at, new.real_user_id, new.user_id, new.view_id, new.action, new.subject,
               new.row_id, new.needs, new.before, new.after
        from memberships m where m.user_id = new.row_id and m.org_id is distinct from new.org_id;
        perform set_config('vantage.copies_a_record', '', true);
    end if;
    return null;
end $$;

create trigger copy_to_each_organization after insert on audit_log for each row
when (new.user_id is not null
      and (new.subject = 'pictures'
           or new.subject = 'users'
              and new.action in ('update', 'password_changed', 'password_reset', 'sign_on_connected',
                                 'sign_on_disconnected', 'factor_added', 'factor_removed', 'factors_reset',
                                 'recovery_codes_made', 'recovery_code_used')))
execute function copy_account_record();
