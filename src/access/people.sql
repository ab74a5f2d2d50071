-- Finding people, and asking what each of them can do.

-- Those of these people who hold a permission, so that work goes only to someone who can open it.
create function those_who_can_open(wanted text, people uuid[]) returns setof uuid
language sql stable security definer set search_path = public, pg_temp as $$
    select u.id
    from unnest(holdings_at(array(select (id, now(), null)::holding from unnest(people) id))) h
    join users u on u.id = h.user_id
    where (select in_organization())
      -- Only of a permission that I hold, unless I manage access.
      and (select sees_all_access() or has_permission(wanted))
      and (u.is_super_admin or h.grants ? wanted and is_active_member(current_org_id(), u.id))
$$;

-- Asks one question as each of these people, under their own row policies, so that an explanation is never
-- a second copy of the rules. It runs with its caller's rights.
create function ask_each(people uuid[], question text, argument text)
returns table (person uuid, answer text) language plpgsql as $$
declare
    me constant uuid := current_user_id();
    real_me constant uuid := current_real_user_id();
    view constant uuid := current_view_id();
begin
    foreach person in array people loop
        perform act_as(person, current_org_id());
        execute question into answer using argument;
        return next;
    end loop;
    perform act_as(me, current_org_id(), real_me, view);
end $$;

-- The members, by name, for those who manage access and for the switcher. It is a function because `ilike`
-- can't use an index under row security. `pattern` also finds people by the name of a role.
create function find_people(pattern text, with_role uuid, active boolean, after_id uuid, most integer)
returns table (id uuid, name text, email text, is_active boolean, roles text[], reports_to uuid,
               overrides bigint)
language plpgsql stable security definer
set search_path = public, pg_temp set plan_cache_mode = force_custom_plan as $$
#variable_conflict use_column
declare
    org constant uuid := current_org_id();
    after_name constant text := (select name from users where id = after_id);
    named_roles constant uuid[] := array(
        select id from roles where org_id = org and unaccented(name) ilike unaccented(pattern));
begin
    if not sees_all_access() then
        perform refuse(403, 'This takes the permission to manage people or to see access.');
    end if;
    return query
    with candidates as not materialized (
        select u.id, u.name, u.email, u.is_active and is_current(m) as is_active, m.reports_to
        from users u join memberships m on (m.org_id, m.user_id) = (org, u.id)
        where (active is null or active = (u.is_active and is_current(m)))
          and (after_name is null or (u.name, u.id) > (after_name, after_id))
          and (with_role is null
               or u.id in (select user_id from membership_roles where (org_id, role_id) = (org, with_role)))
    ), found as (
        (select * from candidates
         where pattern is null or unaccented(name || ' ' || email) ilike unaccented(pattern)
         order by name, id limit most)
        union
        (select * from candidates where named_roles <> '{}'
           and id in (select user_id from membership_roles where org_id = org and role_id = any (named_roles))
         order by name, id limit most)
        order by name, id limit most
    )
    select id, name, email, is_active, role_names(org, id), reports_to,
           (select count(*) from overrides o, override_at(o, now())
            where (o.org_id, o.user_id) = (org, found.id))
    from found order by name, id;
end $$;

-- What follows the name of a member who has a namesake here, such as " #1a2b". Pickers use the same tag.
create function name_tag(person uuid) returns text
language plpgsql stable strict security definer set search_path = public, pg_temp
set plan_cache_mode = force_generic_plan as $$
begin
    return coalesce((select ' #' || right(person::text, 4)
                     from users u join memberships m on (m.org_id, m.user_id) = (current_org_id(), u.id)
                     where u.name = display_name(person) and u.id <> person limit 1), '');
end $$;

-- The members who have a `name_tag`, so that a function with thousands of rows need not ask for each. It runs with
-- its caller's rights.
create function namesakes() returns uuid[] language sql stable
return array(select id from (select u.id, count(*) over (partition by u.name collate "C") as bearers
                             from memberships m join users u on u.id = m.user_id
                             where m.org_id = current_org_id()) members
             where bearers > 1);
