-- Who holds what: from roles and overrides to grants, and the helpers that every policy asks.

-- The one definition that turns roles and overrides into grants, counted as if the person were active.
-- `among` narrows the work to one permission's chain; null means every permission.
create function grants_of(org uuid, person uuid, among text[], at timestamptz default now())
returns table (permission text, scope scope) language sql stable as $$
    with held (grants) as materialized (
        -- `jsonb_object_agg` keeps the last value of a key, so the widest role wins, and an override wins
        -- over any role.
        select jsonb_strip_nulls(jsonb_object_agg(permission, scope order by is_override, scope)) from (
            select g.permission, g.scope, false as is_override
            from membership_roles r join role_grants g using (org_id, role_id)
            where r.org_id = org and r.user_id = person
            union all
            select o.permission, top.scope, true from overrides o, override_at(o, at) top
            where o.org_id = org and o.user_id = person
        ) given where among is null or permission = any (among)
    )
    select p.key, (grants ->> p.key)::scope
    from held join permissions p on grants ? p.key and grants ?& p.chain
$$;

-- Policy helpers. They are PL/pgSQL because its plans are cached, and policies call them as
-- `(select f())`, so they run once a statement.

-- Always false in a view, where only the target's roles count, and with a token.
create function is_super_admin() returns boolean
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return current_view_id() is null and current_token_id() is null
        and exists (select from users where id = current_user_id() and is_super_admin and is_active);
end $$;

-- A last day counts from the moment when it is over, even before the clean-up has deactivated the person.
create function is_current(membership memberships) returns boolean language sql stable
return membership.is_active and (membership.leaves_at is null or membership.leaves_at > now());

create function is_active_member(org uuid, person uuid) returns boolean language plpgsql stable as $$
begin
    return exists (
        select from memberships m join users u on u.id = m.user_id
        where m.org_id = org and m.user_id = person and is_current(m) and u.is_active);
end $$;

-- Someone who works nowhere may still sign in to accept an invitation.
create function may_sign_in(person uuid) returns boolean language plpgsql stable as $$
begin
    return exists (
        select from users u
        where u.id = person and u.is_active
          and (u.is_super_admin
               or exists (select from memberships m where m.user_id = u.id and is_current(m))
               or exists (select from invitations i
                          where i.email = u.email and i.accepted_at is null
                            and roles_on_offer(i) is not null)));
end $$;

create function in_organization() returns boolean
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return coalesce(remembered('vantage.is_member')::boolean,
                    is_active_member(current_org_id(), current_user_id()) or is_super_admin());
end $$;

create function role_of_my_view() returns uuid
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return (select role_id from views where (org_id, id) = (current_org_id(), current_view_id()));
end $$;

-- A preview is a view of oneself with one role alone.
create function previewed_role() returns uuid language sql stable
return case when current_view_id() is not null and current_user_id() = current_real_user_id()
            then role_of_my_view() end;

-- What the role gives, cut down to what the person holds.
create function previewed_grants(org uuid, person uuid, role uuid) returns jsonb language plpgsql stable as $$
begin
    return (
        with shared as (
            select permission, least(g.scope, mine.value::scope) as scope
            from role_grants g
            join jsonb_each_text(grants_json(org, person, (select is_super_admin from users where id = person))) mine
              on mine.key = g.permission
            where (g.org_id, g.role_id) = (org, role))
        select coalesce(jsonb_object_agg(permission, scope), '{}') from shared join permissions on key = permission
        where chain <@ array(select permission from shared));
end $$;

create function has_project_roles() returns boolean language sql stable
return not is_cut_token() and previewed_role() is null;

create function get_my_permissions(among text[] default null)
returns table (permission text, scope scope) language plpgsql stable security definer
set search_path = public, pg_temp set plan_cache_mode = force_generic_plan as $$
declare
    off text[];
