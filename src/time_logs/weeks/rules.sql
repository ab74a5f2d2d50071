-- Submitted weeks. Every change goes through a function here, under the lock of the person's time.

create function timesheet_scope() returns scope language sql stable
return greatest(case when has_permission('time.record') then 'own'::scope end, granted_scope('time.approve'));

create view timesheets_here with (security_invoker) as
select *, person_distance(user_id, (select current_user_id()), (select my_report_ids())) as distance
from timesheets where org_id = (select current_org_id());

-- The roster line that a person's hours go on. One on their manager's team comes first. If they have none, it is
-- made on a team called Timesheets, which belongs to their manager, or else to the approver or an owner.
create function roster_line_of(person uuid) returns team_members language plpgsql as $$
declare
    org constant uuid := current_org_id();
    manager constant uuid := (select reports_to from memberships where (org_id, user_id) = (org, person));
    has_left constant boolean := not is_active_member(org, person);
    line team_members;
    keeper uuid;
    team uuid;
begin
    select m.* into line from team_members m join teams t on (t.org_id, t.id) = (m.org_id, m.team_id)
    where (m.org_id, m.user_id) = (org, person) and (has_left or not (m.is_archived or t.is_archived))
    order by t.owner_id = manager desc, m.id limit 1;
    if found then
        return line;
    end if;

    select id into keeper
    from unnest(array[manager, nullif(current_user_id(), person)]
                || array(select user_id from membership_roles m join roles r on (r.org_id, r.id) = (m.org_id, m.role_id)
                         where m.org_id = org and r.built_in = 'owner' order by user_id))
         with ordinality candidates (id, place)
    where is_active_member(org, id) order by place limit 1;
    insert into teams (name, owner_id) values ('Timesheets', keeper)
    on conflict (org_id, owner_id, lower(name)) do update set is_archived = false
    returning id into team;

    update team_members set is_archived = false where (org_id, team_id, user_id) = (org, team, person)
    returning * into line;
    if not found then
        insert into team_members (team_id, name, user_id, is_archived, email)
        select team, u.name, u.id, has_left,
               case when not exists (select from team_members m where (org_id, team_id, m.email) = (org, team, u.email))
                    then u.email end
        from users u where u.id = person
        returning * into line;
    end if;
    return line;
end $$;

create function make_entries(week timesheets) returns void language plpgsql as $$
declare
    line team_members;
begin
    if week.seconds > 0 then
        line := roster_line_of(week.user_id);
        insert into entries (team_id, member_id, timesheet_id, created_by, date, start_time, end_time, seconds,
                             billable, project_id, task_id, client, project, task, description)
        select line.team_id, line.id, week.id, coalesce(current_user_id(), week.user_id), date, start_time,
               start_time + seconds * interval '1 s', seconds, billable, project_id, task_id,
               customer_of_project(project_id), project_name(project_id), task_title, description
        from time_logs l where (org_id, timesheet_id) = (week.org_id, week.id) order by l.date, l.id;
    end if;
end $$;

-- Submits the days of a week that are still open. After a change of the first weekday those can be fewer than
-- seven, and each unbroken run of them becomes a timesheet.
create function submit_days(person uuid, since date) returns setof timesheets language plpgsql as $$
declare
    passes constant boolean := not (select approves_weeks from organizations where id = current_org_id())
                               or passes_unreviewed(person, 'time.approve');
    run daterange;
    week timesheets;
begin
    for run in select unnest(open_days(person, greatest(since, '1970-01-01'), least(since + 6, '2100-12-31'))) loop
        insert into timesheets (user_id, first_day, last_day, seconds, status, is_unreviewed)
        select person, lower(run), upper(run) - 1, coalesce(sum(seconds), 0),
               case when passes then 'approved'::request_status else 'pending' end, passes
        from time_logs where (org_id, user_id) = (current_org_id(), person) and date >= lower(run) and date < upper(run)
        returning * into week;
        update time_logs set timesheet_id = week.id
        where (org_id, user_id) = (week.org_id, person) and date between week.first_day and week.last_day;
        if passes then
            perform make_entries(week);
        end if;
        -- What asked for this has been done: a reminder, or an earlier rejection.
        update notices set is_settled = true
        where (org_id, user_id) = (week.org_id, person) and is_waiting and row_id in (
            select id from week_reminders
            where (org_id, user_id) = (week.org_id, person) and first_day between since - 6 and since + 6
              and isempty(open_days(person, first_day, first_day + 6))
            union all
            select id from timesheets
            where (org_id, user_id) = (week.org_id, person) and first_day between since - 6 and week.last_day
              and last_day >= week.first_day and status in ('rejected', 'reopened'));
        return next week;
    end loop;
