-- Requests to correct one's own attendance, which someone else decides.

create type correction_status as enum ('pending', 'approved', 'rejected', 'withdrawn');

create table attendance_corrections (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null default current_user_id(),
    -- Null asks for a missing stretch, until the approval makes it.
    stretch_id uuid,
    started_at timestamptz not null,
    ended_at timestamptz not null check (ended_at > started_at and ended_at - started_at <= interval '24 hours'),
    -- The stretch's times when this was requested.
    was_started_at timestamptz,
    was_ended_at timestamptz,
    reason text not null check (length(reason) between 1 and 500),
    status correction_status not null default 'pending',
    created_at timestamptz not null default now(),
    decided_by uuid references users check (decided_by <> user_id),
    decided_at timestamptz,
    decision_note text check (length(decision_note) <= 500),
    primary key (org_id, id),
    foreign key (org_id, user_id) references memberships,
    foreign key (org_id, user_id, stretch_id) references attendance (org_id, user_id, id) on delete cascade
);
create unique index attendance_one_pending on attendance_corrections (org_id, stretch_id) where status = 'pending';
create index on attendance_corrections (org_id, user_id, stretch_id);

create view attendance_corrections_here with (security_invoker) as
select *, person_distance(user_id, (select current_user_id()), (select my_report_ids())) as distance
from attendance_corrections where org_id = (select current_org_id());

create function distance_of_correction(correction uuid) returns scope
language sql stable security definer set search_path = public, pg_temp
return (select distance from attendance_corrections_here where id = correction);

-- It has its caller's rights, and looks at the caller's own rows alone.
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
    perform require_free_time(new.user_id, new.started_at, new.ended_at, new.stretch_id);
    if exists (select from attendance_corrections_here c
               where c.user_id = new.user_id and c.status = 'pending'
                 and (c.stretch_id = new.stretch_id or c.started_at < new.ended_at and c.ended_at > new.started_at)) then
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
    if (scope_of('attendance.view') >= distance) is not true then
        perform refuse(404, 'There is no such correction.');
    end if;
    select * into asked from attendance_corrections where org_id = current_org_id() and id = correction;
    if asked.user_id = current_user_id() then
        perform refuse(403, 'Nobody decides their own correction.');
    elsif (reach_of('attendance.approve') >= distance) is not true then
        perform refuse(403, 'You may see this correction, but not decide it.');
    end if;

    perform lock_attendance(asked.user_id);
    perform from attendance_corrections where (org_id, id) = (asked.org_id, asked.id) and status = 'pending' for update;
    if not found then
        perform refuse(409, 'This correction is no longer waiting.');
    end if;

    begin
        if approve and asked.stretch_id is null then
            insert into attendance (user_id, started_at, ended_at) values (asked.user_id, asked.started_at, asked.ended_at)
            returning id into asked.stretch_id;
        elsif approve then
            update attendance set started_at = asked.started_at, ended_at = asked.ended_at
            where (org_id, id) = (asked.org_id, asked.stretch_id)
              and (started_at, ended_at) is not distinct from (asked.was_started_at, asked.was_ended_at);
            if not found then
                perform refuse(409, 'The stretch has been edited since this was requested, so it can only be rejected.');
            end if;
        end if;
    exception when sqlstate 'VT422' then
        -- The times were free when they were requested, and the approver has typed nothing wrong.
        perform refuse(409, sqlerrm || ' It can''t be approved as it is.');
    end;

    update attendance_corrections
    set status = case when approve then 'approved'::correction_status else 'rejected' end, stretch_id = asked.stretch_id,
        decided_by = current_user_id(), decided_at = now(), decision_note = note
    where (org_id, id) = (asked.org_id, asked.id);
end $$;

create trigger check_request before insert on attendance_corrections for each row execute function check_correction();
call audit_table('attendance_corrections', 'attendance.view');

alter table attendance_corrections enable row level security;

grant select on attendance_corrections_here to vantage_app;
grant select, insert (stretch_id, started_at, ended_at, reason), update (status) on attendance_corrections to vantage_app;

create policy read on attendance_corrections for select using (
    org_id = (select current_org_id())
    and (select scope_of('attendance.view')) >= person_distance(user_id, (select current_user_id()), (select my_report_ids())));

create policy request on attendance_corrections for insert with check (
    org_id = (select current_org_id()) and user_id = (select current_user_id()) and (select can_record_attendance()));

create policy withdraw on attendance_corrections for update using (
    org_id = (select current_org_id()) and user_id = (select current_user_id()) and status = 'pending'
    and (select can_record_attendance()))
with check (status = 'withdrawn');