begin
    if is_remembering() then
        return query select key, value::scope from jsonb_each_text(remembered('vantage.grants')::jsonb)
                     where among is null or key = any (among);
        return;
    end if;
    off := permissions_off(current_org_id()) || permissions_cut();
    if current_org_id() is null then
        return;
    elsif is_super_admin() then
        return query select key, 'all'::scope from permissions
                     where (among is null or key = any (among)) and key <> all (off);
    elsif not is_active_member(current_org_id(), current_user_id()) then
        return;
    elsif previewed_role() is not null then
        return query select key, value::scope
                     from jsonb_each_text(previewed_grants(current_org_id(), current_user_id(), previewed_role()) - off)
                     where among is null or key = any (among);
    else
        return query select * from grants_of(current_org_id(), current_user_id(), among) g
                     where g.permission <> all (off);
    end if;
end $$;

create function granted_scope_uncached(wanted text) returns scope
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return (select g.scope from permissions p, get_my_permissions(p.chain) g
            where p.key = wanted and g.permission = wanted);
end $$;

-- The scope at which I hold a permission, or null. The remembered grants are searched as text, which is much
-- quicker than parsing them as JSON.
create function granted_scope(wanted text) returns scope language sql stable
return case when is_remembering()
    then nullif(
        split_part(split_part(current_setting('vantage.grants'), '"' || wanted || '": "', 2), '"', 1),
        '')::scope
    else granted_scope_uncached(wanted) end;

-- The scope at which I hold a permission, cut down to the narrowest of the permissions that it needs.
create function effective_scope(wanted text) returns scope
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return (select min(g.scope) from permissions p, get_my_permissions(p.chain) g
            where p.key = wanted having bool_or(g.permission = wanted));
end $$;

create function has_permission(wanted text) returns boolean language sql stable
return granted_scope(wanted) is not null;

-- Managing or explaining access means seeing every member, with their roles and overrides.
create function sees_all_access() returns boolean language sql stable
return exists (select from get_my_permissions('{people.manage,access.view}'));

create function owner_distance(owner uuid, me uuid) returns scope language sql immutable
return case when owner = me then 'own'::scope else 'all' end;

create function find_my_report_ids() returns uuid[]
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return array(select user_id from memberships
                 where org_id = current_org_id() and reports_to = current_user_id());
end $$;

create function my_report_ids() returns uuid[] language sql stable
return coalesce(remembered('vantage.reports'),
                remember('vantage.reports', find_my_report_ids()::text))::uuid[];

-- A row's distance is the narrowest scope that reaches it. A grant allows it when `scope >= distance`.
create function person_distance(person uuid, me uuid, my_reports uuid[]) returns scope
language sql immutable
return case when person = me then 'own'::scope when person = any (my_reports) then 'team' else 'all' end;

-- The active members whom a grant of this scope reaches, by display name only. It is for other functions,
-- which pass the scope that I hold.
create function people_within(reach scope, with_leavers boolean default false)
returns table (id uuid, name text) language sql stable as $$
    select u.id, u.name from memberships m join users u on u.id = m.user_id
    where m.org_id = current_org_id() and (with_leavers or m.is_active and u.is_active)
      and reach >= person_distance(u.id, (select current_user_id()), (select my_report_ids()))
$$;

-- The people whom I may choose for a row under this permission. Pickers, guards and policies all read it. The
-- permission's `picks` says whether it lists anyone, and whether that includes people who have left.
create function people_in_reach(wanted text) returns table (id uuid, name text)
language plpgsql stable security definer set search_path = public, pg_temp as $$
declare
    reach constant scope := effective_scope(wanted);
    picked constant text := (select picks from permissions where key = wanted);
begin
    if picked <> 'nobody' then
        return query select * from people_within(reach, picked = 'members_and_leavers');
    end if;
end $$;

-- The active members who hold a permission, oldest account first. Grants are worked out only for those whom a
-- role or an override may give it. It is for other functions, which decide who may know.
create function holders_of(wanted text, most integer default null) returns table (id uuid, name text)
language sql stable as $$
    select u.id, u.name from (
        select m.user_id from role_grants g join membership_roles m using (org_id, role_id)
        where g.org_id = current_org_id() and g.permission = wanted
        union
        select user_id from overrides
        where org_id = current_org_id() and permission = wanted and (scope is not null or beneath is not null)
        order by 1) candidates
    join users u on u.id = user_id
    where (select wanted <> all (permissions_off(current_org_id())))
      and is_active_member(current_org_id(), user_id)
      and wanted in (
          select permission
          from grants_of(current_org_id(), user_id, (select chain from permissions where key = wanted)))
    order by user_id limit most
