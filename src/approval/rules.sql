-- Who decides a request, and who is told. A table of requests has `user_id` and `status`.

-- The person's manager if they may decide it, and otherwise whoever else may decide anyone's.
create function approvers_of(person uuid, wanted text) returns uuid[] language sql stable as $$
    with approvers as (
        select id, (select min(scope) from grants_of(current_org_id(), id, chain)) as reach
        from holders_of(wanted), permissions where key = wanted and id <> person)
    select coalesce((select array[id] from approvers
                     join memberships on (org_id, user_id, reports_to) = (current_org_id(), person, id)
                     where reach >= 'team'),
                    array(select id from approvers where reach = 'all'))
$$;

create function passes_unreviewed(person uuid, wanted text) returns boolean language sql stable
return acts_as_owner(current_org_id(), person) and approvers_of(person, wanted) = '{}';

create function distance_of_person(person uuid) returns scope language sql stable
return person_distance(person, current_user_id(), my_report_ids());

create function require_decider(person uuid, reach scope) returns void language plpgsql stable as $$
begin
    if person in (current_user_id(), current_real_user_id()) then
        perform refuse(403, '${NOT_YOUR_OWN}');
    elsif (reach >= distance_of_person(person)) is not true then
        perform refuse(403, '${MAY_NOT_DECIDE}');
    end if;
end $$;

-- A super admin holds every permission everywhere, but has time and leave only where they are a member.
create function holds_as_member(wanted text) returns boolean
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return has_permission(wanted) and is_active_member(current_org_id(), current_user_id());
end $$;

-- Its argument is the permission that decides the table's requests.
create function notice_request() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if new.status = 'pending' then
        perform notify(new.org_id, approvers_of(new.user_id, tg_argv[0]), tg_table_name, new.id, 'submitted',
                       new.user_id);
    elsif tg_op = 'UPDATE' then
        perform settle_notices(new.org_id, new.id, 'submitted'), settle_notices(new.org_id, new.id, 'approved');
        -- Whoever had approved it is told when it is taken back.
        perform notify(new.org_id, array[new.user_id, old.decided_by], tg_table_name, new.id,
                       new.status::text::notice_event)
        where new.status <> 'withdrawn';
    end if;
    return null;
end $$;

-- A waiting request would otherwise stay with a manager who is gone.
create function notice_new_approver() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    execute format(
        $query$
        select notify(r.org_id,
                      array(select unnest(approvers_of(r.user_id, $3))
                            except
                            select user_id from notices n
                            where (n.org_id, row_id, event) = (r.org_id, r.id, 'submitted')),
                      %1$L, r.id, 'submitted', r.user_id)
        from %1$I r join memberships m using (org_id, user_id)
        where r.org_id = $1 and r.org_id = current_org_id() and r.status = 'pending'
          and $2 in (m.user_id, m.reports_to)
        $query$, tg_argv[0])
    using new.org_id, new.user_id, tg_argv[1];
    return null;
end $$;

-- Sends the notices of a table's requests, which holders of `decided_with` decide.
create procedure notice_requests(target regclass, decided_with text) language plpgsql as $$
begin
    execute format('create trigger notice after insert or update of status on %s
                    for each row execute function notice_request(%L)', target, decided_with);
    execute format('create trigger %I after update on memberships for each row
                    when (old.reports_to is distinct from new.reports_to or old.is_active <> new.is_active)
                    execute function notice_new_approver(%L, %L)', 'notice_' || target, target, decided_with);
end $$;
