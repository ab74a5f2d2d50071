-- Stretches of attendance, each the time from a check-in to its check-out. Checking in and out goes through
-- two functions that read the database's clock, so a request can't choose the time.

create function state_of_stretch(started_at timestamptz, ended_at timestamptz, is_forgotten boolean)
returns stretch_state language sql stable
return case when ended_at is not null then 'closed'::stretch_state
            when is_forgotten or started_at < now() - interval '16 hours' then 'forgotten' else 'open' end;

create view attendance_here with (security_invoker) as
select *, state_of_stretch(started_at, ended_at, is_forgotten) as state,
       extract(epoch from ended_at - started_at)::bigint as seconds,
       ended_at is not null
           and (started_at, ended_at) is distinct from (checked_in_at, checked_out_at) as is_corrected,
       person_distance(user_id, (select current_user_id()), (select my_report_ids())) as distance
from attendance where org_id = (select current_org_id());

-- Each stretch's share of each day that it touches. One with no end has no length, and is listed on its
-- first day. The day before is tried too: where a clock change repeats midnight, PostgreSQL begins the day
-- at the second one.
create function attendance_days(first_day date, last_day date, zone text)
returns table (id uuid, user_id uuid, state stretch_state, day date, seconds bigint) language sql stable as $$
    select a.id, a.user_id, a.state, day, greatest(share, 0)
    from attendance_here a,
         -- `offset 0` has each value worked out once, and not again wherever it is named.
         lateral (select (a.started_at at time zone zone)::date as began offset 0) b,
         lateral (select began + later as day from generate_series(-1, 2) later) d,
         lateral (select case when a.ended_at is not null then extract(epoch from
             least(a.ended_at, (day + 1)::timestamp at time zone zone)
             - greatest(a.started_at, day::timestamp at time zone zone))::bigint end as share offset 0) s
    where a.started_at >= (first_day - 2)::timestamp at time zone zone
      and a.started_at < (last_day + 2)::timestamp at time zone zone
      and day between first_day and last_day and (share > 0 or day = began and coalesce(a.seconds, 0) = 0)
$$;

-- Whose attendance I may see, by display name only. Those who have left keep their history.
create function attendance_people() returns table (user_id uuid, person text, is_active boolean)
language sql stable security definer set search_path = public, pg_temp as $$
    select u.id, u.name, m.is_active and u.is_active from memberships m join users u on u.id = m.user_id
    where m.org_id = current_org_id()
      and (select granted_scope('attendance.view'))
          >= person_distance(u.id, (select current_user_id()), (select my_report_ids()))
$$;

create function distance_of_stretch(stretch uuid) returns scope
language sql stable security definer set search_path = public, pg_temp
return (select distance from attendance_here where id = stretch);

create function can_record_attendance() returns boolean language sql stable
return holds_as_member('attendance.record');

-- Runs one person's changes one at a time, so that their stretches can't come to overlap. An exclusion
-- constraint could do that too, but needs an extension.
create function lock_attendance(person uuid) returns void language sql
return pg_advisory_xact_lock(hashtextextended('attendance ' || current_org_id() || person, 0));

-- An open stretch runs on without end, and of a forgotten one only the start is known.
create function stretches_during(person uuid, since timestamptz, until timestamptz, apart_from uuid)
returns setof attendance_here language sql stable as $$
    select * from attendance_here
    where user_id = person and id is distinct from apart_from
      and started_at < until and started_at >= since - interval '24 hours'
      and case state when 'closed' then ended_at > since
                     when 'forgotten' then started_at >= since
                     else true end
$$;

create function require_free_time(person uuid, since timestamptz, until timestamptz, apart_from uuid)
returns void language plpgsql as $$
declare
    other record;
begin
    if until > clock_timestamp() then
        perform refuse(422, 'This is in the future.', 'ended_at');
    end if;
    perform lock_attendance(person);
    select started_at at time zone zone_here() as began, ended_at at time zone zone_here() as ended
    into other from stretches_during(person, since, until, apart_from)
    order by started_at limit 1;
    -- With seconds, since a few of them may be all of the overlap.
    if found then
        perform refuse(422,
                       concat('This overlaps the stretch from ',
                              to_char(other.began, 'FMDD Mon YYYY, HH24:MI:SS'),
                              ' to ' || to_char(other.ended, 'HH24:MI:SS'), '.'),
                       'started_at');
    end if;
