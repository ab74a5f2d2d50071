-- The rules of managing access.
--
-- Requests can't write the access tables. Each change is a function that takes the organization's lock,
-- notes what the people concerned hold, makes the change, and has `judge_access_change` compare. So a change
-- is judged by what people hold afterwards, whatever its path.

-- Null, for "not held", is narrower than any scope.
create function is_wider(this scope, that scope) returns boolean language sql immutable
return coalesce(this > that, this is not null);

-- The first permission that `these` has more widely than `those`.
create function first_wider_grant(these jsonb, those jsonb) returns text language sql stable
return (select key from permissions where is_wider((these ->> key)::scope, (those ->> key)::scope)
        order by position limit 1);

-- What someone holds now, as if active. A super admin holds everything.
create function grants_json(org uuid, person uuid, is_super boolean, at timestamptz default now())
returns jsonb language plpgsql stable as $$
begin
    if is_super then
        return (select jsonb_object_agg(key, 'all') from permissions);
    end if;
    return (select coalesce(jsonb_object_agg(permission, scope), '{}') from grants_of(org, person, null, at));
end $$;

-- The moments at which this person's access can differ: now, and whenever one of their overrides ends.
create function moments_of(org uuid, person uuid) returns setof timestamptz language sql stable as $$
    select now()
    union
    select l.ends_at from overrides o, override_layers(o) l
    where o.org_id = org and o.user_id = person and l.ends_at > now()
$$;

-- What someone holds from now on without a gap. Only that may be given with no end date, or a person could
-- prolong their own access by way of someone else.
create function lasting_grants(org uuid, person uuid, is_super boolean) returns jsonb language sql stable
return (select coalesce(jsonb_object_agg(key, scope), '{}')
        from (select key, min(value::scope) as scope
              from moments_of(org, person) at, jsonb_each_text(grants_json(org, person, is_super, at))
              group by key having count(*) = (select count(*) from moments_of(org, person))) lasting);

create function my_lasting_grants() returns jsonb language sql stable
return lasting_grants(current_org_id(), current_user_id(), is_super_admin()) - permissions_cut();

-- Like everything here, it counts the areas that are switched off too.
create function my_grants() returns jsonb language sql stable
return case when in_organization()
            then grants_json(current_org_id(), current_user_id(), is_super_admin()) - permissions_cut()
            else '{}' end;

create function is_owner(org uuid, person uuid) returns boolean language sql stable
return exists (select from membership_roles m join roles r on (r.org_id, r.id) = (m.org_id, m.role_id)
               where m.org_id = org and m.user_id = person and r.built_in = 'owner');

-- A cut token has no owner's power.
create function acts_as_owner(org uuid, person uuid) returns boolean language sql stable
return is_owner(org, person) and not (person = current_user_id() and is_cut_token());

create function is_staying(org uuid, person uuid) returns boolean language sql stable
return is_active_member(org, person)
   and exists (select from memberships where (org_id, user_id) = (org, person) and leaves_at is null);

-- One who has no last day, so that the organization still has an owner after every such day.
create function has_active_owner(org uuid) returns boolean language sql stable
return exists (select from membership_roles m join roles r on (r.org_id, r.id) = (m.org_id, m.role_id)
               where r.org_id = org and r.built_in = 'owner' and is_staying(org, m.user_id));

create function has_lasting_manager(org uuid) returns boolean language sql stable
return exists (
    select from (select m.user_id from role_grants g join membership_roles m using (org_id, role_id)
                 where g.org_id = org and g.permission = 'people.manage'
                 union all
                 select user_id from overrides where org_id = org and permission = 'people.manage') candidate
    where is_staying(org, user_id)
      and not exists (select from moments_of(org, user_id) at
                      where not exists (select from grants_of(org, user_id, '{people.manage}', at))));

-- Under any view policy but `open`, a super admin who is no owner there must not get round it by making an owner
-- or by taking over an account.
create function is_guarded_against(org uuid, super_admin uuid) returns boolean language sql stable
return (select view_policy <> 'open' from organizations where id = org)
   and not (is_owner(org, super_admin) and is_active_member(org, super_admin));

