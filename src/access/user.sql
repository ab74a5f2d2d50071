-- From a session or a token to its effective user.

-- `preferred` if the person may work there, else their first organization, else null.
create function organization_for(person users, preferred uuid) returns uuid language plpgsql stable as $$
begin
    return coalesce(
        case when person.is_super_admin then preferred end,
        (select org_id from memberships m where user_id = person.id and is_current(m)
         order by org_id = preferred desc, created_at, org_id limit 1),
        (select id from organizations where person.is_super_admin order by id limit 1));
end $$;

-- The organization whose audit log records an event of this account. For someone who works nowhere, it is
-- where they last did; for an unknown address, the installation's first. So every record has a reader.
create function home_organization(person uuid, preferred uuid) returns uuid language sql stable
return coalesce((select organization_for(u, preferred) from users u where id = person),
                (select org_id from memberships where user_id = person order by created_at desc limit 1),
                (select id from organizations order by id limit 1));

create function record_account_event(person uuid, event text, org uuid default null) returns void
language sql as $$
    insert into audit_log (org_id, real_user_id, user_id, action, subject, row_id)
    values (home_organization(person, org), person, person, event, 'users', person);
$$;

-- Where I may work. A view stays where it began, so it has no such list.
create function my_organizations() returns table (id uuid, name text) language plpgsql stable as $$
begin
    if is_super_admin() then
        return query select o.id, o.name from organizations o;
    elsif current_view_id() is null then
        return query select o.id, o.name from memberships m join organizations o on o.id = m.org_id
                     where m.user_id = current_user_id() and is_current(m);
    end if;
end $$;

-- What a request needs to know about its effective user, whom it also makes the transaction's identity. Every
-- request runs it, so it is written as few statements.
create function describe_user(person users, real_user users, org uuid, view views) returns jsonb
language plpgsql as $$
declare
    has_token constant boolean := current_token_id() is not null;
    is_super constant boolean := person.is_super_admin and view.id is null and not has_token;
    me record;
    held jsonb;
begin
    perform act_as(person.id, org, real_user.id, view.id);
    select is_current(m) is true or is_super as is_member, is_current(m) is true as has_membership,
           to_jsonb(o) as organization, o.time_zone, o.areas_off,
           exists (select from timers where (org_id, user_id) = (org, person.id)) as has_timer,
           coalesce(m.custom_dashboard, 'default') as dashboard,
           case when view.role_id is not null
                    then array(select name from roles where (org_id, id) = (org, view.role_id))
                when is_current(m) then role_names(org, person.id) else '{}' end as roles,
           coalesce(case when is_super and org is not null
                             then (select jsonb_object_agg(key, 'all') from permissions)
                         when is_current(m) and view.role_id is not null
                             then previewed_grants(org, person.id, view.role_id)
                         when is_current(m)
                             then (select jsonb_object_agg(permission, scope)
                                   from grants_of(org, person.id, null))
                    end, '{}') - permissions_cut() as grants
    into me from (select) always
    left join memberships m on (m.org_id, m.user_id) = (org, person.id)
    left join organizations o on o.id = org;
    held := case when me.areas_off <> '{}' then me.grants - permissions_off(org) else me.grants end;
    if current_setting('transaction_read_only')::boolean then
        perform set_config('vantage.is_remembering', 'yes', true),
                set_config('vantage.grants', held::text, true),
                set_config('vantage.is_member', me.is_member::text, true),
                set_config('vantage.zone', case when me.is_member then me.time_zone else '' end, true);
    end if;

    return jsonb_build_object(
        'user', jsonb_build_object('id', person.id, 'name', person.name, 'email', person.email),
        'real_user', jsonb_build_object('id', real_user.id, 'name', real_user.name, 'email', real_user.email),
        'organization', me.organization,
        -- Where they may work. A view stays where it began, so it has no such list.
        'organizations', (
            select coalesce(jsonb_agg(jsonb_build_object('id', id, 'name', name) order by name, id), '[]')
            from organizations
            where view.id is null and not has_token
              and (is_super or id = any (array(
                  select org_id from memberships m where user_id = person.id and is_current(m))))),
        'has_picture', exists (select from pictures where user_id = person.id),
        'is_in_a_project',
            me.is_member and exists (select from project_members where (org_id, user_id) = (org, person.id))
            and 'projects' <> all (me.areas_off) and has_project_roles(),
        'waiting_notices', count_waiting_notices(), 'waiting_work', count_waiting_work(held),
        'has_membership', me.has_membership, 'timer', case when me.has_timer then my_timer() end,
        'formats', jsonb_build_object('date', person.date_format, 'time', person.time_format,
                                      'number', person.number_format, 'duration', person.duration_format),
        'is_member', me.is_member, 'roles', me.roles, 'custom_dashboard', me.dashboard, 'grants', held,
        'grants_with_areas_off', nullif(me.grants, held),
        'is_super_admin', is_super,
        'viewed_by', (select u.name from views v join users u on u.id = v.viewer_id
                      where view.id is null and v.target_id = person.id and v.viewer_id <> person.id
                        and v.ended_at is null and v.expires_at > now() limit 1),
        'view', case when view.id is not null then jsonb_build_object(
            'id', view.id, 'look_only', view.look_only,
            'seconds_left', floor(extract(epoch from view.expires_at - now()))::integer) end);
