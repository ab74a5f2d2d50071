-- A person's timer. Requests reach it only through these functions, so none can choose its times.

create function may_be_forgotten(started_at timestamptz) returns boolean language sql stable
return (started_at at time zone zone_here())::date < today_here() or started_at < now() - interval '12 hours';

create function my_timer() returns jsonb
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return (
        select jsonb_build_object(
            'id', id, 'started_at', started_at, 'description', description,
            'seconds', greatest(floor(extract(epoch from clock_timestamp() - started_at)), 0)::bigint,
            'may_be_forgotten', may_be_forgotten(started_at), 'work_id', coalesce(task_id, project_id),
            'work', nullif(concat_ws(' › ', project_name(project_id),
                                     (select title from live_tasks k
                                      where k.id = task_id and granted_scope('tasks.view') >= distance)), ''))
        from timers where (org_id, user_id) = (current_org_id(), current_user_id()) and has_permission('time.record'));
end $$;

create function lock_my_time() returns void language plpgsql as $$
begin
    if not holds_as_member('time.record') then
        perform refuse(403, 'You can''t log time here.');
    end if;
    perform lock_time(current_user_id());
end $$;

-- Each day that the timer touched gets its share. With no `counted` seconds, it counts until now. The day before
-- is tried too: where a clock change repeats midnight, PostgreSQL begins the day at the second one.
create function log_timer(timer timers, counted integer) returns table (day date, seconds integer)
language sql as $$
    insert into time_logs (org_id, user_id, date, start_time, seconds, project_id, task_id, description, billable)
    select timer.org_id, timer.user_id, day, (since at time zone zone)::time, extract(epoch from until - since),
           timer.project_id, timer.task_id, timer.description, timer.billable
    from zone_here() zone,
         greatest(coalesce(timer.started_at + counted * interval '1 s', date_trunc('second', clock_timestamp())),
                  timer.started_at + interval '1 s') ended_at,
         lateral (select (timer.started_at at time zone zone)::date as began) b,
         generate_series(-1, (ended_at at time zone zone)::date - began) later,
         lateral (select began + later as day) d,
         greatest(timer.started_at, day::timestamp at time zone zone) since,
         least(ended_at, (day + 1)::timestamp at time zone zone) until
    where until > since
    returning date, seconds
$$;

create function take_my_timer() returns timers language plpgsql as $$
declare
    timer timers;
begin
    perform lock_my_time();
    delete from timers where (org_id, user_id) = (current_org_id(), current_user_id()) returning * into timer;
    if not found then
        perform refuse(409, '${NOT_RUNNING}');
    end if;
    return timer;
end $$;

create function start_timer(project uuid, task uuid, about text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_my_time();
    perform require_open_day(today_here()), require_work_to_log(project, task);
    insert into timers (project_id, task_id, description, billable)
    values (project, task, about, exists (select from work_to_log(coalesce(task, project)) where billable));
end $$;

create function describe_timer(project uuid, task uuid, about text, keeps_work boolean) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_my_time();
    if not keeps_work then
        perform require_work_to_log(project, task);
        update timers
        set project_id = project, task_id = task,
            billable = exists (select from work_to_log(coalesce(task, project)) w where w.billable)
        where (org_id, user_id) = (current_org_id(), current_user_id());
    end if;
    update timers set description = about where (org_id, user_id) = (current_org_id(), current_user_id());
end $$;

-- Returns the seconds that it logged.
create function stop_timer(counted integer default null) returns bigint
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    timer constant timers := take_my_timer();
    part record;
    logged bigint := 0;
begin
    if timer.started_at + counted * interval '1 s' > clock_timestamp() + interval '1 minute' then
        perform refuse(422, 'The timer has not run for that long.', 'duration');
    end if;
    for part in select * from log_timer(timer, counted) loop
        perform require_open_day(part.day);
        logged := logged + part.seconds;
    end loop;
    return logged;
end $$;

create function discard_timer() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform take_my_timer();
end $$;

call close_table('timers');
call audit_table('timers', 'time.approve');
