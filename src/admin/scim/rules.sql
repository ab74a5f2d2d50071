-- What an identity provider has said of members and roles. Changes of access go through `users/rules.sql`.

call close_table('provisioned');
call audit_table('provisioned', 'people.view');

create function require_people_manage() returns void language plpgsql stable as $$
begin
    if not has_permission('people.manage') then
        perform refuse(403, '${NEEDS_PEOPLE_MANAGE}');
    end if;
end $$;

create view provider_users with (security_invoker) as
select u.id, u.name, u.email, is_current(m) and u.is_active as is_active, m.reports_to, p.profile,
       coalesce(p.profile ->> 'userName', u.email) as user_name, p.is_deleted is true as is_deleted
from memberships m join users u on u.id = m.user_id
left join provisioned p on (p.org_id, p.id) = (m.org_id, m.user_id)
where m.org_id = current_org_id();

-- `wanted` has the attributes that must be equal, by their lower-case names. Deleted people are found only by
-- `{"deleted": …}`.
create function scim_users(wanted jsonb, skip bigint, most bigint) returns jsonb
language plpgsql stable security definer set search_path = public, pg_temp set plan_cache_mode = force_custom_plan as $$
begin
    perform require_people_manage();
    return (
        with matching as (
            select * from provider_users
            where is_deleted = wanted ? 'deleted'
              and (not wanted ? 'id' or id::text = lower(wanted ->> 'id'))
              and (not wanted ? 'username' or lower(user_name) = lower(wanted ->> 'username'))
              and (not wanted ? 'externalid' or profile ->> 'externalId' = wanted ->> 'externalid')
              and (not wanted ? 'emails' or email = lower(wanted ->> 'emails'))
              and (not wanted ? 'displayname' or lower(name) = lower(wanted ->> 'displayname'))
              and (not wanted ? 'active' or is_active::text = lower(wanted ->> 'active'))
              and (not wanted ? 'manager' or reports_to::text = lower(wanted ->> 'manager')))
        select jsonb_build_object('total', (select count(*) from matching), 'items', array(
            select to_jsonb(u) || jsonb_build_object('roles', array(
                       select jsonb_build_object('value', r.id, 'display', r.name)
                       from membership_roles h join roles r on (r.org_id, r.id) = (h.org_id, h.role_id)
                       where (h.org_id, h.user_id) = (current_org_id(), u.id) order by r.position))
            from (select * from matching order by id offset skip limit most) u order by id)));
end $$;

create function scim_groups(only_id uuid) returns jsonb
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    perform require_people_manage();
    return to_jsonb(array(
        select jsonb_build_object(
            'id', r.id, 'name', r.name, 'is_built_in', r.built_in is not null, 'profile', p.profile,
            'members', array(select user_id from membership_roles h
                             where (h.org_id, h.role_id) = (r.org_id, r.id)
                               and not exists (select from provisioned
                                               where (org_id, id) = (h.org_id, h.user_id) and is_deleted)
                             order by 1))
        from roles r left join provisioned p using (org_id, id)
        where r.org_id = current_org_id() and (only_id is null or r.id = only_id) order by r.position));
end $$;

create function note_provisioned(row_id uuid, said jsonb, deleted boolean) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_access('people.manage');
    perform refuse_if(power_refusal(row_id))
    where not exists (select from roles where (org_id, id) = (current_org_id(), row_id));
    insert into provisioned values (current_org_id(), row_id, said, deleted)
    on conflict (org_id, id) do update set profile = said, is_deleted = deleted;
end $$;

-- Those who manage people are told, so that they can hand over what is left.
create function switch_off_for_provider(person uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform set_active(person, false);
    perform notify(current_org_id(), array(select id from holders_of('people.manage', 20)), 'provisioned', person,
                   'submitted', person);
end $$;

-- Someone who is left with no role becomes a viewer, as a newcomer with none does.
create function set_role_of(person uuid, role uuid, is_held boolean) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform set_roles(person, roles_or_viewer(current_org_id(), array(
        select role_id from membership_roles where (org_id, user_id) = (current_org_id(), person) and role_id <> role
        union all
        select role where is_held)));
end $$;

create function rename_role(role uuid, new_name text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform set_role(role, new_name, (select coalesce(jsonb_object_agg(permission, scope), '{}') from role_grants
                                      where (org_id, role_id) = (current_org_id(), role)));
end $$;