-- Why `giver` may not give these roles, or null. Invitations and sign-on rules ask again when they are used.
create function role_refusal(org uuid, giver uuid, role_ids uuid[], giver_is_super boolean)
returns text language plpgsql stable as $$
declare
    held jsonb;
begin
    if (giver_is_super and is_guarded_against(org, giver)
        or current_view_id() is not null and is_guarded_against(org, current_real_user_id()))
       and exists (select from roles where (org_id, built_in) = (org, 'owner') and id = any (role_ids)) then
        return 'Under this organization''s view policy, a super admin makes an owner only from the command line.';
    elsif giver_is_super then
        return null;
    end if;
    held := case when is_active_member(org, giver) then lasting_grants(org, giver, false) else '{}' end;
    if giver = current_user_id() then
        held := held - permissions_cut();
    end if;
    return (
        select case when r.built_in = 'owner' and not (acts_as_owner(org, giver) and held <> '{}')
                    then 'Only an owner or a super admin can make an owner.'
                    else format('The role “%s” gives %s more widely or for longer than you hold it.',
                                r.name, wider) end
        from roles r, first_wider_grant(
            (select jsonb_object_agg(permission, scope) from role_grants g
             where (g.org_id, g.role_id) = (r.org_id, r.id)),
            held) wider
        where r.org_id = org and r.id = any (role_ids)
          and (wider is not null or r.built_in = 'owner' and not (acts_as_owner(org, giver) and held <> '{}'))
        order by r.position limit 1);
end $$;

-- `role_refusal` with me as the giver. Pickers use it to offer only what would be accepted.
create function my_role_refusal(role_ids uuid[]) returns text
language sql stable security definer set search_path = public, pg_temp
return role_refusal(current_org_id(), current_user_id(), role_ids, is_super_admin());

-- Why I may not change, deactivate or reset this member, or null.
create function power_refusal(person uuid) returns text
language plpgsql stable security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    wider text;
begin
    if not has_permission('people.manage') then
        return '${NEEDS_PEOPLE_MANAGE}';
    elsif not exists (select from memberships where org_id = org and user_id = person) then
        return 'This person is not a member here.';
    elsif is_super_admin() then
        return null;
    elsif is_owner(org, person) and not acts_as_owner(org, current_user_id()) then
        return '${ONLY_OWNERS_CHANGE_OWNERS}';
    end if;
    -- Later moments count too, since an override may be hiding one of their permissions only for a while.
    select min(first_wider_grant(
        grants_json(org, person, (select is_super_admin from users where id = person), at), my_grants()))
    into wider from moments_of(org, person) at where person <> current_user_id();
    return 'This person holds ' || wider || ' more widely than you do, so you can''t change them.';
end $$;

-- Why I may not change this member's account (name, address, password, reset link), or null.
create function account_refusal(person uuid) returns text
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return coalesce(power_refusal(person), case
        when person = current_user_id() then
            case when current_view_id() is not null then '${NO_SIGN_IN_CHANGE_IN_A_VIEW}'
                 when current_token_id() is not null then 'A token can''t change the account that it belongs to.' end
        when (is_super_admin() or current_view_id() is not null)
         and exists (select from memberships m
                     where user_id = person and is_current(m) and is_guarded_against(org_id, current_real_user_id())) then
          'Under the view policy where they work, a super admin resets this account only from the command line.'
        when is_super_admin() then null
        when exists (select from users where id = person and is_super_admin)
          or exists (select from memberships where user_id = person and org_id <> current_org_id()) then
          'This account is used beyond this organization, so only its holder or a super admin can change it.'
        end);
end $$;

create function refuse_if(reason text) returns void language plpgsql as $$
begin
    if reason is not null then
        perform refuse(403, reason);
    end if;
end $$;

-- One change of access at a time in an organization. The permission is checked after the wait, so that of
-- two administrators who demote each other at once, the second is refused.
create function lock_access(variadic any_of text[]) returns void language plpgsql as $$
begin
    perform pg_advisory_xact_lock(hashtextextended('access ' || current_org_id(), 0));
    if not exists (select from unnest(any_of) wanted where has_permission(wanted)) then
        perform refuse(403, 'This takes ' || array_to_string(any_of, ' or ') || ', which you don''t hold.');
    end if;
    perform set_config('vantage.changes_access', 'yes', true);
