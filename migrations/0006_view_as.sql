-- View-as, and resolving a request to its effective user.

create table views (
    org_id uuid not null references organizations,
    id uuid not null default new_id(),
    -- No foreign key: the record outlives the sign-in.
    session_id uuid not null,
    viewer_id uuid not null references users,
    target_id uuid not null references users,
    reason text check (length(reason) <= 500),
    look_only boolean not null default false,
    started_at timestamptz not null default now(),
    expires_at timestamptz not null default now() + interval '8 hours',
    ended_at timestamptz,
    primary key (org_id, id)
);
create index on views (session_id, target_id, id);
create index on views (target_id, id);
create unique index views_do_not_nest on views (session_id) where ended_at is null;

call close_table('views');

create function audit_view() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    insert into audit_log (org_id, at, real_user_id, user_id, view_id, action, subject, row_id, after)
    values (new.org_id, coalesce(new.ended_at, new.started_at), new.viewer_id, new.target_id, new.id,
            case tg_op when 'INSERT' then 'view_started' else 'view_ended' end, 'views', new.id,
            jsonb_strip_nulls(jsonb_build_object('reason', new.reason, 'look_only', new.look_only)));
    return null;
end $$;

create trigger audit after insert or update of ended_at on views for each row execute function audit_view();

create function end_views_of(session uuid) returns void language sql as $$
    update views set ended_at = least(now(), expires_at) where session_id = session and ended_at is null;
$$;

create function end_views_with_session() returns trigger language plpgsql as $$
begin
    perform end_views_of(old.id);
    return null;
end $$;

create trigger end_views after delete on sessions for each row execute function end_views_with_session();

create function open_view(session uuid, org uuid, viewer uuid, target uuid, why text, only_look boolean)
returns void language sql as $$
    select end_views_of(session);
    insert into views (org_id, session_id, viewer_id, target_id, reason, look_only)
    values (org, session, viewer, target, why, only_look);
$$;

create function enter_view(session uuid, target uuid, why text, only_look boolean) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform from sessions where id = session and user_id = current_user_id() for update;
    if not found or not is_super_admin() then
        perform refuse(403, 'Only a super admin can view as someone.');
    end if;
    if not exists (select from users where id = target and is_active) then
        perform refuse(404, 'There is no such person.');
    end if;
    perform open_view(session, current_org_id(), current_user_id(), target, why, only_look);
end $$;

