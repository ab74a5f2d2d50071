-- Everyone's month, for whoever runs payroll. They get totals, and none of the rows behind them.

-- `worked` is the person's entries, imported or approved. Where the area of time is off, it is their attendance.
-- `waiting` is what their submitted weeks would add. `leave_days` and `leave_seconds` are in the order of `kinds`.
create function payroll(since date, until date, kinds uuid[])
returns table (id uuid, person text, due bigint, worked bigint, waiting bigint, leave_days numeric[],
               leave_seconds bigint[])
language plpgsql stable security definer set search_path = public, pg_temp set jit = off as $$
#variable_conflict use_column
declare
    org constant uuid := current_org_id();
    zone constant text := zone_here();
    has_entries constant boolean := is_area_on('time');
    staff uuid[];
begin
    if not has_permission('leave.manage') then
        perform refuse(403, 'Payroll takes the permission to manage leave.');
    end if;
    staff := array(
        select user_id from memberships m
        where org_id = org and (created_at at time zone zone)::date <= until
          and (not is_active or user_id in (select id from holders_of('leave.request')))
        union
        select user_id from working_hours where org_id = org and start_date <= until);
    return query
    with worked as (
        select m.user_id, sum(e.seconds) as seconds
        from entries e join team_members m on (m.org_id, m.id) = (e.org_id, e.member_id)
        where has_entries and e.org_id = org and e.date between since and until group by 1
        union all
        select user_id, sum(seconds) from attendance_days(since, until, zone) where not has_entries group by 1
    ), waiting as (
        select l.user_id, sum(l.seconds) as seconds
        from timesheets t join time_logs l on (l.org_id, l.timesheet_id) = (t.org_id, t.id)
        where t.org_id = org and t.status = 'pending' and l.date between since and until group by 1
    ), taken as materialized (
        select r.user_id, r.kind_id, sum(d.share) as days, sum(d.seconds) as seconds
        from leave_requests r, leave_days(r) d
        where r.org_id = org and r.status = 'approved' and r.last_day >= since and r.first_day <= until
          and d.day between since and until
        group by 1, 2
    ), people as (
        select unnest(staff) as user_id
        union select user_id from worked union select user_id from waiting union select user_id from taken
    ), due as (
        select user_id, sum(due) as seconds from days_due(array(select user_id from people), since, until) group by 1
    ), by_kind as (
        select user_id, array_agg(coalesce(days, 0) order by place) as days,
               array_agg(coalesce(seconds, 0) order by place) as seconds
        from people cross join unnest(kinds) with ordinality k (kind_id, place)
        left join taken using (user_id, kind_id)
        group by 1
    )
    select u.id, u.name, due.seconds, coalesce(worked.seconds, 0)::bigint, coalesce(waiting.seconds, 0),
           coalesce(by_kind.days, '{}'), coalesce(by_kind.seconds, '{}')
    from due join users u on u.id = user_id
    left join worked using (user_id) left join waiting using (user_id) left join by_kind using (user_id)
    where due.seconds > 0 or worked.seconds > 0 or waiting.seconds > 0 or 0 < any (by_kind.days);
end $$;
