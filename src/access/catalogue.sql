-- Keeps the tables of permissions equal to what the features declare.

-- A new permission's kin is the existing one whose holders get it. This is the scope of `wanted` for someone
-- who holds its kin at `held`. A permission whose only scope is `all` is given for any scope of the kin.
create function scope_from_kin(wanted text, held scope) returns scope language sql stable
return (select max(possible) from permissions, unnest(scopes) possible
        where key = wanted and held is not null and (scopes = '{all}' or possible <= held));

-- How far a person's permission really counts at that moment: no further than any that it needs.
create function effective_scope_at(org uuid, person uuid, wanted text, at timestamptz) returns scope
language sql stable
return (select min(g.scope) from permissions p, grants_of(org, person, p.chain, at) g
        where p.key = wanted
        having bool_or(g.permission = wanted));

-- Gives a new permission to whoever holds its kin, so that an upgrade does not change who may manage whom.
create procedure give_by_kin(newcomer text, kin text) language plpgsql as $$
declare
    needed constant text[] := (select chain from permissions where key = kin);
begin
    -- A role's grant counts only if the role also has all that it needs.
    insert into role_grants (org_id, role_id, permission, scope)
    select org_id, role_id, newcomer, scope_from_kin(newcomer, min(scope))
    from role_grants
    where permission = any (needed)
    group by org_id, role_id
    having count(*) = cardinality(needed) and scope_from_kin(newcomer, min(scope)) is not null;

    -- Roles alone give some people the wrong result: they have an override of the kin or of what it needs, or
    -- get what it needs from a second role. They get an override, with a layer for each span of time.
    with spans as (
        select m.org_id, m.user_id, at,
               lead(at) over (partition by m.org_id, m.user_id order by at) as ends_at,
               scope_from_kin(newcomer, effective_scope_at(m.org_id, m.user_id, kin, at)) as scope,
               (select max(g.scope) from membership_roles r join role_grants g using (org_id, role_id)
                where (r.org_id, r.user_id, g.permission) = (m.org_id, m.user_id, newcomer)) as by_role,
               exists (select from overrides o, override_at(o, at)
                       where (o.org_id, o.user_id, o.permission) = (m.org_id, m.user_id, kin)) as overrides_kin
        from memberships m, moments_of(m.org_id, m.user_id) at
    ), layers as (
        select *, 'As ' || kin || ', when this permission was added' as reason,
               bool_or(overrides_kin or scope is distinct from by_role)
                   over (partition by org_id, user_id order by at desc) as is_needed
        from spans
    )
    insert into overrides (org_id, user_id, permission, scope, ends_at, reason, beneath)
    select org_id, user_id, newcomer, (array_agg(scope order by at))[1], (array_agg(ends_at order by at))[1],
           reason,
           jsonb_agg(jsonb_build_object('scope', scope, 'ends_at', ends_at, 'reason', reason) order by at)
               filter (where at > now())
    from layers where is_needed
    group by org_id, user_id, reason;
end $$;

-- `declared` is what `access::catalogue` makes of the declarations.
create procedure store_catalogue(declared jsonb) language plpgsql as $$
declare
    known constant text[] := array(select key from permissions);
    keys constant text[] := array(select item ->> 'key' from jsonb_array_elements(declared) item);
    still_held constant text := (
        select min(permission) from (select permission from role_grants
                                     union select permission from overrides) held
        where permission <> all (keys));
    added record;
begin
    if still_held is not null then
        raise exception 'the permission % is no longer declared; a migration must delete its grants first',
            still_held;
    end if;

    delete from built_in_grants;
    delete from permissions where key <> all (keys);
    insert into permissions
    select * from jsonb_populate_recordset(null::permissions, declared)
    on conflict (key) do update
    set (position, scopes, needs, chain, picks, follows_reporting_lines) = (
        excluded.position, excluded.scopes, excluded.needs, excluded.chain, excluded.picks,
        excluded.follows_reporting_lines);
    insert into built_in_grants (role, permission, scope)
    select 'owner', key, 'all'::scope from unnest(keys) key
    union all
    select holder.role, item ->> 'key', holder.scope
    from jsonb_array_elements(declared) item,
         jsonb_to_recordset(item -> 'holders') holder (role text, scope scope);

    -- A permission's kin may be new too, and is then declared before it.
    for added in
        select key, kin from jsonb_to_recordset(declared) item (key text, kin text, position integer)
        where key <> all (known)
        order by position
    loop
        if added.kin is not null then
            call give_by_kin(added.key, added.kin);
        end if;
        insert into role_grants (org_id, role_id, permission, scope)
        select org_id, id, added.key, 'all' from roles where built_in = 'owner'
        on conflict do nothing;
    end loop;

    -- A role's form that was open during the upgrade lacks the new grants, and would save the role
    -- without them.
    update roles set version = version + 1
    where (org_id, id) in (select org_id, role_id from role_grants where permission <> all (known));
end $$;
