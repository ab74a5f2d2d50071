-- Requests for leave, and the balances that follow from them. Every change goes through a function here.

-- Whose leave I may see with its kind and note.
create function leave_scope() returns scope language sql stable
return greatest(case when has_permission('leave.request') then 'own'::scope end,
                granted_scope('leave.approve'), granted_scope('leave.manage'));

create view leave_requests_here with (security_invoker) as
select *, person_distance(user_id, (select current_user_id()), (select my_report_ids())) as distance
from leave_requests where org_id = (select current_org_id());

-- The half days that a request covers, counted from any fixed day, so that a morning and an afternoon don't clash.
create function half_days(asked leave_requests) returns int4range language sql immutable
return int4range(2 * (asked.first_day - '1970-01-01') + asked.starts_at_noon::integer,
                 2 * (asked.last_day - '1970-01-01') + 2 - asked.ends_at_noon::integer);

-- The working days that such leave would take, in each of its years.
create function leave_cost(person uuid, since date, until date, from_noon boolean, until_noon boolean)
returns table (year integer, days numeric)
language plpgsql stable security definer set search_path = public, pg_temp as $$
declare
    asked leave_requests;
begin
    if leave_scope() >= distance_of_person(person) then
        select person, since, until, from_noon, until_noon
        into asked.user_id, asked.first_day, asked.last_day, asked.starts_at_noon, asked.ends_at_noon;
        return query select extract(year from day)::integer, sum(share) from leave_days(asked) group by 1 order by 1;
    end if;
end $$;

-- A person's standing in each kind. `remaining` is null for a kind with no limit, and counts what still waits.
-- Days carry over from the year in which the person joined, or in which the kind was made if that is later.
create function leave_balances(person uuid, wanted integer)
returns table (kind_id uuid, kind text, allowance numeric, carried numeric, taken numeric, waiting numeric,
               remaining numeric)
language plpgsql stable security definer set search_path = public, pg_temp as $$
declare
    k record;
begin
    for k in
        select l.*, least(extract(year from greatest(l.created_at, m.created_at))::integer, wanted,
                          (select min(year) from leave_allowances a
                           where (a.org_id, a.user_id, a.kind_id) = (l.org_id, person, l.id))) as first_year
        from leave_kinds l join memberships m on (m.org_id, m.user_id) = (l.org_id, person)
        where l.org_id = current_org_id() and leave_scope() >= distance_of_person(person)
        order by l.created_at, l.id
    loop
        select k.id, k.name, null into kind_id, kind, remaining;
        for this_year in k.first_year .. wanted loop
            carried := least(k.carry_over_days, greatest(remaining, 0));
            allowance := coalesce(
                (select days from leave_allowances a
                 where (a.org_id, a.user_id, a.kind_id, a.year) = (k.org_id, person, k.id, this_year)),
                k.yearly_days);
            select coalesce(sum(share) filter (where status = 'approved'), 0),
                   coalesce(sum(share) filter (where status = 'pending'), 0)
            into taken, waiting
            from leave_requests r, leave_days(r) d
            where (r.org_id, r.user_id, r.kind_id) = (k.org_id, person, k.id) and status in ('pending', 'approved')
              and last_day >= make_date(this_year, 1, 1) and first_day <= make_date(this_year, 12, 31)
              and extract(year from d.day) = this_year;
            remaining := allowance + carried - taken - waiting;
        end loop;
        if not k.is_archived or taken + waiting > 0 then
            return next;
        end if;
    end loop;
end $$;

-- Runs one person's requests one at a time, so that two can't come to overlap.
create function lock_leave(person uuid) returns void language sql
return pg_advisory_xact_lock(hashtextextended('leave ' || current_org_id() || person, 0));

create function request_leave(kind uuid, since date, until date, from_noon boolean, until_noon boolean,
                              remark text) returns uuid
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    asked leave_requests;
    other leave_requests;
    passes boolean;
