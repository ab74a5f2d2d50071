-- Requests to correct one's own attendance, which someone else decides.

create view attendance_corrections_here with (security_invoker) as
select *, person_distance(user_id, (select current_user_id()), (select my_report_ids())) as distance
from attendance_corrections where org_id = (select current_org_id());

create function distance_of_correction(correction uuid) returns scope
language sql stable security definer set search_path = public, pg_temp
return (select distance from attendance_corrections_here where id = correction);

-- Checks a new request, and records the times that it would replace. It reads only the caller's own rows,
-- so the caller's rights are enough.
create function check_correction() returns trigger language plpgsql as $$
declare
    state stretch_state;
begin
    perform lock_attendance(new.user_id);
    if new.stretch_id is not null then
        select a.started_at, a.ended_at, a.state into new.was_started_at, new.was_ended_at, state
        from attendance_here a where a.id = new.stretch_id and a.user_id = new.user_id;
        if state is null or state = 'open' then
            perform refuse(403, 'A correction is for a stretch of your own that is over.');
        end if;
    end if;
    if new.ended_at is not null then
        perform require_free_time(new.user_id, new.started_at, new.ended_at, new.stretch_id);
    elsif state = 'forgotten' then
        new.started_at := new.was_started_at;
    else
        perform refuse(403, '${ONLY_FORGOTTEN}');
    end if;
    if exists (select from attendance_corrections_here c
               where c.user_id = new.user_id and c.status = 'pending'
                 and (c.stretch_id = new.stretch_id
                      or c.started_at < new.ended_at and c.ended_at > new.started_at)) then
        perform refuse(409, 'A correction of yours for this time is already waiting. Withdraw it first.');
    end if;
    return new;
end $$;

create function decide_correction(correction uuid, approve boolean, note text default null) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    asked attendance_corrections;
    distance constant scope := distance_of_correction(correction);
begin
    if (granted_scope('attendance.view') >= distance) is not true then
        perform refuse(404, 'There is no such correction.');
    end if;
    select * into asked from attendance_corrections where org_id = current_org_id() and id = correction;
    if asked.user_id in (current_user_id(), current_real_user_id()) then
        perform refuse(403, '${NOT_YOUR_OWN}');
    elsif (effective_scope('attendance.approve') >= distance) is not true then
        perform refuse(403, '${MAY_NOT_DECIDE}');
    end if;

    perform lock_attendance(asked.user_id);
    perform from attendance_corrections
    where (org_id, id) = (asked.org_id, asked.id) and status = 'pending'
    for update;
    if not found then
        perform refuse(409, '${NO_LONGER_WAITING}');
    end if;

    begin
        if approve and asked.stretch_id is null then
            insert into attendance (user_id, started_at, ended_at)
            values (asked.user_id, asked.started_at, asked.ended_at)
            returning id into asked.stretch_id;
        elsif approve and not exists (
            select from attendance
            where (org_id, id) = (asked.org_id, asked.stretch_id)
              and (started_at, ended_at) is not distinct from (asked.was_started_at, asked.was_ended_at))
        then
            perform refuse(409, 'The stretch has been edited since this was requested, so it can only be rejected.');
        elsif approve and asked.ended_at is null then
            -- Its corrections would otherwise go with it.
            update attendance_corrections set stretch_id = null
            where (org_id, user_id, stretch_id) = (asked.org_id, asked.user_id, asked.stretch_id);
            delete from attendance where (org_id, id) = (asked.org_id, asked.stretch_id);
            asked.stretch_id := null;
        elsif approve then
            update attendance set started_at = asked.started_at, ended_at = asked.ended_at
            where (org_id, id) = (asked.org_id, asked.stretch_id);
        end if;
    exception when sqlstate 'VT422' then
        -- The times were free when they were requested, and the approver has typed nothing wrong.
        perform refuse(409, sqlerrm || ' It can''t be approved as it is.');
    end;

    update attendance_corrections
    set status = case when approve then 'approved'::correction_status else 'rejected' end,
        stretch_id = asked.stretch_id,
        decided_by = current_user_id(), decided_at = now(), decision_note = note
    where (org_id, id) = (asked.org_id, asked.id);
end $$;

create trigger check_request before insert on attendance_corrections
for each row execute function check_correction();

call audit_table('attendance_corrections', 'attendance.view');

alter table attendance_corrections enable row level security;

grant select on attendance_corrections_here to vantage_app;
grant select, insert (stretch_id, started_at, ended_at, reason), update (status)
    on attendance_corrections to vantage_app;

create policy read on attendance_corrections for select using (
    org_id = (select current_org_id())
    and (select granted_scope('attendance.view'))
        >= person_distance(user_id, (select current_user_id()), (select my_report_ids())));

create policy request on attendance_corrections for insert with check (
    org_id = (select current_org_id())
    and user_id = (select current_user_id())
    and (select can_record_attendance()));

create policy withdraw on attendance_corrections for update using (
    org_id = (select current_org_id()) and user_id = (select current_user_id()) and status = 'pending'
    and (select can_record_attendance()))
with check (status = 'withdrawn');

-- Notices.

create function correction_notice_title(wanted uuid) returns text language plpgsql stable as $$
begin
    return (select left(reason, 200) from attendance_corrections_here
            where id = wanted and (select granted_scope('attendance.view')) >= distance);
end $$;

call notice_requests('attendance_corrections', 'attendance.approve');

-- For the nav.
create function count_corrections_to_decide() returns bigint language plpgsql stable as $$
begin
    if not has_permission('attendance.approve') then
        return 0;
    end if;
    return (select count(*) from (
        select from attendance_corrections_here
        where status = 'pending' and user_id <> current_user_id()
          and distance <= (select least(granted_scope('attendance.approve'), granted_scope('attendance.view')))
        limit 10) waiting);
end $$;

call track_changes('attendance_corrections', 'user_id', 'manager_of(org_id, user_id)');
