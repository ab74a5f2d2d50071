-- Who held what at any past moment.
--
-- Triggers keep a dated copy of each fact that decides access. The past is worked out from those copies as
-- `grants_of` works out the present, so an override that ran out needs no record of its own.

call close_table('access_facts');

create function every_organization() returns uuid language sql immutable
return '00000000-0000-0000-0000-000000000000'::uuid;

-- Times are in UTC, so that a value reads the same in every session.
create function layers_of(stack overrides) returns jsonb language sql stable
return (select jsonb_agg(jsonb_build_object('scope', scope, 'ends_at', ends_at at time zone 'UTC', 'reason', reason)
                         order by depth)
        from override_layers(stack));

create function moment_in(value jsonb, name text) returns timestamptz language sql stable
return (value ->> name)::timestamp at time zone 'UTC';

create view access_facts_now (org_id, kind, subject_id, detail, value) with (security_invoker) as
select org_id, 'member', user_id, '', jsonb_build_object('leaves_at', leaves_at at time zone 'UTC')
from memberships where is_active
union all
select org_id, 'role', user_id, role_id::text, '{}' from membership_roles
union all
select org_id, 'override', user_id, permission, layers_of(o) from overrides o
union all
select org_id, 'grant', role_id, permission, to_jsonb(scope) from role_grants
union all
select org_id, 'role_name', id, '', to_jsonb(name) from roles
union all
select id, 'areas_off', id, '', to_jsonb(areas_off) from organizations
union all
select every_organization(), 'account', id, '', jsonb_build_object('is_active', is_active)
from users where is_super_admin or not is_active;

-- A transaction's changes share one moment, so the record has no state that nobody was ever in. It is taken after
-- the access lock, which `now()` is not.
create function note_access_facts(org uuid, of_kind text, subject uuid, is_found boolean) returns void
language plpgsql set plan_cache_mode = force_generic_plan as $$
declare
    at constant timestamptz := set_config('vantage.access_changed_at', coalesce(
        nullif(current_setting('vantage.access_changed_at', true), ''), clock_timestamp()::text), true);
begin
    update access_facts f set until = greatest(since, at), ended_by = current_real_user_id()
    where (org_id, subject_id, kind) = (org, subject, of_kind) and until is null
      and not exists (select from access_facts_now n
                      where (n.org_id, n.subject_id, n.kind, n.detail, n.value) = (org, subject, of_kind, f.detail, f.value));
    insert into access_facts (org_id, kind, subject_id, detail, value, since, was_found, given_by, given_as)
    select org, kind, subject, detail, value, at, is_found, current_real_user_id(), current_user_id()
    from access_facts_now where (org_id, subject_id, kind) = (org, subject, of_kind)
    on conflict do nothing;
end $$;

-- Its arguments are the kind of fact, and the columns that hold its organization and its subject.
create function note_access_change() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform note_access_facts(coalesce((changed ->> tg_argv[1])::uuid, every_organization()), tg_argv[0],
                              (changed ->> tg_argv[2])::uuid, false)
    from (select distinct on (side -> tg_argv[2]) side as changed from unnest(array[to_jsonb(old), to_jsonb(new)]) side
          where side is not null) sides;
    return null;
end $$;

create trigger history after insert or delete or update of is_active, leaves_at on memberships
for each row execute function note_access_change('member', 'org_id', 'user_id');
create trigger history after insert or update or delete on membership_roles
for each row execute function note_access_change('role', 'org_id', 'user_id');
create trigger history after insert or update or delete on overrides
for each row execute function note_access_change('override', 'org_id', 'user_id');
create trigger history after insert or update or delete on role_grants
for each row execute function note_access_change('grant', 'org_id', 'role_id');
create trigger history after insert or delete or update of name on roles
for each row execute function note_access_change('role_name', 'org_id', 'id');
create trigger history after insert or update of areas_off on organizations
for each row execute function note_access_change('areas_off', 'id', 'id');
create trigger history after insert or update of is_active, is_super_admin on users
for each row execute function note_access_change('account', '', 'id');

-- Catches up with what fired no trigger: whatever was there before the record began, and a migration's changes.
create function note_all_access_facts() returns void language sql as $$
    select note_access_facts(org_id, kind, subject_id, true)
    from (select distinct org_id, kind, subject_id
          from access_facts_now n
          full join (select * from access_facts where until is null) f using (org_id, kind, subject_id, detail, value)
          where f.id is null or n.kind is null) stale
