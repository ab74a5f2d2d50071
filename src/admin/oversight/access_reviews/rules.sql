-- Reviews of access: each person's roles and overrides are kept or dropped by their manager.

call close_table('access_reviews');
call close_table('review_items');
call audit_table('access_reviews', 'access.view');
call audit_table('review_items', 'access.view', always => '{user_id,description}');

create function refuse_change_of_closed_review() returns trigger language plpgsql as $$
begin
    perform refuse(409, '${CLOSED}');
    return null;
end $$;

create trigger frozen before update or delete on review_items
for each row when (old.outcome is not null) execute function refuse_change_of_closed_review();

-- Nobody need decide about them any more.
create function pass_over_leaver() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    update review_items set outcome = 'Left meanwhile'
    where (org_id, user_id) = (new.org_id, new.user_id) and outcome is null and is_kept is null;
    return null;
end $$;

create trigger pass_over_in_reviews after update of is_active on memberships
for each row when (not new.is_active) execute function pass_over_leaver();

-- In any organization, since one sign-in opens them all.
create function last_sign_in(person uuid) returns timestamptz language sql stable
return (select max((select at from audit_log a
                    where (a.org_id, a.row_id) = (m.org_id, person) and action = 'sign_in' order by at desc limit 1))
        from memberships m where user_id = person);

-- Their manager, or null if it falls to those who manage people.
create function reviewer_of(person uuid) returns uuid language sql stable
return (select reports_to from memberships
        where (org_id, user_id) = (current_org_id(), person) and is_active_member(org_id, reports_to));

create function reviewers_of(person uuid) returns uuid[] language sql stable
return case when reviewer_of(person) is not null then array[reviewer_of(person)]
            else array(select id from holders_of('people.manage', 20) where id <> person) end;

create function may_review(person uuid, manages_people boolean) returns boolean language sql stable
return person not in (current_user_id(), current_real_user_id())
   and coalesce(reviewer_of(person) = current_user_id() and not is_cut_token(), manages_people);

create function remind_reviewers(review uuid, event notice_event) returns void language sql as $$
    with waiting as (
        select distinct reviewer_of(user_id) as manager from review_items
        where (org_id, review_id) = (current_org_id(), review) and is_kept is null and not takes_away and outcome is null)
    select notify(current_org_id(),
                  array(select manager from waiting)
                  || array(select id from holders_of('people.manage', 20)
                           where exists (select from waiting where manager is null)),
                  'access_reviews', review, event, null)
$$;

-- It runs with its caller's rights. The log does not say which permission a change was made under, so a change
-- counts for each permission that covers its kind of row.
create function open_access_review(of_roles uuid[], due date, repeating boolean, starter uuid) returns uuid
language plpgsql as $$
declare
    org constant uuid := current_org_id();
    review uuid;
begin
    insert into access_reviews (role_ids, covers, due_on, repeats, started_by, reminded_on)
    select of_roles, case when of_roles is null then 'Everyone'
                          else coalesce(string_agg(name, ', ' order by position), 'Deleted roles') end,
           due, repeating, starter, today_here()
    from roles where org_id = org and id = any (of_roles) returning id into review;

    with people as materialized (
        select user_id, u.name || name_tag(user_id)
                        || case when u.is_super_admin then ' (super admin: holds everything, whatever is dropped)' else '' end
                        as person,
               last_sign_in(user_id) as last_sign_in,
               (select jsonb_object_agg(needs, at) from (
                    select needs, max(at) as at from audit_log a
                    where (a.org_id, a.real_user_id) = (org, m.user_id) and view_id is null and needs is not null
                      and action in ('insert', 'update', 'delete') and at > now() - interval '400 days'
                    group by needs) latest) as last_changes
        from memberships m join users u on u.id = user_id
        where org_id = org and is_current(m)
          and (of_roles is null or exists (select from membership_roles r
                                           where (r.org_id, r.user_id) = (org, m.user_id) and role_id = any (of_roles)))
    ), holdings as (
        select user_id, role_id, null as permission, null::jsonb as layers, 'Role ' || name as description,
               false as takes_away,
               array(select permission from role_grants g where (g.org_id, g.role_id) = (org, h.role_id)) as gives
        from membership_roles h join roles r on (r.org_id, r.id) = (org, role_id) where h.org_id = org
        union all
        select user_id, null, permission, layers_of(o),
               format('Override of %s to %s', permission, coalesce(top.scope::text, 'nothing'))
               || coalesce(', until ' || to_char(top.ends_at at time zone zone_here(), 'YYYY-MM-DD HH24:MI'), ''),
               exists (select from override_layers(o) l
                       where coalesce(l.ends_at > now(), true)
                         and (l.scope is null or l.scope < (
                             select max(scope) from membership_roles h join role_grants g using (org_id, role_id)
                             where (h.org_id, h.user_id, g.permission) = (org, o.user_id, o.permission)))),
               array[permission]
        from overrides o, override_at(o, now()) top where org_id = org
    )
    insert into review_items (review_id, user_id, person, role_id, permission, layers, description, takes_away,
                              last_sign_in, last_change)
    select review, user_id, person, role_id, permission, layers, description, takes_away, last_sign_in,
           (select max((last_changes ->> covered)::timestamptz) from permissions, unnest(chain) covered
            where key = any (gives))
    from people join holdings using (user_id);

    update review_items set is_kept = true, decided_at = now(), reason = 'Unreviewed: nobody else may review an owner here'
    where (org_id, review_id) = (org, review) and not takes_away
      and case when is_owner(org, user_id) then reviewers_of(user_id) = '{}' end;
    perform remind_reviewers(review, 'submitted');
    return review;