end $$;

create function week_start(day date) returns date language sql stable
return day - (extract(isodow from day)::integer + 7
              - (select first_weekday from organizations where id = current_org_id())) % 7;

create function submit_week(day date) returns table (id uuid, seconds integer, is_unreviewed boolean)
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    since constant date := week_start(day);
begin
    perform lock_my_time();
    if exists (select from timers
               where (org_id, user_id) = (current_org_id(), current_user_id()) and today_here() >= since
                 and (started_at at time zone zone_here())::date <= since + 6) then
        perform refuse(409, 'Your timer is running in this week. Stop it, and then submit the week.');
    end if;
    return query select w.id, w.seconds, w.is_unreviewed from submit_days(current_user_id(), since) w;
    if not found and locked_days() @> daterange(since, since + 7) then
        perform refuse(403, 'This week is in a month that is locked. An owner can reopen it.');
    elsif not found then
        perform refuse(409, 'This week has been submitted already.');
    end if;
end $$;

-- Every later step of a timesheet. `outcome` is the status that it is to have.
create function settle_week(wanted uuid, outcome request_status, remark text default null) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    week timesheets;
    is_mine boolean;
begin
    select * into week from timesheets
    where (org_id, id) = (current_org_id(), wanted) and timesheet_scope() >= distance_of_person(user_id);
    if not found then
        perform refuse(404, 'There is no such timesheet.');
    end if;
    is_mine := week.user_id = current_user_id() and has_permission('time.record');
    if outcome in ('approved', 'rejected') or outcome = 'reopened' and not (is_mine and week.is_unreviewed) then
        perform require_decider(week.user_id, granted_scope('time.approve'));
    elsif outcome not in ('withdrawn', 'reopened') or not is_mine then
        perform refuse(403, '${NOT_YOURS}');
    end if;

    perform lock_time(week.user_id);
    select * into week from timesheets where (org_id, id) = (week.org_id, week.id);
    if week.status <> (case outcome when 'reopened' then 'approved' else 'pending' end)::request_status then
        perform refuse(409, format('The timesheet of %s is %s, so nothing was changed.', display_name(week.user_id),
                                   replace(week.status::text, 'pending', 'waiting')));
    end if;

    if outcome = 'approved' then
        perform make_entries(week);
    else
        perform lock_entries(array(select id from entries where (org_id, timesheet_id) = (week.org_id, week.id)));
        if is_transferred(week.id) then
            perform refuse(409, 'Hours of this week have been transferred to billing, so it can''t be reopened.');
        end if;
        delete from entries where (org_id, timesheet_id) = (week.org_id, week.id);
        update time_logs set timesheet_id = null where (org_id, timesheet_id) = (week.org_id, week.id);
    end if;
    update timesheets
    set status = outcome, decided_by = nullif(current_user_id(), user_id), decided_at = now(), decision_note = remark
    where (org_id, id) = (week.org_id, week.id);
end $$;

-- For whoever sees the timesheet, who may not see its entries.
create function is_transferred(timesheet uuid) returns boolean
language sql stable security definer set search_path = public, pg_temp
return exists (select from timesheets_here t join entries e on (e.org_id, e.timesheet_id) = (t.org_id, t.id)
               where t.id = timesheet and e.transfer_id is not null and timesheet_scope() >= t.distance);

-- Whether a person has an open day with hours due, since they joined. It runs with its caller's rights.
create function owes_week(person uuid, since date) returns boolean language sql stable
return exists (
    select from open_days(person, since, since + 6) open, usual_days(array[person], since, since + 6) u
    where not isempty(open) and open @> day and seconds > 0 and holiday is null
      and day >= (select (created_at at time zone zone_here())::date from memberships
                  where (org_id, user_id) = (current_org_id(), person))
      and 1 > (select coalesce(sum(leave_share(r, day)), 0) from leave_requests r
               where (r.org_id, r.user_id, r.status) = (current_org_id(), person, 'approved')
                 and day between first_day and last_day))
    and 'time.record' in (select permission from grants_of(current_org_id(), person, '{time.record}'));

