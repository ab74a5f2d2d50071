-- The hours that a person is due on each day.

-- What people work on each day when they are not on leave. It runs with its caller's rights.
--
-- Someone with no working hours at all has eight from Monday to Friday. Once they have some, that default holds
-- only between the day they joined and the first start date.
create function usual_days(people uuid[], since date, until date)
returns table (user_id uuid, day date, seconds integer, holiday text) language sql stable as $$
    select m.user_id, day,
           case when day >= gone_from then 0
                when w.seconds is not null then w.seconds[extract(isodow from day)]
                when extract(isodow from day) > 5 then 0
                when has_hours and day >= joined or not has_hours and is_active then 8 * 3600
                else 0 end,
           h.name
    from (select org_id, user_id, is_active,
                 (created_at at time zone (select zone_here()))::date as joined,
                 (leaves_at at time zone (select zone_here()))::date as gone_from,
                 exists (select from working_hours w where (w.org_id, w.user_id) = (m.org_id, m.user_id))
                     as has_hours
          from memberships m where org_id = current_org_id() and user_id = any (people) offset 0) m
    cross join (select since + later as day from generate_series(0, until - since) later) days
    left join holidays h on (h.org_id, h.date) = (m.org_id, day)
    left join lateral (select seconds from working_hours w
                       where (w.org_id, w.user_id) = (m.org_id, m.user_id) and start_date <= day
                       order by start_date desc limit 1) w on true
$$;

-- How much of one of its days a request takes.
create function leave_share(asked leave_requests, day date) returns numeric language sql immutable
return case when day = asked.first_day and asked.starts_at_noon or day = asked.last_day and asked.ends_at_noon
            then 0.5 else 1 end;

-- The working days that a request takes. It runs with its caller's rights.
create function leave_days(asked leave_requests) returns table (day date, share numeric, seconds integer)
language sql stable as $$
    select day, leave_share(asked, day), (seconds * leave_share(asked, day))::integer
    from usual_days(array[asked.user_id], asked.first_day, asked.last_day)
    where seconds > 0 and holiday is null
$$;

-- Whose absence and hours due I may know, without the kind of leave or its note.
create function absence_scope() returns scope language sql stable
return case when in_organization() then greatest(
    'own', granted_scope('people.view'), granted_scope('leave.approve'), granted_scope('leave.manage'),
    granted_scope('time.approve')) end;

-- `away` is the share of the day that approved leave takes. People beyond `absence_scope` are left out.
create function days_due(people uuid[], since date, until date)
returns table (user_id uuid, day date, usual integer, holiday text, away numeric, due integer)
language plpgsql stable security definer set search_path = public, pg_temp set jit = off as $$
#variable_conflict use_column
declare
    known constant uuid[] := array(
        select person from unnest(people) person
        where (select absence_scope())
              >= person_distance(person, (select current_user_id()), (select my_report_ids())));
begin
    return query
    select u.user_id, day, seconds, holiday, share,
           case when holiday is null then seconds - (seconds * share)::integer else 0 end
    from usual_days(known, since, until) u, lateral (
        select coalesce(sum(leave_share(r, day)), 0) as share from leave_requests r
        where (r.org_id, r.user_id) = (current_org_id(), u.user_id) and status = 'approved'
          and day between first_day and last_day and seconds > 0 and holiday is null) taken;
end $$;

create function seconds_due(person uuid, since date, until date) returns bigint language sql stable
return (select sum(due) from days_due(array[person], since, until));

-- The people of the team calendar.
create function colleagues() returns table (id uuid, name text)
language sql stable security definer set search_path = public, pg_temp as $$
    select * from people_within(case when has_leave() then greatest(
        'own', granted_scope('people.view'), granted_scope('leave.approve'), granted_scope('leave.manage')) end)
$$;
