-- Each way of changing a person. `access/managing.sql` has the rules that they share.

-- For the command line: it runs with its caller's rights, and requests may not change the flag.
create function set_super_admin(person uuid, flag boolean) returns void language plpgsql as $$
declare
    home constant uuid := home_organization(person, null);
begin
    -- The trigger writes to this organization's log, and the person's other ones get a copy.
    perform act_as(null, home);
    update users set is_super_admin = flag where id = person and is_super_admin <> flag;
    if found then
        insert into audit_log (org_id, action, subject, row_id, needs, before, after)
        select org_id, 'update', 'users', person, 'people.view',
               jsonb_build_object('is_super_admin', not flag), jsonb_build_object('is_super_admin', flag)
        from memberships where user_id = person and org_id <> home;
    end if;
end $$;

-- With no password, the person needs a reset link or single sign-on to get in.
create function create_person(full_name text, address text, password_hash text, role_ids uuid[]) returns uuid
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    person constant uuid := new_id();
begin
    perform lock_access('people.manage', 'access.manage');
    perform require_no_token() where password_hash is not null;
    perform require_roles_here(role_ids);
    role_ids := roles_or_viewer(current_org_id(), role_ids);
    perform refuse_if(my_role_refusal(role_ids));
    insert into users (id, email, name, admin_could_know_password) values (person, address, full_name, true);
    insert into credentials select person, password_hash where password_hash is not null;
    perform join_with_roles(current_org_id(), person, role_ids);
    return person;
end $$;

-- With `by_mail`, both the old address and the new are told of a change.
create function update_account(person uuid, full_name text, address text, by_mail boolean default false)
returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform begin_person_change(person);
    perform refuse_if(account_refusal(person));
    insert into outbox (recipient, body)
    select recipient, jsonb_build_object(
               'kind', 'new_address', 'old', u.email, 'new', address, 'sender', display_name(current_user_id()),
               'organization', (select name from organizations where id = current_org_id()))
    from users u, unnest(array[u.email, address]) recipient
    where u.id = person and u.email <> address and by_mail;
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
                   except
                   select role_id from membership_roles where org_id = current_org_id() and user_id = person);
    perform refuse_if(my_role_refusal(added));
    delete from membership_roles
    where org_id = current_org_id() and user_id = person and role_id <> all (role_ids);
    insert into membership_roles select current_org_id(), person, unnest(added);
    return judge_access_change(before);
end $$;

create function require_scope_of(wanted text, given scope, field text) returns void language plpgsql as $$
begin
    if not exists (select from permissions where key = wanted and (given is null or given = any (scopes)))
    then
        perform refuse(422, format('The permission %s has no scope “%s”.', wanted, given), field);
    end if;
end $$;

-- What a dated override does now, out of `effects`, and then what happens as each layer ends. A later
-- step is against the step before it, so a gain that ends shows as a loss.
create function with_later_steps(effects jsonb, person uuid, wanted text) returns jsonb
language plpgsql stable as $$
declare
    org constant uuid := current_org_id();
    steps jsonb := (select coalesce(jsonb_agg(effect), '[]') from jsonb_array_elements(effects) effect
                    where effect ->> 'from' is null);
    at timestamptz;
begin
    for at in select distinct l.ends_at from overrides o, override_layers(o) l
              where (o.org_id, o.user_id, o.permission) = (org, person, wanted) and l.ends_at > now()
              order by 1
    loop
        steps := steps || effect_on(array[person], at, changed_grants(
            grants_json(org, person, false, at - interval '1 microsecond'), grants_json(org, person, false, at)));
    end loop;
    return steps;
end $$;

-- A permission that `wanted` needs, and that this member lacks. Their grant of `wanted` then does nothing.
create function missing_need(person uuid, wanted text) returns text
language sql stable security definer set search_path = public, pg_temp
return (select needed from permissions, unnest(chain) with ordinality needs (needed, place)
        where key = wanted and needed <> wanted and sees_all_access()
          and not grants_json(current_org_id(), person, false) ? needed
        order by place desc limit 1);

-- A null `new_scope` takes the permission away. A dated override lies on top of those that have not ended, and
-- an undated one replaces them all.
create function set_override(person uuid, wanted text, new_scope scope, until timestamptz, why text)
returns jsonb language plpgsql security definer set search_path = public, pg_temp as $$
declare
    before constant access_snapshot := begin_person_change(person, until);
    covered constant jsonb := (
        select jsonb_agg(jsonb_build_object('scope', l.scope, 'ends_at', l.ends_at, 'reason', l.reason)
                         order by l.depth)
        from overrides o, override_layers(o) l
        where (o.org_id, o.user_id, o.permission) = (current_org_id(), person, wanted) and until is not null
          -- One with the same end could never return.
          and (l.ends_at is null or l.ends_at > now() and l.ends_at <> until));
    effects jsonb;
begin
    perform require_scope_of(wanted, new_scope, 'scope');
    if until <= now() then
        perform refuse(422, 'The last day is already over.', 'last_day');
    elsif jsonb_array_length(covered) >= 20 then
        perform refuse(422, 'Up to 20 overrides of one permission can be stacked. Remove them first.', 'last_day');
    -- Checked here because `judge_access_change` misses an override that has no effect yet, when the person
    -- lacks a permission that it needs.
    elsif is_wider(new_scope, (my_grants() ->> wanted)::scope) then
        perform refuse(403, format('You can''t give %s more widely than you hold it.', wanted));
    end if;
    insert into overrides values (current_org_id(), person, wanted, new_scope, until, why)
    on conflict (org_id, user_id, permission) do update
    set scope = new_scope, ends_at = until, reason = why, beneath = covered;
    effects := judge_access_change(before);
    return case when until is null then effects else with_later_steps(effects, person, wanted) end;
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
    if manager is not distinct from (
        select reports_to from memberships where org_id = org and user_id = person)
    then
        return;
    elsif manager is not null and not is_active_member(org, manager) then
        perform refuse(422, '${CHOOSE_AN_ACTIVE_MEMBER}', 'reports_to');
    elsif is_at_or_below(org, manager, person) then
        perform refuse(422, 'That would make a circle, in which someone reports to themselves.',
                       'reports_to');
    end if;
    select min(first_grant_reaching_further(h.grants, mine, distance)) into gained
    from unnest((snapshot_access(array[manager])).holdings) h;
    perform refuse_if(case when manager = current_user_id()
        then 'Nobody can widen their own access, and your ' || gained || ' would then reach this person.'
        else 'Their ' || gained || ' would then reach this person, and yours does not.' end);
    update memberships set reports_to = manager where org_id = org and user_id = person;
end $$;

-- A layout grants nothing, so there is no change of access to judge.
create function set_dashboard(person uuid, layout dashboard) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform begin_person_change(person);
    update memberships set custom_dashboard = layout where org_id = current_org_id() and user_id = person;
end $$;

-- The names of up to three other people who can change my access.
create function people_to_ask() returns setof text
language sql stable security definer set search_path = public, pg_temp as $$
    select name from holders_of('people.manage', 4)
    where id <> current_user_id() and (select in_organization())
    limit 3
$$;