end $$;

-- The last step of every write: refuses it if a permission that it relied on was narrowed while it ran. The
-- lock of `lock_access` is held, shared, until the commit, so no change of access can come in between.
create function confirm_access(relied_on jsonb) returns void language plpgsql as $$
begin
    if current_token_id() is not null and not token_may_write() then
        perform refuse(403, 'This token is read-only or has ended, so nothing was saved.');
    end if;
    -- A change of access was already judged under that lock, and is allowed to narrow its own author.
    if current_setting('vantage.changes_access', true) = 'yes' then
        return;
    end if;
    perform pg_advisory_xact_lock_shared(hashtextextended('access ' || current_org_id(), 0));
    if exists (select from jsonb_each_text(relied_on) was
               left join get_my_permissions() held on held.permission = was.key
               where is_wider(was.value::scope, held.scope))
    then
        perform refuse(409, 'Your access changed while this was being saved, so nothing was saved.');
    end if;
end $$;

-- Fills in the grants of each person at each moment. People with the same roles and no overrides hold the
-- same, so it is worked out once for them all.
create function holdings_at(moments holding[]) returns holding[] language sql stable
return (
    with asked as (
        select m.user_id, m.at,
               case when exists (select from overrides o
                                 where (o.org_id, o.user_id) = (current_org_id(), m.user_id))
                    then m.user_id::text || extract(epoch from m.at)::text
                    else array(select role_id from membership_roles r
                               where (r.org_id, r.user_id) = (current_org_id(), m.user_id)
                               order by 1)::text
               end as kind
        from unnest(moments) m
    ), kinds as materialized (
        select kind, grants_json(current_org_id(), user_id, false, at) as grants
        from (select distinct on (kind) * from asked) one_each
    )
    select coalesce(array_agg((user_id, at, grants)::holding), '{}') from asked join kinds using (kind));

-- What these people and I hold before a change, for `judge_access_change`. It looks at now and at each moment
-- when an override ends, so that prolonging counts as widening.
create function snapshot_access(people uuid[], also_at timestamptz default null) returns access_snapshot
language sql stable
return (
    holdings_at(array(
        select (user_id, at, null)::holding from (
            select user_id, at from unnest(people) user_id, unnest(array[now(), also_at]) at where at >= now()
            union
            select user_id, at from unnest(people) user_id, moments_of(current_org_id(), current_user_id()) at
            union
            select o.user_id, l.ends_at from overrides o, override_layers(o) l
            where o.org_id = current_org_id() and o.user_id = any (people) and l.ends_at > now()) moments)),
    array(select (current_user_id(), at,
                  grants_json(current_org_id(), current_user_id(), is_super_admin(), at)
                  - permissions_cut())::holding
          from moments_of(current_org_id(), current_user_id()) at order by at),
    is_super_admin() or acts_as_owner(current_org_id(), current_user_id()),
    has_active_owner(current_org_id()),
    has_lasting_manager(current_org_id()))::access_snapshot;

create function begin_person_change(person uuid, also_at timestamptz default null) returns access_snapshot
language plpgsql as $$
begin
    perform lock_access('people.manage');
    perform refuse_if(power_refusal(person));
    update memberships set version = version + 1 where org_id = current_org_id() and user_id = person;
    return snapshot_access(array[person], also_at);
end $$;

-- Whether this grant reaches its holder's direct reports. The `team` scope of time entries does not: it
-- follows team rosters.
create function follows_reporting_lines(permission text, held scope) returns boolean language sql stable
return held = 'team' and (select follows_reporting_lines from permissions where key = permission);

-- A grant of a manager's that would reach a new report, where the giver's own does not. `distance` is the
-- report's from the giver.
create function first_grant_reaching_further(manager jsonb, giver jsonb, distance scope) returns text
language sql stable
return (select min(key) from jsonb_each_text(manager)
        where follows_reporting_lines(key, value::scope) and is_wider(distance, (giver ->> key)::scope));

-- Whether `person` is `manager`, or reports to them however indirectly.
create function is_at_or_below(org uuid, person uuid, manager uuid) returns boolean language sql stable
return exists (with recursive above (id) as (
                   select person
                   union
                   select reports_to from memberships, above where (org_id, user_id) = (org, id))
               select from above where id = manager);

