-- What the page of the month's end reads.

-- One row a person. A figure is null where the reader may not know it. Hours due and leave are up to today.
-- `logged` is the person's entries, and `waiting` what their submitted weeks would add.
create function month_by_person(since date, until date)
returns table (id uuid, person text, due bigint, leave bigint, attended bigint, logged bigint, waiting bigint)
language plpgsql stable security definer set search_path = public, pg_temp
set plan_cache_mode = force_custom_plan set jit = off as $$
#variable_conflict use_column
declare
    org constant uuid := current_org_id();
    zone constant text := zone_here();
    approves constant scope := granted_scope('time.approve');
    -- Payroll shows these totals too.
    pays constant boolean := has_permission('leave.manage');
    sees_entries constant scope := case when pays and is_area_on('time') then 'all' else granted_scope('entries.view') end;
    sees_attendance constant scope := granted_scope('attendance.view');
    reach constant scope := least(absence_scope(), greatest(
        approves, granted_scope('leave.approve'), granted_scope('leave.manage'), effective_scope('transfers.mark')));
    people constant uuid[] := array(
        select p.id from people_within(reach, true) p
        where approves is not null or pays or has_permission('leave.approve') or has_permission('transfers.mark'));
    staff constant uuid[] := array(
        select user_id from memberships
        where org_id = org and user_id = any (people) and (created_at at time zone zone)::date <= until
          and (not is_active or user_id in (select id from holders_of('time.record')
                                            union select id from holders_of('leave.request')))
        union
        select user_id from working_hours where org_id = org and user_id = any (people) and start_date <= until);
begin
    -- One sum over parts, and no joins, so that no plan can take longer than the parts do.
    return query
    with parts (user_id, due, leave, attended, logged, waiting) as (
        select user_id, due::bigint, case when holiday is null then usual - due else 0 end::bigint,
               0::bigint, 0::bigint, 0::bigint
        from days_due(staff, since, least(until, today_here()))
        union all
        select user_id, 0, 0, seconds, 0, 0 from attendance_days(since, until, zone)
        union all
        select (select user_id from team_members m where (m.org_id, m.id) = (org, member_id)), 0, 0, 0, seconds, 0
        from (select member_id, sum(seconds) as seconds from entries_here
              where date between since and until
                and (sees_entries >= distance or timesheet_id is not null and approves is not null)
              group by 1) lines
        union all
        select user_id, 0, 0, 0, 0, (select sum(seconds) from time_logs l
                                     where (l.org_id, l.timesheet_id) = (org, t.id) and date between since and until)
        from timesheets t where org_id = org and status = 'pending' and first_day between since - 6 and until
    ), sums as (
        select user_id, sum(due)::bigint as due, sum(leave)::bigint as leave,
               coalesce(sum(attended), 0)::bigint as attended, sum(logged)::bigint as logged,
               coalesce(sum(waiting), 0)::bigint as waiting,
               person_distance(user_id, (select current_user_id()), (select my_report_ids())) as distance
        from parts where user_id = any (people) group by user_id
    ), known as (
        select user_id, due, leave, case when sees_attendance >= distance then attended end as attended,
               case when greatest(sees_entries, approves) >= distance then logged end as logged,
               case when approves >= distance or pays then waiting end as waiting
        from sums
    )
    select user_id,
           concat((select name from users where id = user_id),
                  case when user_id = any ((select namesakes())::uuid[]) then name_tag(user_id) end),
           due, leave, attended, logged, waiting
    from known where greatest(due, leave, attended, logged, waiting) > 0;
end $$;

-- The weeks of a month that are over and that someone has not submitted, with how many people, up to ten. A firm
-- that only imports its hours has none.
create function weeks_missing(since date, until date) returns table (week date, people bigint)
language sql stable security definer set search_path = public, pg_temp set jit = off as $$
    select week, count(*)
    from (select week_start(since) + 7 * later as week from generate_series(0, 5) later
          where week_start(since) + 7 * later <= least(until, today_here() - 7)
            and exists (select from time_logs where org_id = current_org_id()) offset 0) weeks,
         people_missing_week(week, 10)
    group by week order by week
$$;
