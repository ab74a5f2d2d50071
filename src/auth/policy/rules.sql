-- What an organization demands of the sign-ins that work in it.

call close_table('sign_in_policies');
call audit_table('sign_in_policies', 'organization.manage', 'org_id');

create function is_subject_to(policy sign_in_policies, person uuid) returns boolean language sql stable
return policy.role_ids is null
    or exists (select from membership_roles
               where (org_id, user_id) = (policy.org_id, person) and role_id = any (policy.role_ids));

-- Null if the person meets the policy. Anyone can add a factor while they are kept out, and an owner's factor
-- stands in for single sign-on. So no policy, and no broken provider, locks out an owner. A token has no session.
create function unmet_demand(policy sign_in_policies, person users, session sessions) returns jsonb
language plpgsql stable as $$
declare
    factor_will_do boolean;
    due_at timestamptz;
begin
    if policy.requirement = 'sign_on' and session.by_sign_on is not false or not is_subject_to(policy, person.id) then
        return null;
    end if;
    factor_will_do := policy.requirement = 'factor' or person.is_super_admin or is_owner(policy.org_id, person.id);
    if factor_will_do and has_factor(person.id) then
        return null;
    end if;
    due_at := policy.grace_days * interval '1 day' + greatest(
        policy.required_since, (select created_at from memberships where (org_id, user_id) = (policy.org_id, person.id)));
    return jsonb_build_object(
        'requirement', policy.requirement, 'of', (select name from organizations where id = policy.org_id),
        'due_at', due_at, 'is_due', due_at <= now(), 'a_factor_will_do', factor_will_do);
end $$;

create function sign_in_state(person users, org uuid, session sessions) returns jsonb
language plpgsql stable as $$
declare
    policy sign_in_policies;
begin
    select * into policy from sign_in_policies where org_id = org;
    return jsonb_build_object(
        'has_super_admin_flag', person.is_super_admin, 'has_factor', has_factor(person.id),
        'by_sign_on', session.by_sign_on is true, 'is_proven', is_proven(session),
        'asks_again', policy.asks_again is true,
        'demand', case when policy.requirement is not null then unmet_demand(policy, person, session) end);
end $$;

-- The shortest limit among a person's organizations holds, since one sign-in opens them all.
create function ends_for_being_idle(session sessions, org uuid) returns boolean language plpgsql as $$
declare
    ends_at timestamptz;
begin
    if session.last_seen_at > now() - interval '1 minute' then
        return false;
    end if;
    select min(greatest(session.last_seen_at, idle_since) + idle_minutes * interval '1 minute') into ends_at
    from sign_in_policies
    where org_id = any (org || array(select org_id from memberships m where user_id = session.user_id and is_current(m)));
    if ends_at <= now() then
        delete from sessions where id = session.id;
    elsif ends_at is not null then
        update sessions set last_seen_at = now() where id = session.id;
    end if;
    return coalesce(ends_at <= now(), false);
end $$;

-- With how many active members it applies to, and how many of those have no second factor.
create function sign_in_policy() returns jsonb
language plpgsql stable security definer set search_path = public, pg_temp as $$
declare
    policy sign_in_policies;
begin
    if not has_permission('organization.manage') then
        perform refuse(403, 'This takes the permission to manage the organization.');
    end if;
    select * into policy from sign_in_policies where org_id = current_org_id();
    return jsonb_strip_nulls(to_jsonb(policy)) || (
        select jsonb_build_object('members', count(*), 'without_factor', count(*) filter (where not has_factor(user_id)))
        from memberships m where org_id = current_org_id() and is_current(m) and is_subject_to(policy, user_id));
end $$;

-- The days of grace start again when the requirement changes, or takes in more people.
create function set_sign_in_policy(session uuid, read_version integer, required text, of_roles uuid[], grace integer,
                                   idle integer, asks boolean) returns boolean
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_access('organization.manage'), require_no_token(), require_recent_proof(session, current_org_id());
    perform require_roles_here(of_roles);
    insert into sign_in_policies as p (org_id, requirement, role_ids, grace_days, idle_minutes, asks_again)
    values (current_org_id(), required, of_roles, grace, idle, asks)
    on conflict (org_id) do update
    set requirement = required, role_ids = of_roles, grace_days = grace, idle_minutes = idle, asks_again = asks,
        required_since = case when p.requirement = required and (p.role_ids is null or p.role_ids @> of_roles)
                              then p.required_since else now() end,
        idle_since = case when p.idle_minutes is null and idle is not null then now() else p.idle_since end,
        version = p.version + 1
    where p.version = read_version;
    return found;
end $$;