-- How far a permission really reaches for someone with these grants: no further than any that it needs.
create function effective_scope_in(grants jsonb, wanted permissions) returns scope language sql stable
return case when grants ? wanted.key
            then (select min((grants ->> needed)::scope) from unnest(wanted.chain) needed) end;

-- The permissions that differ, as a preview lists them. Null if none does.
create function changed_grants(was jsonb, will jsonb) returns jsonb language sql stable
return (select jsonb_agg(jsonb_build_object('permission', p.key, 'before', before, 'after', after)
                         order by p.position)
        from permissions p, effective_scope_in(was, p) before, effective_scope_in(will, p) after
        where before is distinct from after);

-- A preview's entry for the active ones of these people, or no entry.
create function effect_on(people uuid[], at timestamptz, changes jsonb) returns jsonb language sql stable
return (select case when changes is null or cardinality(active) = 0 then '[]' else jsonb_build_array(
                    jsonb_build_object(
                        'people', cardinality(active), 'from', nullif(at, now()), 'changes', changes,
                        'names', array(select name from users where id = any (active[1:5]) order by name)))
               end
        from (select array(select id from unnest(people) id
                           where is_active_member(current_org_id(), id)) as active) found);

-- Refuses a change that breaks a rule. Otherwise it returns who gains and loses what, people with the same
-- changes together. `was_active` and `is_active` are for a change of that flag.
create function judge_access_change(
    before access_snapshot, was_active boolean default true, is_active boolean default true)
returns jsonb language plpgsql as $$
declare
    org constant uuid := current_org_id();
    change record;
    mine_then jsonb;
    impact jsonb := '[]';
begin
    for change in
        select was, will, at, user_id = current_user_id() and not is_super_admin() as is_me,
               bool_or(is_owner(org, user_id)) as has_owner, array_agg(user_id) as people
        from (select user_id, at, case when was_active then b.grants else '{}' end as was,
                     case when is_active then a.grants else '{}' end as will
              from unnest(before.holdings) b
              join unnest(holdings_at(before.holdings)) a using (user_id, at)) pairs
        where was <> will group by 1, 2, 3, 4 order by at, count(*) desc, was::text
    loop
        if change.is_me then
            perform refuse_if('Nobody can widen or prolong their own access, and this would give you '
                              || first_wider_grant(change.will, change.was) || '.');
            if change.was ? 'people.manage' and not change.will ? 'people.manage' then
                perform refuse(403, 'You can''t take away your own permission to manage people.');
            end if;
        else
            mine_then := (select grants from unnest(before.mine)
                          where at <= change.at order by at desc limit 1);
            perform refuse_if(
                'This would give someone ' || min(key) || ' more widely or for longer than you hold it.')
            from permissions where is_wider((change.will ->> key)::scope, (change.was ->> key)::scope)
                               and is_wider((change.will ->> key)::scope, (mine_then ->> key)::scope);
            -- Their team is not mine, so the same scope may reach other people.
            perform refuse_if('Their ' || min(key) || ' would then reach someone whom yours does not.')
            from jsonb_each_text(change.will)
            where follows_reporting_lines(key, value::scope) and is_wider('team', (change.was ->> key)::scope)
              and mine_then ->> key <> 'all'
              and exists (select from memberships where org_id = org and reports_to = any (change.people)
                            and user_id <> current_user_id());
            perform refuse_if('This would change someone who holds '
                              || first_wider_grant(change.was, (before.mine[1]).grants)
                              || ' more widely than you do.');
            if change.has_owner and not before.i_am_owner then
                perform refuse(403, '${ONLY_OWNERS_CHANGE_OWNERS}');
            end if;
        end if;
        impact := impact || effect_on(change.people, change.at, changed_grants(change.was, change.will));
    end loop;

    if before.had_owner and not has_active_owner(org) then
        perform refuse(403, 'An organization must keep an active owner who has no last day.');
    elsif before.had_lasting_manager and not has_lasting_manager(org) then
        perform refuse(403, 'An organization must keep someone who can manage people with no end date.');
    end if;
    return impact;
end $$;