end $$;

create function check_stretch() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_free_time(new.user_id, new.started_at, new.ended_at, new.id);
    return null;
end $$;

-- `forgotten` is an open stretch of an earlier day, which its person says that they forgot to end.
create function check_in(forgotten uuid default null) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    me constant uuid := current_user_id();
begin
    if not can_record_attendance() then
        perform refuse(403, 'You can''t check in or out here.');
    end if;
    perform lock_attendance(me);
    update attendance set is_forgotten = true
    where org_id = current_org_id() and user_id = me and ended_at is null and not is_forgotten
      and (state_of_stretch(started_at, ended_at, is_forgotten) = 'forgotten'
           or id = forgotten and (started_at at time zone zone_here())::date < today_here());
    insert into attendance (user_id, started_at, checked_in_at)
    select me, at, at from date_trunc('second', clock_timestamp()) at
    on conflict do nothing;
    if not found then
        perform refuse(409, 'You are already checked in.');
    end if;
end $$;

-- Returns the stretch's length in seconds.
create function check_out() returns bigint
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    length bigint;
begin
    if not can_record_attendance() then
        perform refuse(403, 'You can''t check in or out here.');
    end if;
    perform lock_attendance(current_user_id());
    update attendance set ended_at = greatest(at, started_at), checked_out_at = greatest(at, started_at)
    from date_trunc('second', clock_timestamp()) at
    where org_id = current_org_id() and user_id = current_user_id() and ended_at is null and not is_forgotten
      and state_of_stretch(started_at, ended_at, is_forgotten) = 'open'
    returning extract(epoch from ended_at - started_at) into length;
    if not found then
        perform refuse(409, 'You are not checked in. If you forgot to check out, request a correction.');
    end if;
    return length;
end $$;

create function check_out_leaver() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    update attendance set ended_at = greatest(at, started_at), checked_out_at = greatest(at, started_at)
    from date_trunc('second', clock_timestamp()) at
    where (org_id, user_id) = (new.org_id, new.user_id) and ended_at is null and not is_forgotten
      and state_of_stretch(started_at, ended_at, is_forgotten) = 'open';
    return null;
end $$;

create trigger check_out after update of is_active on memberships for each row
when (old.is_active and not new.is_active) execute function check_out_leaver();

-- The overlap check runs after the policies, so that its message can't reveal someone else's times.
-- A check-out needs no check, since nothing can be put after the start of an open stretch.
create trigger check_new_times after insert on attendance for each row
when (new.ended_at is not null and current_user_id() is not null) execute function check_stretch();
create trigger check_changed_times after update on attendance for each row
when (new.ended_at is not null and new.checked_out_at is not distinct from old.checked_out_at
      and current_user_id() is not null) execute function check_stretch();
create trigger stamp before update on attendance for each row execute function stamp_update();

call audit_table('attendance', 'attendance.view');

alter table attendance enable row level security;

grant select on attendance_here to vantage_app;
grant select, delete, insert (user_id, started_at, ended_at), update (started_at, ended_at)
    on attendance to vantage_app;

create policy read on attendance for select using (
    org_id = (select current_org_id())
    and (select granted_scope('attendance.view'))
        >= person_distance(user_id, (select current_user_id()), (select my_report_ids())));

create policy add on attendance for insert with check (
    org_id = (select current_org_id()) and ended_at is not null
    and user_id in (select id from people_in_reach('attendance.edit')));

create policy change on attendance for update using (
    org_id = (select current_org_id())
    and (select effective_scope('attendance.edit'))
        >= person_distance(user_id, (select current_user_id()), (select my_report_ids())))
with check (ended_at is not null);

create policy remove on attendance for delete using (
    org_id = (select current_org_id())
    and (select effective_scope('attendance.edit'))
        >= person_distance(user_id, (select current_user_id()), (select my_report_ids())));

call track_changes('attendance', 'user_id', 'manager_of(org_id, user_id)');