begin
    if not holds_as_member('leave.request') then
        perform refuse(403, 'You can''t request leave here.');
    elsif not exists (select from leave_kinds where (org_id, id) = (current_org_id(), kind) and not is_archived) then
        perform refuse(422, 'This kind of leave is not offered.', 'kind');
    end if;
    perform lock_leave(current_user_id());
    passes := passes_unreviewed(current_user_id(), 'leave.approve');
    insert into leave_requests (kind_id, first_day, last_day, starts_at_noon, ends_at_noon, note, status,
                                is_unreviewed)
    values (kind, since, until, from_noon, until_noon, remark,
            case when passes then 'approved'::request_status else 'pending' end, passes)
    returning * into asked;

    select * into other from leave_requests r
    where (org_id, user_id) = (asked.org_id, asked.user_id) and id <> asked.id and last_day >= since
      and status in ('pending', 'approved') and half_days(r) && half_days(asked)
    order by first_day limit 1;
    if found then
        perform refuse(422, format('This overlaps your leave from %s to %s.',
                                   to_char(other.first_day, 'FMDD Mon YYYY'),
                                   to_char(other.last_day, 'FMDD Mon YYYY')), 'from');
    elsif not exists (select from leave_days(asked)) then
        perform refuse(422, 'You don''t work on any of these days, so they need no leave.', 'from');
    end if;
    return asked.id;
end $$;

-- Every later step of a request. `outcome` is the status that it is to have.
create function settle_leave(request uuid, outcome request_status, remark text default null) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    asked leave_requests;
    is_mine boolean;
begin
    select * into asked from leave_requests
    where (org_id, id) = (current_org_id(), request) and leave_scope() >= distance_of_person(user_id)
    for update;
    if not found then
        perform refuse(404, 'There is no such request.');
    end if;
    is_mine := asked.user_id = current_user_id() and has_permission('leave.request');

    if outcome in ('approved', 'rejected') then
        perform require_decider(asked.user_id, granted_scope('leave.approve'));
    elsif outcome = 'cancelled' and not is_mine then
        perform require_decider(asked.user_id, leave_scope());
    elsif outcome not in ('cancelled', 'withdrawn') or not is_mine then
        perform refuse(403, '${NOT_YOURS}');
    elsif outcome = 'cancelled' and asked.first_day <= today_here() and not asked.is_unreviewed then
        perform refuse(403, '${HAS_BEGUN}');
    end if;
    if asked.status <> (case outcome when 'cancelled' then 'approved' else 'pending' end)::request_status then
        perform refuse(409, format('This request is %s, so nothing was changed.',
                                   replace(asked.status::text, 'pending', 'waiting')));
    end if;

    update leave_requests
    set status = outcome, decided_by = nullif(current_user_id(), user_id), decided_at = now(), decision_note = remark
    where (org_id, id) = (asked.org_id, asked.id);
end $$;

call audit_table('leave_requests', 'leave.manage');

alter table leave_requests enable row level security;

grant select on leave_requests, leave_requests_here to vantage_app;

create policy read on leave_requests for select using (
    org_id = (select current_org_id())
    and (select leave_scope()) >= person_distance(user_id, (select current_user_id()), (select my_report_ids())));

-- Notices.

create function leave_notice_title(wanted uuid) returns text language plpgsql stable as $$
begin
    return (select k.name || ', ' || to_char(first_day, 'FMDD Mon YYYY')
                   || case when last_day > first_day then to_char(last_day, ' – FMDD Mon YYYY') else '' end
            from leave_requests_here r join leave_kinds k on (k.org_id, k.id) = (r.org_id, r.kind_id)
            where r.id = wanted and (select leave_scope()) >= distance);
end $$;

call notice_requests('leave_requests', 'leave.approve');

-- For the nav.
create function count_leave_to_decide() returns bigint language plpgsql stable as $$
begin
    if not has_permission('leave.approve') then
        return 0;
    end if;
    return (select count(*) from (
        select from leave_requests_here
        where status = 'pending' and user_id <> current_user_id()
          and distance <= (select granted_scope('leave.approve'))
        limit 10) waiting);
end $$;

call track_changes('leave_requests', 'user_id', 'manager_of(org_id, user_id)');