$$;

-- For rows that have no owner, and so are reached only at `all`.
create function distance_of_unowned(id uuid) returns scope language sql immutable return 'all'::scope;

-- A visible row shows the names of the people it refers to, and nothing more of them.
-- A super admin may have acted here without being a member.
create function display_name(person uuid) returns text
language plpgsql stable strict security definer set search_path = public, pg_temp as $$
begin
    return (select u.name from users u
            where u.id = person and current_user_id() is not null
              and (u.is_super_admin
                   or exists (select from memberships m
                              where m.org_id = current_org_id() and m.user_id = person)
                   or exists (select from audit_log a
                              where a.org_id = current_org_id() and a.real_user_id = person)));
end $$;

create function zone_here() returns text language plpgsql stable as $$
begin
    if remembered('vantage.zone') is not null then
        return current_setting('vantage.zone');
    end if;
    return (select time_zone from organizations where id = current_org_id());
end $$;

create function today_here() returns date language sql stable
return (now() at time zone zone_here())::date;

create function role_names(org uuid, person uuid) returns text[] language plpgsql stable as $$
begin
    return array(select r.name
                 from membership_roles m join roles r on (r.org_id, r.id) = (m.org_id, m.role_id)
                 where m.org_id = org and m.user_id = person order by r.position, r.name);
end $$;

-- Runs with its caller's rights, so only the tables' owner and named functions can use it.
create function create_organization(org_name text) returns uuid language plpgsql as $$
declare
    org uuid;
begin
    insert into organizations (name) values (org_name) returning id into org;
    insert into roles (org_id, name, built_in, position) select org, key, key, position from built_in_roles;
    insert into role_grants
    select org, r.id, g.permission, g.scope from roles r join built_in_grants g on g.role = r.built_in
    where r.org_id = org;
    return org;
end $$;

create function add_member(org uuid, person uuid, built_in_role text) returns void language sql as $$
    insert into memberships (org_id, user_id) values (org, person);
    insert into membership_roles
    select org, person, id from roles where org_id = org and built_in = built_in_role;
$$;

alter table permissions enable row level security;
alter table built_in_roles enable row level security;
alter table built_in_grants enable row level security;
alter table organizations enable row level security;
alter table roles enable row level security;
alter table role_grants enable row level security;
alter table users enable row level security;
alter table memberships enable row level security;
alter table membership_roles enable row level security;
alter table overrides enable row level security;

grant select on permissions, built_in_roles, built_in_grants, organizations, roles, role_grants, users,
    memberships, membership_roles, overrides to vantage_app;
grant update (name, date_format, time_format, number_format, duration_format) on users to vantage_app;

create policy read on permissions for select using ((select in_organization()));

create policy read on built_in_roles for select using ((select in_organization()));

create policy read on built_in_grants for select using ((select in_organization()));

create policy read on organizations for select
using (id = (select current_org_id()) and (select in_organization()));

create policy read on roles for select
using (org_id = (select current_org_id()) and (select in_organization()));

create policy read on memberships for select using (
    org_id = (select current_org_id())
    and (user_id = (select current_user_id()) or (select sees_all_access())
         or (select granted_scope('people.view'))
            >= person_distance(user_id, (select current_user_id()), (select my_report_ids()))));

create policy read on users for select using (
    id = (select current_user_id()) or exists (select from memberships m where m.user_id = users.id));

create policy change_my_own on users for update
using (id = (select current_user_id()) and is_active and not (select is_cut_token()));

create policy read on membership_roles for select using (
    exists (select from memberships m
            where (m.org_id, m.user_id) = (membership_roles.org_id, membership_roles.user_id)));

create policy read on role_grants for select using (
    org_id = (select current_org_id()) and (select in_organization())
    and ((select sees_all_access())
         or role_id in (select role_id from membership_roles where user_id = (select current_user_id()))));

create policy read on overrides for select using (
    org_id = (select current_org_id())
    and (user_id = (select current_user_id()) or (select sees_all_access())));
