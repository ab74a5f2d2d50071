-- Locked months. The triggers here bind the tables' owner as well, so no function or cascade gets past them.

call audit_table('month_locks', 'transfers.view');

alter table month_locks enable row level security;

grant select (org_id, id, month, locked_at, reopened_at) on month_locks to vantage_app;

-- Every member may know that a month is locked.
create policy read on month_locks for select
using (org_id = (select current_org_id()) and (select in_organization()));

create function month_lock_history(first_day date)
returns table (locked_by text, locked_at timestamptz, reopened_by text, reopened_at timestamptz, reason text)
language sql stable security definer set search_path = public, pg_temp as $$
    select display_name(locked_by), locked_at, display_name(reopened_by), reopened_at, reason from month_locks
    where (org_id, month) = (current_org_id(), first_day) and has_permission('transfers.view')
    order by id desc limit 20
$$;

-- A change shares this lock and locking a month takes it alone, so nothing slips in while a month is being locked.
create function month_lock_key(org uuid) returns bigint language sql immutable
return hashtextextended('months ' || org::text, 0);

create function can_lock_months() returns boolean language sql stable
return coalesce(effective_scope('transfers.mark') = 'all', false);

create function can_reopen_months() returns boolean
language sql stable security definer set search_path = public, pg_temp
return can_lock_months() and (acts_as_owner(current_org_id(), current_user_id()) or is_super_admin());

create function lock_month(first_day date) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if not can_lock_months() then
        perform refuse(403, 'Locking a month takes the permission to transfer everyone''s hours.');
    elsif first_day > today_here() then
        perform refuse(422, 'This month has not begun.', 'month');
    end if;
    perform pg_advisory_xact_lock(month_lock_key(current_org_id()));
    insert into month_locks (month) values (first_day) on conflict do nothing;
    if not found then
        perform refuse(409, 'This month is locked already.');
    end if;
end $$;

create function reopen_month(first_day date, why text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if not can_reopen_months() then
        perform refuse(403, '${ONLY_OWNERS_REOPEN}');
    elsif why is null then
        perform refuse(422, 'Reason is required.', 'reason');
    end if;
    update month_locks set reopened_by = current_user_id(), reopened_at = now(), reason = why
    where (org_id, month) = (current_org_id(), first_day) and reopened_at is null;
    if not found then
        perform refuse(409, 'This month is not locked.');
    end if;
end $$;

-- It runs with its caller's rights.
create function require_unlocked(org uuid, days datemultirange) returns void language plpgsql as $$
declare
    locked date;
begin
    if isempty(days) is not false then
        return;
    end if;
    perform pg_advisory_xact_lock_shared(month_lock_key(org));
    select min(month) into locked from month_locks
    where org_id = org and reopened_at is null and days && days_of_month(month);
    if locked is not null then
        perform refuse(403, to_char(locked, 'FMMonth YYYY') || ' is locked, so no time or leave in it can be added or '
                            'changed. An owner can reopen it.');
    end if;
end $$;

-- Once a statement, since an import adds many thousands of entries.
create function keep_locked_months_of_entries() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if tg_op = 'INSERT' then
        perform require_unlocked(org_id, range_agg(daterange(date, date + 1)))
        from (select distinct org_id, date from new_rows) days group by org_id;
    else
        perform require_unlocked(org_id, range_agg(daterange(date, date + 1)))
        from (select distinct org_id, date from old_rows) days group by org_id;
    end if;
    return null;
end $$;

-- For a table with a `date`.
create function keep_locked_day() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_unlocked(coalesce(new.org_id, old.org_id), range_agg(daterange(day, day + 1)))
    from unnest(array[old.date, new.date]) day where day is not null;
    return coalesce(new, old);
end $$;

-- For stretches and their corrections. One that ends at midnight does not touch the day after.
create function keep_locked_times() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := coalesce(new.org_id, old.org_id);
begin
    perform require_unlocked(org, range_agg(daterange(
        (since at time zone time_zone)::date,
        (greatest(since, until - interval '1 s') at time zone time_zone)::date, '[]')))
    from (values (old.started_at, old.ended_at), (new.started_at, new.ended_at)) times (since, until), organizations o
    where o.id = org and since is not null;
    return null;
end $$;

create function keep_locked_leave() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_unlocked(new.org_id, datemultirange(daterange(new.first_day, new.last_day, '[]')));
    return null;
end $$;

create trigger keep_locked_from_insert after insert on entries referencing new table as new_rows
execute function keep_locked_months_of_entries();
create trigger keep_locked_from_delete after delete on entries referencing old table as old_rows
execute function keep_locked_months_of_entries();
-- Its hours can still be transferred, which changes none of them.
create trigger keep_locked before update on entries for each row
when (work_of_entry(old) <> work_of_entry(new) or old.transfer_id is not null and new.transfer_id is null)
execute function keep_locked_day();

-- Their names put these before the check of the week, whose refusal would give the wrong cause.
create trigger avoid_locked before insert or delete on time_logs for each row execute function keep_locked_day();
create trigger avoid_locked_change
before update of date, start_time, seconds, project_id, task_id, description, billable on time_logs
for each row execute function keep_locked_day();

create trigger keep_locked after insert or delete on attendance for each row execute function keep_locked_times();
-- Someone who was checked in when the month was locked can still check out.
create trigger keep_locked_from_change after update on attendance for each row
when ((old.started_at, old.ended_at) is distinct from (new.started_at, new.ended_at)
      and old.checked_out_at is not distinct from new.checked_out_at)
execute function keep_locked_times();
create trigger keep_locked after insert on attendance_corrections for each row execute function keep_locked_times();

-- What still waits can be rejected or withdrawn, which changes nothing that counts.
create trigger keep_locked after insert on leave_requests for each row execute function keep_locked_leave();
create trigger keep_locked_from_change after update on leave_requests for each row
when ((old.status = 'approved') <> (new.status = 'approved')) execute function keep_locked_leave();

-- Deleting a project takes it off its entries, which billed hours and locked months don't allow.
create function has_frozen_hours(wanted uuid) returns boolean
language sql stable security definer set search_path = public, pg_temp
return has_project_role(wanted, 'admin') and exists (
    select from entries e
    where (org_id, project_id) = (current_org_id(), wanted)
      and ((select locked_days()) @> date
           or exists (select from billable_hours h where (h.org_id, h.entry_id) = (e.org_id, e.id) and state = 'invoiced')));
