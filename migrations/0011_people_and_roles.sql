-- Each way of changing access. `0010_managing_access.sql` has the rules that they share.

-- For a search in which "Soren" finds "Søren". Unicode does not take a stroke for an accent, but people who type do.
create function unaccented(words text) returns text language sql immutable parallel safe
return case when octet_length(words) = length(words) then words
            else translate(regexp_replace(normalize(words, nfd), '[\u0300-\u036f]', '', 'g'), 'øØłŁđĐı', 'oOlLdDi') end;

create extension if not exists pg_trgm;
create index users_by_name on users (name, id);
create index users_search on users using gin (unaccented(name || ' ' || email) gin_trgm_ops) with (fastupdate = off);

-- The members, by name, for those who manage access and for the switcher. It is a function because `ilike`
-- can't use an index under row security. `pattern` also finds people by the name of a role.
create function find_people(pattern text, with_role uuid, active boolean, after_id uuid, most integer)
returns table (id uuid, name text, email text, is_active boolean, roles text[], reports_to uuid, overrides bigint)
language plpgsql stable security definer set search_path = public, pg_temp set plan_cache_mode = force_custom_plan as $$
#variable_conflict use_column
declare
    org constant uuid := current_org_id();
    after_name constant text := (select name from users where id = after_id);
    named_roles constant uuid[] := array(select id from roles where org_id = org and unaccented(name) ilike unaccented(pattern));
begin
    if not sees_all_access() then
        perform refuse(403, 'This takes the permission to manage people or to see access.');
    end if;
    return query
    with candidates as not materialized (
        select u.id, u.name, u.email, u.is_active and m.is_active as is_active, m.reports_to
        from users u join memberships m on (m.org_id, m.user_id) = (org, u.id)
        where (active is null or active = (u.is_active and m.is_active))
          and (after_name is null or (u.name, u.id) > (after_name, after_id))
          and (with_role is null or u.id in (select user_id from membership_roles where (org_id, role_id) = (org, with_role)))
    ), found as (
        (select * from candidates where pattern is null or unaccented(name || ' ' || email) ilike unaccented(pattern)
         order by name, id limit most)
        union
        (select * from candidates where named_roles <> '{}'
           and id in (select user_id from membership_roles where org_id = org and role_id = any (named_roles))
         order by name, id limit most)
        order by name, id limit most
    )
    select id, name, email, is_active, role_names(org, id), reports_to,
           (select count(*) from overrides o
            where (o.org_id, o.user_id) = (org, found.id) and (o.ends_at is null or o.ends_at > now()))
    from found order by name, id;
end $$;

create function roles_or_viewer(org uuid, role_ids uuid[]) returns uuid[] language sql stable
return coalesce(nullif(role_ids, '{}'), array(select id from roles where org_id = org and built_in = 'viewer'));

-- Adds a member with these roles, or as a viewer if there are none. The caller has judged the roles.
create function join_with_roles(org uuid, person uuid, role_ids uuid[]) returns void language plpgsql as $$
begin
    insert into memberships (org_id, user_id) values (org, person);
    insert into membership_roles
    select org, person, unnest(roles_or_viewer(org, array(select id from roles where org_id = org and id = any (role_ids))));
end $$;

create function require_roles_here(role_ids uuid[]) returns void language plpgsql as $$
begin
    if not role_ids <@ array(select id from roles where org_id = current_org_id()) then
        perform refuse(422, 'One of these roles no longer exists.', 'roles');
    end if;
end $$;

-- With no password, the person needs a reset link or single sign-on to get in.
create function create_person(full_name text, address text, password_hash text, role_ids uuid[]) returns uuid
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    person constant uuid := new_id();
begin
    perform lock_access('people.manage', 'access.manage');
    perform require_roles_here(role_ids);
    role_ids := roles_or_viewer(current_org_id(), role_ids);
    perform refuse_if(my_role_refusal(role_ids));
    insert into users (id, email, name, admin_could_know_password) values (person, address, full_name, true);
    insert into credentials select person, password_hash where password_hash is not null;
    perform join_with_roles(current_org_id(), person, role_ids);
    return person;
end $$;