end $$;

-- Null if the session is not signed in. Someone who has not met their organization's demand in time is in no
-- organization until they do.
create function resolve_session(hash bytea, view_as uuid) returns jsonb
language plpgsql security definer
set search_path = public, pg_temp set plan_cache_mode = force_generic_plan as $$
declare
    signed_in record;
    person users;
    org uuid;
    view views;
    state jsonb;
begin
    if current_user_id() is not null then
        perform require_no_identity();
    end if;
    select s as session, u as real_user into signed_in
    from sessions s join users u on u.id = s.user_id
    where s.token_hash = hash and s.expires_at > now() and u.is_active;
    if not found then
        return null;
    end if;
    person := signed_in.real_user;
    org := organization_for(person, (signed_in.session).org_id);
    if org is null and not may_sign_in(person.id) or ends_for_being_idle(signed_in.session, org) then
        return null;
    end if;
    if view_as is not null then
        view := view_for_cookie((signed_in.session).id, org, person, view_as);
    end if;
    org := coalesce(view.org_id, org);
    state := sign_in_state(person, org, signed_in.session);
    if state #> '{demand,is_due}' = 'true' then
        org := null;
        view := null;
    elsif view.id is not null then
        select * into person from users where id = view.target_id;
    end if;
    return describe_user(person, signed_in.real_user, org, view)
        || jsonb_build_object('session_id', (signed_in.session).id, 'sign_in', state);
end $$;

-- Null if the token is unknown or has ended, or its person has left.
create function resolve_token(hash bytea) returns jsonb
language plpgsql security definer
set search_path = public, pg_temp set plan_cache_mode = force_generic_plan as $$
declare
    presented record;
    token tokens;
    state jsonb;
begin
    perform require_no_identity();
    select t as token, u as person, s.last_used_at into presented
    from token_secrets s join tokens t using (org_id, id) join users u on u.id = t.user_id
    where s.token_hash = hash and is_alive(t) and is_active_member(t.org_id, t.user_id);
    if not found then
        return null;
    end if;
    token := presented.token;
    if (presented.last_used_at > now() - interval '1 minute') is not true then
        -- Another request that is noting the same need not be waited for.
        update token_secrets set last_used_at = now()
        where (org_id, id) in (select org_id, id from token_secrets where token_hash = hash
                               for no key update skip locked);
    end if;
    perform set_config('vantage.token_id', token.id::text, true);
    state := sign_in_state(presented.person, token.org_id, null);
    return describe_user(presented.person, presented.person,
                         case when state #>> '{demand,is_due}' is distinct from 'true' then token.org_id end, null)
        || jsonb_build_object('session_id', token.id, 'sign_in', state, 'token', jsonb_build_object(
               'id', token.id, 'is_cut', token.permissions is not null, 'is_read_only', token.is_read_only));
end $$;

-- A member as the effective user of a request of their own, for explaining what they may do. It leaves the
-- transaction's identity as it was.
create function describe_member(person uuid) returns jsonb
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    asker constant uuid[] := array[current_user_id(), current_real_user_id(), current_view_id()];
    member users;
    described jsonb;
begin
    select u.* into member from users u join memberships m on (m.org_id, m.user_id) = (org, u.id)
    where u.id = person and has_permission('access.view');
    if not found then
        perform refuse(403, 'Only a member can be asked about, by someone who may see access.');
    end if;
    described := describe_user(member, member, org, null) || jsonb_build_object(
        'session_id', person, 'sign_in', sign_in_state(member, org, null), 'organizations', '[]'::jsonb,
        'timer', null, 'viewed_by', null, 'waiting_notices', 0, 'waiting_work', '{}'::jsonb);
    perform act_as(asker[1], org, asker[2], asker[3]);
    return described;
end $$;