-- Of a week that is not submitted, an approver learns only that it is missing.
create function people_missing_week(since date, most integer) returns table (id uuid, name text)
language sql stable security definer set search_path = public, pg_temp set jit = off as $$
    -- `owes_week` is slow, so it is asked in order, and not about those whom one look rules out.
    select * from (
        select * from people_within((select granted_scope('time.approve')))
        where id not in (select user_id from timesheets
                         where org_id = current_org_id() and status in ('pending', 'approved')
                           and first_day = since and last_day = since + 6
                         union all
                         select user_id from memberships
                         where org_id = current_org_id() and created_at > since + 9)
        order by lower(name), id offset 0) p
    where id <> current_user_id() and owes_week(id, since) limit most
$$;

-- One reminder a person, once a week is over. It goes only to those who have logged time in the last five weeks,
-- so a firm that imports its hours gets none. The unique key keeps two servers from both sending it.
create function remind_of_weeks() returns void
language plpgsql security definer set search_path = public, pg_temp set jit = off as $$
declare
    org uuid;
    since date;
begin
    perform require_no_identity();
    for org in select id from organizations where 'time' <> all (areas_off) order by id loop
        perform act_as(null, org);
        since := week_start(today_here()) - 7;
        with due as materialized (
            select user_id from memberships m
            where org_id = org and is_current(m)
              and exists (select from time_logs l
                          where (l.org_id, l.user_id) = (org, m.user_id) and date between since - 28 and since + 6)
              and not exists (select from week_reminders r
                              where (r.org_id, r.user_id) = (org, m.user_id) and first_day > since - 7)
              and not isempty(open_days(user_id, since, since + 6))
        )
        insert into week_reminders (user_id, first_day)
        select user_id, since from due where owes_week(user_id, since) order by user_id
        on conflict do nothing;
    end loop;
    perform act_as(null, null);
end $$;

create function notice_week_reminder() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform notify(new.org_id, array[new.user_id], tg_table_name, new.id, 'overdue', null);
    return null;
end $$;

-- Nobody else can submit a leaver's last hours, so that is done for them. A timer that may have been forgotten is
-- dropped, since they can't be asked about it.
create function submit_weeks_of_leaver() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    timer timers;
begin
    if new.org_id = current_org_id() then
        perform lock_time(new.user_id);
        delete from timers where (org_id, user_id) = (new.org_id, new.user_id) returning * into timer;
        if found and not may_be_forgotten(timer.started_at)
           and not locked_days() && daterange((timer.started_at at time zone zone_here())::date, today_here(), '[]') then
            perform log_timer(timer, null);
        end if;
        perform submit_days(new.user_id, since)
        from (select distinct week_start(date) as since from time_logs
              where (org_id, user_id) = (new.org_id, new.user_id) and timesheet_id is null order by 1) weeks;
    end if;
    return null;
end $$;

create trigger submit_weeks after update of is_active on memberships for each row
when (old.is_active and not new.is_active) execute function submit_weeks_of_leaver();
create trigger notice after insert on week_reminders for each row execute function notice_week_reminder();

call audit_table('timesheets', 'time.approve');

alter table timesheets enable row level security;
alter table week_reminders enable row level security;

grant select on timesheets, timesheets_here, week_reminders to vantage_app;
grant update (approves_weeks) on organizations to vantage_app;

create policy read on timesheets for select using (
    org_id = (select current_org_id())
    and (select timesheet_scope()) >= person_distance(user_id, (select current_user_id()), (select my_report_ids())));

create policy read on week_reminders for select using (
    (org_id, user_id) = ((select current_org_id()), (select current_user_id()))
    and (select has_permission('time.record')));

-- Notices.

create function timesheet_notice_title(wanted uuid) returns text language plpgsql stable as $$
begin
    return (select display_name(user_id) || to_char(first_day, ', FMDD Mon') || to_char(last_day, ' – FMDD Mon YYYY')
            from timesheets_here where id = wanted and (select timesheet_scope()) >= distance);
end $$;

create function week_reminder_title(wanted uuid) returns text language plpgsql stable as $$
begin
    return (select to_char(first_day, 'FMDD Mon') || to_char(first_day + 6, ' – FMDD Mon YYYY') from week_reminders
            where (org_id, user_id, id) = (current_org_id(), current_user_id(), wanted)
              and has_permission('time.record'));
end $$;

call notice_requests('timesheets', 'time.approve');

-- For the nav.
create function count_weeks_to_decide() returns bigint language plpgsql stable as $$
begin
    if not has_permission('time.approve') then
        return 0;
    end if;
    return (select count(*) from (
        select from timesheets_here
        where status = 'pending' and user_id <> current_user_id()
          and distance <= (select granted_scope('time.approve'))
        limit 10) waiting);
end $$;
