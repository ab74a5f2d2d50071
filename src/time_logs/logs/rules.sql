-- A person's own time logs, and what they may be logged to.

-- The projects that I may log to: those that I see, that hold a task of mine, or that are open to everyone.
create function projects_to_log_to() returns table (id uuid, name text, customer_id uuid, is_archived boolean)
language sql stable security definer set search_path = public, pg_temp as $$
    select id, name, customer_id, is_archived from projects_here p
    where (select has_permission('time.record') and is_area_on('projects'))
      and (is_open_to_all or my_role is not null or (select granted_scope('projects.view')) >= distance
           or (select has_permission('projects.administer'))
           or id in (select project_id from tasks
                     where (org_id, assignee_id) = (current_org_id(), current_user_id()) and deleted_at is null))
$$;

-- What the picker offers: those projects, and my open tasks.
create function work_to_offer() returns table (id uuid, name text)
language sql stable security definer set search_path = public, pg_temp as $$
    select id, concat_ws(' · ', name, customer_name(customer_id)) from projects_to_log_to() where not is_archived
    union all
    select t.id, concat_ws(' › ', p.name, t.title)
    from tasks t left join projects p on (p.org_id, p.id) = (t.org_id, t.project_id)
    where (t.org_id, assignee_id) = (current_org_id(), current_user_id())
      and t.status <> 'done' and deleted_at is null and p.is_archived is not true
      and (select has_permission('time.record') and has_permission('tasks.view'))
$$;

-- The project or task with this id, if I may log to it. Work for a customer is billable unless its person says not.
create function work_to_log(wanted uuid)
returns table (project_id uuid, task_id uuid, billable boolean, is_archived boolean)
language sql stable security definer set search_path = public, pg_temp as $$
    select id, null::uuid, customer_id is not null, is_archived from projects_to_log_to() where id = wanted
    union all
    select p.id, t.id, p.customer_id is not null, coalesce(p.is_archived, false)
    from live_tasks t left join projects_to_log_to() p on p.id = t.project_id
    where t.id = wanted and granted_scope('tasks.view') >= t.distance and has_permission('time.record')
      and (t.project_id is null or p.id is not null)
$$;

create function require_work_to_log(project uuid, task uuid) returns void language plpgsql stable as $$
declare
    is_closed constant boolean := (
        select is_archived from work_to_log(coalesce(task, project))
        where (project_id, task_id) is not distinct from (project, task));
begin
    if is_closed then
        perform refuse(422, '${IS_ARCHIVED}', 'project_id');
    elsif is_closed is null and coalesce(task, project) is not null then
        perform refuse(404, 'There is no such project or task.');
    end if;
end $$;

-- Runs one person's changes one at a time, so that no log slips into a week while it is submitted.
create function lock_time(person uuid) returns void language sql
return pg_advisory_xact_lock(hashtextextended('time ' || current_org_id() || person, 0));

-- The days between these two that no waiting or approved timesheet covers, and that are in no locked month. It
-- runs with its caller's rights.
create function open_days(person uuid, since date, until date) returns datemultirange language sql stable
return datemultirange(daterange(since, until, '[]')) - locked_days() - (
    select coalesce(range_agg(daterange(first_day, last_day, '[]')), '{}') from timesheets
    where (org_id, user_id) = (current_org_id(), person) and status in ('pending', 'approved')
      and first_day between since - 6 and until);

create function require_open_day(day date) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_time(current_user_id());
    perform require_unlocked(current_org_id(), datemultirange(daterange(day, day + 1)));
    if isempty(open_days(current_user_id(), day, day)) then
        perform refuse(409, to_char(day, 'FMDD Mon YYYY')
                            || ' is in a week that you have submitted. It must be withdrawn or reopened first.');
    end if;
end $$;

create function check_time_log() returns trigger language plpgsql as $$
begin
    perform require_open_day(new.date);
    if tg_op = 'INSERT' or (new.project_id, new.task_id) is distinct from (old.project_id, old.task_id) then
        perform require_work_to_log(new.project_id, new.task_id);
    end if;
    return new;
end $$;

create function copy_task_title() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if new.task_id is distinct from old.task_id then
        new.task_title := (select title from tasks where (org_id, id) = (new.org_id, new.task_id));
    end if;
    return new;
end $$;

create trigger check_log before insert or update on time_logs
for each row when (row_security_active('time_logs'::regclass)) execute function check_time_log();
create trigger copy_title before insert or update of task_id on time_logs
for each row execute function copy_task_title();
create trigger stamp before update on time_logs for each row
when (old.timesheet_id is not distinct from new.timesheet_id) execute function stamp_update();

call audit_table('time_logs', 'time.approve');

alter table time_logs enable row level security;

grant select, delete, insert (date, seconds, project_id, task_id, description, billable),
    update (date, start_time, seconds, project_id, task_id, description, billable) on time_logs to vantage_app;

-- An approver sees a log only while it is part of a waiting or approved week.
create policy read on time_logs for select using (
    org_id = (select current_org_id())
    and case when user_id = (select current_user_id()) and (select has_permission('time.record')) then true
             else timesheet_id is not null
                  and (select granted_scope('time.approve'))
                      >= person_distance(user_id, (select current_user_id()), (select my_report_ids())) end);

create policy add on time_logs for insert with check (
    (org_id, user_id) = ((select current_org_id()), (select current_user_id()))
    and (select holds_as_member('time.record')));

create policy change on time_logs for update using (
    (org_id, user_id) = ((select current_org_id()), (select current_user_id()))
    and timesheet_id is null and (select holds_as_member('time.record')));

create policy remove on time_logs for delete using (
    (org_id, user_id) = ((select current_org_id()), (select current_user_id()))
    and timesheet_id is null and (select holds_as_member('time.record')));

call track_changes('time_logs', 'user_id');