create function exit_view(session uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    perform end_views_of(session);
end $$;

-- The view that a `view_as_user_id` cookie stands for, or null if the cookie does not count.
create function view_for_cookie(session uuid, org uuid, viewer users, target uuid) returns views
language plpgsql as $$
declare
    latest views;
begin
    if not viewer.is_super_admin or org is null
       or not exists (select from users where id = target and is_active) then
        perform end_views_of(session);
        return null;
    end if;
    if not exists (select from views where session_id = session and target_id = target) then
        -- A cookie set by hand still leaves a record. The lock makes parallel requests open just one.
        perform from sessions where id = session for update;
        if found and not exists (select from views where session_id = session and target_id = target) then
            perform open_view(session, org, viewer.id, target, null, false);
        end if;
    end if;
    select * into latest from views where session_id = session and target_id = target order by id desc limit 1;
    if latest.ended_at is not null then
        return null;
    elsif latest.expires_at <= now() then
        perform end_views_of(session);
        return null;
    end if;
    return latest;
end $$;

-- Where I may work. A view stays where it began, so it has no such list.
create function my_organizations() returns table (id uuid, name text) language plpgsql stable as $$
begin
    if is_super_admin() then
        return query select o.id, o.name from organizations o;
    elsif current_view_id() is null then
        return query select o.id, o.name from memberships m join organizations o on o.id = m.org_id
                     where m.user_id = current_user_id() and m.is_active;
    end if;
end $$;

-- Everything that a request needs to know about who is asking, in one round trip. Every request runs it, so
-- it is written as few statements.
create function resolve_session(hash bytea, view_as uuid) returns jsonb
language plpgsql security definer set search_path = public, pg_temp set plan_cache_mode = force_generic_plan as $$
declare
    signed_in record;
    person users;
    org uuid;
    view views;
    is_super boolean;
    me record;
begin
    if current_user_id() is not null then
        perform require_no_identity();
    end if;
    select s.id as session_id, s.org_id, u as real_user into signed_in from sessions s join users u on u.id = s.user_id
    where s.token_hash = hash and s.expires_at > now() and u.is_active;
    if not found then
        return null;
    end if;
    person := signed_in.real_user;
    org := organization_for(person, signed_in.org_id);
    if view_as is not null then
        view := view_for_cookie(signed_in.session_id, org, person, view_as);
    end if;
    if view.id is not null then
        select * into person from users where id = view.target_id;
        org := view.org_id;
    end if;
    is_super := person.is_super_admin and view.id is null;
    perform act_as(person.id, org, (signed_in.real_user).id, view.id);

    select m.is_active is true or is_super as is_member, coalesce(m.custom_dashboard, 'default') as dashboard,
           case when m.is_active then role_names(org, person.id) else '{}' end as roles,
           coalesce(case when is_super and org is not null then (select jsonb_object_agg(key, 'all') from permissions)
                         when m.is_active then (select jsonb_object_agg(permission, scope) from grants_of(org, person.id, null))
                    end, '{}') as grants
    into me from (select) always left join memberships m on (m.org_id, m.user_id) = (org, person.id);
    if current_setting('transaction_read_only')::boolean then
        perform set_config('vantage.is_remembering', 'yes', true), set_config('vantage.grants', me.grants::text, true),
                set_config('vantage.is_member', me.is_member::text, true);
    end if;

    return jsonb_build_object(
        'session_id', signed_in.session_id,
        'user', jsonb_build_object('id', person.id, 'name', person.name, 'email', person.email),
        'real_user', jsonb_build_object('id', (signed_in.real_user).id, 'name', (signed_in.real_user).name,
                                        'email', (signed_in.real_user).email),
        'organization', (select to_jsonb(o) from organizations o where id = org),
        -- Where they may work. A view stays where it began, so it has no such list.
        'organizations', (select coalesce(jsonb_agg(jsonb_build_object('id', id, 'name', name) order by name, id), '[]')
                          from organizations where view.id is null and (is_super or id = any (array(
                              select org_id from memberships where user_id = person.id and is_active)))),
        'has_picture', exists (select from pictures where user_id = person.id),
        'is_in_a_project', me.is_member and exists (select from project_members where (org_id, user_id) = (org, person.id)),
        'waiting_notices', count_waiting_notices(),
        'is_member', me.is_member, 'roles', me.roles, 'custom_dashboard', me.dashboard, 'grants', me.grants,
        'is_super_admin', is_super,
        'view', case when view.id is not null then jsonb_build_object(
            'id', view.id, 'look_only', view.look_only,
            'seconds_left', floor(extract(epoch from view.expires_at - now()))::integer) end);
end $$;

-- Who viewed as me, and a count of what each view changed. It shows no values, so it needs no permission.
-- A view shows only its own organization's records, like everything else in it.
create function views_of_me(before_id uuid, most integer)
returns table (id uuid, viewer text, reason text, look_only boolean, started_at timestamptz,
               ended_at timestamptz, changes jsonb)
language sql stable security definer set search_path = public, pg_temp as $$
    select v.id, u.name, v.reason, v.look_only, v.started_at,
           coalesce(v.ended_at, case when v.expires_at <= now() then v.expires_at end),
           (select coalesce(jsonb_agg(c order by c.subject, c.action), '[]')
            from (select a.action, a.subject,
                         sum(case when a.row_id is null then coalesce((a.after -> 'rows')::bigint, 1) else 1 end) as rows
                  from audit_log a
                  where a.org_id = v.org_id and a.view_id = v.id and a.action in ('insert', 'update', 'delete', 'export')
                  group by a.action, a.subject) c)
    from views v join users u on u.id = v.viewer_id
    where v.target_id = current_user_id() and (before_id is null or v.id < before_id)
      and (current_view_id() is null or v.org_id = current_org_id())
    order by v.id desc limit most
$$;

create function sweep_sign_ins() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    update views set ended_at = expires_at where ended_at is null and expires_at <= now();
    delete from sessions where expires_at <= now();
    delete from attempts where last_at < now() - interval '1 hour';
    delete from known_devices where created_at < now() - interval '1 year';
end $$;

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
