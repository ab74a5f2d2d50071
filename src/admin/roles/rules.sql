-- Each way of changing a role. `access/managing.sql` has the rules that they share.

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
        perform refuse(403, '${OWNER_NOT_EDITABLE}');
    end if;
    before := snapshot_access(
        array(select user_id from membership_roles where org_id = org and role_id = role));
    perform require_scope_of(key, value::scope, '') from jsonb_each_text(grants);
    -- Checked here because `judge_access_change` looks at people, and the role may have no holders yet.
    perform refuse_if('You can''t give ' || min(key) || ' more widely or for longer than you hold it.')
    from jsonb_each_text(grants)
    left join role_grants g on (g.org_id, g.role_id, g.permission) = (org, role, key)
    where is_wider(value::scope, g.scope)
      and is_wider(value::scope, ((select my_lasting_grants()) ->> key)::scope);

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
    perform set_role(role, role_name, (
        select coalesce(jsonb_object_agg(permission, scope), '{}') from role_grants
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
    perform refuse(
        409, 'This role is still given to someone, or by a sign-on rule. Take it away there first.');
end $$;