end $$;

create function start_access_review(of_roles uuid[], due date, repeating boolean) returns uuid
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_access('access.manage'), require_roles_here(of_roles);
    if (select count(*) from access_reviews where org_id = current_org_id() and closed_at is null) >= 10 then
        perform refuse(422, 'Up to 10 reviews can be open at once. Close one first.');
    end if;
    return open_access_review(of_roles, due, repeating, current_user_id());
end $$;

create function stop_repeating_review(review uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_access('access.manage');
    update access_reviews set repeats = false where (org_id, id) = (current_org_id(), review);
end $$;

create function list_access_reviews(only_id uuid, first timestamptz, last timestamptz)
returns table (id uuid, covers text, due_on date, repeats boolean, started_by text, started_at timestamptz,
               closed_by text, closed_at timestamptz, to_decide bigint, kept bigint, dropped bigint)
language sql stable security definer set search_path = public, pg_temp as $$
    select r.id, covers, due_on, repeats, display_name(started_by), started_at, closed_by, closed_at, counts.*
    from access_reviews r, lateral (
        select count(*) filter (where not takes_away and outcome is distinct from 'Left meanwhile'),
               count(*) filter (where is_kept), count(*) filter (where not is_kept)
        from review_items where (org_id, review_id) = (r.org_id, r.id)) counts
    where r.org_id = current_org_id() and (select has_permission('access.view')) and r.id = coalesce(only_id, r.id)
      and started_at <= coalesce(last, 'infinity') and coalesce(closed_at >= first, true)
    order by r.id desc
$$;

-- Those of one review, for whoever may see access. With no review, those of open ones that are mine to decide.
create function list_review_items(review uuid)
returns table (id uuid, user_id uuid, person text, description text, takes_away boolean, last_sign_in timestamptz,
               last_change timestamptz, is_kept boolean, reason text, decider text, decided_at timestamptz,
               outcome text, reviewer text, due_on date)
language sql stable security definer set search_path = public, pg_temp as $$
    select i.id, user_id, person, description, takes_away, last_sign_in, last_change, is_kept, reason, decider,
           decided_at, outcome, display_name(reviewer_of(user_id)), due_on
    from review_items i join access_reviews r on (r.org_id, r.id) = (i.org_id, review_id)
    where i.org_id = current_org_id() and (select in_organization())
      and (review_id = review and (select has_permission('access.view'))
           or review is null and outcome is null and may_review(user_id, (select has_permission('people.manage'))))
$$;

create function decide_review_item(item uuid, keeps boolean, why text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    decided review_items;
begin
    select * into decided from review_items
    where (org_id, id) = (org, item) and in_organization() and may_review(user_id, has_permission('people.manage'))
    for update;
    if not found then
        perform refuse(404, 'This is not yours to review.');
    elsif decided.takes_away then
        perform refuse(403, '${ONLY_SHOWN}');
    end if;
    update review_items
    set is_kept = keeps, reason = why, decided_at = now(),
        decider = display_name(current_user_id()) || name_tag(current_user_id())
                  || coalesce(' (viewed as by ' || display_name(nullif(current_real_user_id(), current_user_id())) || ')', '')
    where (org_id, id) = (org, item);
    update notices set is_settled = true
    where (org_id, row_id, user_id) = (org, decided.review_id, current_user_id())
      and not exists (select from list_review_items(null) where is_kept is null and not takes_away);
end $$;

-- Returns what came of it. A refusal undoes only this drop.
create function apply_drop(item review_items) returns text language plpgsql as $$
declare
    before access_snapshot;
begin
    before := begin_person_change(item.user_id);
    if item.role_id is not null then
        delete from membership_roles where (org_id, user_id, role_id) = (item.org_id, item.user_id, item.role_id);
    else
        perform refuse(409, 'The override has been changed since it was reviewed.') from overrides o
        where (org_id, user_id, permission) = (item.org_id, item.user_id, item.permission) and layers_of(o) <> item.layers;
        delete from overrides where (org_id, user_id, permission) = (item.org_id, item.user_id, item.permission);
    end if;
    if not found then
        return 'Gone already';
    end if;
    perform refuse_if('It would give them more of ' || min(first_wider_grant(will.grants, was.grants)) || '.')
    from unnest(before.holdings) was join unnest(holdings_at(before.holdings)) will using (user_id, at);
    perform judge_access_change(before);
    return 'Dropped';
exception when sqlstate 'VT403' or sqlstate 'VT409' then
    return 'Not dropped: ' || sqlerrm;
end $$;

-- Returns the drops that were refused, in words.
create function close_access_review(review uuid) returns text[]
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    item review_items;
    result text;
    refused text[] := '{}';
begin
    perform lock_access('access.manage');
    update access_reviews set closed_at = now(), closed_by = display_name(current_user_id()) || name_tag(current_user_id())
    where (org_id, id) = (org, review) and closed_at is null;
    if not found then
        perform refuse(409, '${CLOSED}');
    end if;
    perform from review_items where (org_id, review_id) = (org, review) for update;
    -- The closer's own come last, so that the others are judged by what the closer held.
    for item in select * from review_items where (org_id, review_id) = (org, review) and not is_kept
                order by user_id = current_user_id(), role_id nulls first
    loop
        result := apply_drop(item);
        if result like 'Not dropped%' then
            refused := refused || format('%s of %s. %s', item.description, item.person, result);
        end if;
        update review_items set outcome = result where (org_id, id) = (org, item.id);
    end loop;
    update review_items
    set outcome = case when takes_away then 'Only shown' when is_kept then 'Kept' else 'Not reviewed' end
    where (org_id, review_id) = (org, review) and outcome is null;
    perform settle_notices(org, review, 'submitted'), settle_notices(org, review, 'overdue');
    return refused;
end $$;

-- Reminds once a week and on the last day, and starts each quarter's review.
create function sweep_access_reviews() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    review access_reviews;
    today date;
    started_on date;
begin
    perform require_no_identity();
    for review in select * from access_reviews where repeats or closed_at is null for update skip locked loop
        perform act_as(null, review.org_id);
        today := today_here();
        started_on := (review.started_at at time zone zone_here())::date;
        if review.closed_at is null then
            update access_reviews set reminded_on = today
            where (org_id, id) = (review.org_id, review.id)
              and (reminded_on <= today - 7 or due_on = today and reminded_on < today);
            perform remind_reviewers(review.id, 'overdue') where found;
        elsif date_trunc('quarter', started_on) < date_trunc('quarter', today) then
            update access_reviews set repeats = false where (org_id, id) = (review.org_id, review.id);
            perform open_access_review(review.role_ids, today + (review.due_on - started_on), true, null);
        end if;
    end loop;
    perform act_as(null, null);
end $$;

create function access_review_title(wanted uuid) returns text language sql stable
return (select 'Due on ' || to_char(due_on, 'FMDD Mon YYYY') from access_reviews
        where (org_id, id) = (current_org_id(), wanted) and in_organization());

-- What an auditor would raise today. `kind` is one of `findings::KINDS`.
create function access_findings() returns table (kind text, id uuid, name text, email text, detail text, at timestamptz)
language plpgsql stable security definer set search_path = public, pg_temp as $$
#variable_conflict use_column
declare
    org constant uuid := current_org_id();
    powers constant text[] := '{people.manage,access.manage,organization.manage}';
begin
    perform require_access_view();
    return query
    with members as (select user_id, created_at from memberships m where org_id = org and is_current(m)),
    held as materialized (
        select user_id, grants from unnest(holdings_at(array(select (user_id, now(), null)::holding from members)))
    ), found (kind, person, detail, at) as (
        select 'dormant', user_id, null, seen
        from members m, greatest(last_sign_in(user_id), (
            select max(last_used_at) from tokens t join token_secrets using (org_id, id)
            where (org_id, t.user_id) = (org, m.user_id))) seen
        where greatest(seen, created_at) < now() - interval '90 days'
        union all
        select 'endless', user_id, format('%s (%s)', permission, l.scope) || coalesce(': ' || l.reason, ''), null
        from members join overrides o using (user_id), override_layers(o) l
        where o.org_id = org and l.ends_at is null and l.scope is not null
        union all
        select 'unprotected', u.id,
               case when u.is_super_admin then 'Super admin'
                    else (select string_agg(power, ', ') from unnest(powers) power where grants ? power) end, null
        from users u left join held on user_id = u.id
        where u.is_active and (u.is_super_admin or grants ?| powers) and not has_factor(u.id)
        union all
        select 'both_sides', user_id, array_to_string(role_names(org, user_id), ', '), null from held
        where grants ?& '{proformas.create,proformas.approve}' and is_area_on('jobs')
    )
    select kind, u.id, u.name, u.email, detail, at from found join users u on u.id = person order by u.name, u.id, detail;
end $$;
