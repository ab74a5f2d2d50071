-- Which dashboard a member lands on, and whom they can ask for more.

create type dashboard as enum ('default', 'admin', 'manager', 'ops', 'finance', 'viewer');

alter table memberships add custom_dashboard dashboard not null default 'default';

-- A layout grants nothing, so there is no change of access to judge.
create function set_dashboard(person uuid, layout dashboard) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform begin_person_change(person);
    update memberships set custom_dashboard = layout where org_id = current_org_id() and user_id = person;
end $$;

-- The names of up to three other people who can change my access, oldest account first. Grants are worked out
-- only for those whom a role or an override may give the permission, and only until three are found.
create function people_to_ask() returns setof text
language plpgsql stable security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    candidate uuid;
    named integer := 0;
begin
    if not in_organization() then
        return;
    end if;
    for candidate in
        select m.user_id from role_grants g join membership_roles m using (org_id, role_id)
        where g.org_id = org and g.permission = 'people.manage'
        union
        select user_id from overrides where org_id = org and permission = 'people.manage' and scope is not null
        order by 1
    loop
        continue when candidate = current_user_id() or not is_active_member(org, candidate);
        continue when not exists (select from grants_of(org, candidate, '{people.manage}'));
        return next (select name from users where id = candidate);
        named := named + 1;
        exit when named = 3;
    end loop;
end $$;