$$;

select note_all_access_facts();

create function facts_at(org uuid, of_kind text, subject uuid, at timestamptz) returns setof access_facts
language sql stable as $$
    select * from access_facts
    where (org_id, subject_id, kind) = (org, subject, of_kind) and since <= at and (until is null or until > at)
$$;

create function giver_of(fact access_facts) returns text language sql stable
return case when fact.was_found then 'from before this record began'
            when fact.given_by is null then 'given at set-up or from the command line'
            else 'given by ' || coalesce(display_name(fact.given_by), 'a super admin') || name_tag(fact.given_by)
                 || coalesce(', viewing as ' || display_name(nullif(fact.given_as, fact.given_by)), '') end;

-- What a membership gave. With `among`, only of those permissions.
create function past_member_grants(org uuid, person uuid, at timestamptz, among text[])
returns table (permission text, scope scope, why text) language sql stable as $$
    with given as (
        select g.detail as permission, max((g.value #>> '{}')::scope) as scope, false as is_override,
               string_agg(format('Role %s, %s', n.value #>> '{}', giver_of(r))
                          || case when g.since > r.since then ' (this permission ' || giver_of(g) || ')' else '' end,
                          '; ' order by n.value) as why
        from facts_at(org, 'role', person, at) r, facts_at(org, 'grant', r.detail::uuid, at) g,
             facts_at(org, 'role_name', r.detail::uuid, at) n
        where among is null or g.detail = any (among)
        group by 1
        union all
        -- A layer that has come back to the top is the doing of whoever first put it there.
        select o.detail, (layer ->> 'scope')::scope, true,
               'Override, ' || giver_of(coalesce(
                   (select f from access_facts f
                    where (f.org_id, f.subject_id, f.kind, f.detail) = (org, person, 'override', o.detail)
                      and f.since <= at and f.value -> 0 = layer order by f.since desc limit 1), o))
               || coalesce(': ' || (layer ->> 'reason'), '')
        from facts_at(org, 'override', person, at) o,
             lateral (select layer from jsonb_array_elements(o.value) with ordinality layers (layer, depth)
                      where coalesce(moment_in(layer, 'ends_at') > at, true) order by depth limit 1) top
    ), held as (
        select * from (select distinct on (permission) * from given order by permission, is_override desc) winners
        where scope is not null
    )
    select permission, scope, why from held join permissions on key = permission
    where chain <@ array(select permission from held)
      and exists (select from facts_at(org, 'member', person, at) where coalesce(moment_in(value, 'leaves_at') > at, true))
$$;

-- With `wanted`, only of that permission.
create function past_grants(org uuid, person uuid, at timestamptz, wanted text)
returns table (permission text, scope scope, why text) language plpgsql stable as $$
declare
    among constant text[] := (select chain from permissions where key = wanted);
    off constant jsonb := (select value from facts_at(org, 'areas_off', org, at));
    counted constant text[] := array(select key from permissions
                                     where key = coalesce(wanted, key) and not coalesce(off ? area_of(key), false));
    account jsonb := (select value from facts_at(every_organization(), 'account', person, at));
begin
    if off is null or account -> 'is_active' = 'false' then
        return;
    elsif account is null then
        return query select * from past_member_grants(org, person, at, among) g where g.permission = any (counted);
        return;
    end if;
    return query
    select key, 'all'::scope, 'Super admin' || coalesce((
        select '; viewing as ' || string_agg(display_name(v.target_id) || name_tag(v.target_id), ', ')
        from views v, past_member_grants(org, v.target_id, at, among) g
        where (v.org_id, v.viewer_id) = (org, person) and v.role_id is null and g.permission = key
          and v.started_at <= at and at < least(v.ended_at, v.expires_at)), '')
    from unnest(counted) key;
end $$;

-- Each moment at which what someone held may have changed.
create function past_moments(org uuid, person uuid) returns setof timestamptz language sql stable as $$
    with own as (select * from access_facts where org_id in (org, every_organization()) and subject_id = person)
    select unnest(array[since, until]) from own
    union select moment_in(value, 'leaves_at') from own where kind = 'member'
    union select moment_in(layer, 'ends_at')
          from (select value from own where kind = 'override' offset 0) o, jsonb_array_elements(value) layer
    union select unnest(array[since, until]) from access_facts
          where org_id = org and subject_id = any (org || array(select detail::uuid from own where kind = 'role'))
    union select unnest(array[started_at, least(ended_at, expires_at)]) from views
          where (org_id, viewer_id) = (org, person) and exists (select from own where kind = 'account')
$$;

create function require_access_view() returns void language plpgsql stable as $$
begin
    if not has_permission('access.view') then
        perform refuse(403, 'This takes the permission to see who may do what.');
    end if;
end $$;

-- Nothing is known of the time before.
create function access_history_start() returns timestamptz
language sql stable security definer set search_path = public, pg_temp
return (select min(since) from access_facts
        where (org_id, subject_id, kind) = (current_org_id(), current_org_id(), 'areas_off') and in_organization());

-- Each stretch for which someone held a permission in one way, between two moments. `since` is null if they held it
-- at the first, and `until` if they still did at the last.
create function past_holdings(wanted text, first timestamptz, last timestamptz)
returns table (id uuid, name text, email text, permission text, scope scope, why text, since timestamptz,
               until timestamptz)
language plpgsql stable security definer set search_path = public, pg_temp as $$
#variable_conflict use_column
declare
    org constant uuid := current_org_id();
begin
    perform require_access_view();
    first := greatest(least(first, now()), access_history_start());
    last := least(last, now());
    return query
    with people as (
        select distinct subject_id as person from access_facts
        where (org_id, kind) in ((org, 'member'), (every_organization(), 'account')) and first <= last
    ), steps as (
        select person, at, lead(at) over in_turn as next_at, row_number() over in_turn as step
        from people, lateral (select first union
                              select at from past_moments(org, person) at
                              where first < last and at > first and at <= last) moments (at)
        window in_turn as (partition by person order by at)
    ), held as (
        select *, step - row_number() over (partition by person, permission, scope, why order by at) as stretch
        from steps, past_grants(org, person, at, wanted)
    )
    select u.id, u.name, u.email, permission, scope, why, nullif(min(at), first),
           case when bool_and(next_at is not null) then max(next_at) end
    from held join users u on u.id = person
    group by u.id, permission, scope, why, stretch
    order by u.name, u.id, permission, min(at);
end $$;

-- What each person gained or lost at each moment between two, newest first.
create function past_changes(wanted text, first timestamptz, last timestamptz)
returns table (id uuid, name text, email text, at timestamptz, changes jsonb, changed_by text)
language sql stable security definer set search_path = public, pg_temp as $$
    with held as materialized (
        select * from past_holdings(wanted, first, last)
    ), changed as (
        select id, name, email, at,
               jsonb_agg(jsonb_build_object('permission', permission, 'before', was.scope, 'after', will.scope)
                         order by permission) as changes
        from (select id, name, email, permission, scope, until as at from held where until is not null) was
        full join (select id, name, email, permission, scope, since as at from held where since is not null) will
            using (id, name, email, permission, at)
        where was.scope is distinct from will.scope
        group by id, name, email, at
    )
    select *, (select coalesce(display_name(actor) || name_tag(actor), 'Command line')
               from access_facts f, lateral (select case when f.since = at then given_by else ended_by end) a (actor)
               where f.org_id in (current_org_id(), every_organization()) and (f.since = at or f.until = at) limit 1)
    from changed order by at desc, name, id
$$;

create function past_views(first timestamptz, last timestamptz)
returns table (id uuid, viewer text, viewer_email text, target text, target_email text, reason text,
               look_only boolean, started_at timestamptz, ended_at timestamptz, allowed_at timestamptz, pages bigint,
               changes bigint)
language plpgsql stable security definer set search_path = public, pg_temp as $$
#variable_conflict use_column
begin
    perform require_access_view(), audit_clearance();
    return query
    select v.id, a.name, a.email, b.name, b.email, reason, look_only, started_at,
           coalesce(ended_at, case when expires_at <= now() then expires_at end), allowed_at,
           (select count(*) from view_pages p where (p.org_id, p.view_id) = (v.org_id, v.id)),
           (select count(*) from audit_log l
            where (l.org_id, l.view_id) = (v.org_id, v.id) and action in ('insert', 'update', 'delete'))
    from views v join users a on a.id = viewer_id join users b on b.id = target_id
    where v.org_id = current_org_id() and role_id is null and started_at <= last and least(ended_at, expires_at) >= first
    order by started_at desc;
end $$;