create function update_account(person uuid, full_name text, address text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform begin_person_change(person);
    perform refuse_if(account_refusal(person));
    -- Nobody has shown that the new mailbox is this person's.
    update users set name = full_name, email = address,
                     admin_could_know_password = admin_could_know_password or email <> address
    where id = person;
end $$;

create function set_roles(person uuid, role_ids uuid[]) returns jsonb
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    before constant access_snapshot := begin_person_change(person);
    added uuid[];
begin
    perform require_roles_here(role_ids);
    if coalesce(cardinality(role_ids), 0) = 0 then
        perform refuse(422, 'Choose at least one role.', 'roles');
    end if;
    added := array(select unnest(role_ids)
                   except select role_id from membership_roles where org_id = current_org_id() and user_id = person);
    perform refuse_if(my_role_refusal(added));
    delete from membership_roles where org_id = current_org_id() and user_id = person and role_id <> all (role_ids);
    insert into membership_roles select current_org_id(), person, unnest(added);
    return judge_access_change(before);
end $$;

create function require_scope_of(wanted text, given scope, field text) returns void language plpgsql as $$
begin
    if not exists (select from permissions where key = wanted and (given is null or given = any (scopes))) then
        perform refuse(422, format('The permission %s has no scope “%s”.', wanted, given), field);
    end if;
end $$;

-- A null `new_scope` takes the permission away.
create function set_override(person uuid, wanted text, new_scope scope, until timestamptz, why text) returns jsonb
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    before constant access_snapshot := begin_person_change(person, until);
begin
    perform require_scope_of(wanted, new_scope, 'scope');
    if until <= now() then
        perform refuse(422, 'The last day is already over.', 'last_day');
    -- Also where it would lie dormant for want of the permission that it needs.
    elsif is_wider(new_scope, scope_of(wanted)) then
        perform refuse(403, format('You can''t give %s more widely than you hold it.', wanted));
    end if;
    insert into overrides values (current_org_id(), person, wanted, new_scope, until, why)
    on conflict (org_id, user_id, permission) do update set scope = new_scope, ends_at = until, reason = why;
    return judge_access_change(before);
end $$;

create function remove_override(person uuid, wanted text) returns jsonb
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    before constant access_snapshot := begin_person_change(person);
begin
    delete from overrides where (org_id, user_id, permission) = (current_org_id(), person, wanted);
    return judge_access_change(before);
end $$;

-- A reporting line changes no grant, but it lets each of the manager's `team` grants reach the person.
create function set_reports_to(person uuid, manager uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    mine jsonb;
    distance scope;
    gained text;
begin
    perform begin_person_change(person);
    mine := my_lasting_grants();
    distance := person_distance(person, current_user_id(), my_report_ids());
    if manager is not distinct from (select reports_to from memberships where org_id = org and user_id = person) then
        return;
    elsif manager is not null and not is_active_member(org, manager) then
        perform refuse(422, 'Choose an active member of this organization.', 'reports_to');
    elsif exists (with recursive above (id) as (
                      select manager union select reports_to from memberships, above where (org_id, user_id) = (org, id))
                  select from above where id = person) then
        perform refuse(422, 'That would make a circle, in which someone reports to themselves.', 'reports_to');
    end if;
    select min(g.key) into gained
    from unnest((snapshot_access(array[manager])).holdings) h, jsonb_each_text(h.grants) g
    where follows_reporting_lines(g.key, g.value::scope) and is_wider(distance, (mine ->> g.key)::scope);
    perform refuse_if(case when manager = current_user_id()
        then 'Nobody can widen their own access, and your ' || gained || ' would then reach this person.'
        else 'Their ' || gained || ' would then reach this person, and yours does not.' end);
    update memberships set reports_to = manager where org_id = org and user_id = person;
end $$;

create function set_active(person uuid, active boolean) returns jsonb
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    before constant access_snapshot := begin_person_change(person);
    was_active constant boolean := (select is_active from memberships where org_id = current_org_id() and user_id = person);
begin
    update memberships set is_active = active where org_id = current_org_id() and user_id = person;
    return judge_access_change(before, was_active, active);
end $$;

-- `grants` is each permission to its scope, and replaces what the role had. A built-in role keeps its name.
create function set_role(role uuid, new_name text, grants jsonb) returns jsonb
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    before access_snapshot;
begin
    perform lock_access('access.manage');
    update roles set version = version + 1, name = case when built_in is null then new_name else name end
    where org_id = org and id = role and built_in is distinct from 'owner';
    if not found then
        perform refuse(403, 'The owner role can''t be edited.');
    end if;
    before := snapshot_access(array(select user_id from membership_roles where org_id = org and role_id = role));
    perform require_scope_of(key, value::scope, '') from jsonb_each_text(grants);
    -- Also for a role that nobody has yet.
    perform refuse_if('You can''t give ' || min(key) || ' more widely or for longer than you hold it.')
    from jsonb_each_text(grants) left join role_grants g on (g.org_id, g.role_id, g.permission) = (org, role, key)
    where is_wider(value::scope, g.scope) and is_wider(value::scope, ((select my_lasting_grants()) ->> key)::scope);

    delete from role_grants where org_id = org and role_id = role and not grants ? permission;
    insert into role_grants select org, role, key, value::scope from jsonb_each_text(grants)
    on conflict (org_id, role_id, permission) do update set scope = excluded.scope;
    return judge_access_change(before);
end $$;

create function create_role(role_name text, copy_of uuid) returns uuid
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    role uuid;
begin
    perform lock_access('access.manage');
    insert into roles (org_id, name, position)
    select current_org_id(), role_name, max(position) + 1 from roles where org_id = current_org_id()
    having count(*) < 100 returning id into role;
    if not found then
        perform refuse(422, 'An organization can have up to 100 roles.', 'name');
    end if;
    perform set_role(role, role_name, (select coalesce(jsonb_object_agg(permission, scope), '{}') from role_grants
                                       where org_id = current_org_id() and role_id = copy_of));
    return role;
end $$;

create function delete_role(role uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_access('access.manage');
    delete from roles where org_id = current_org_id() and id = role and built_in is null;
    if not found then
        perform refuse(403, 'A built-in role can''t be deleted.');
    end if;
exception when foreign_key_violation then
    perform refuse(409, 'This role is still given to someone, or by a sign-on rule. Take it away there first.');
end $$;
