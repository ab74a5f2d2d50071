-- Working hours, public holidays, kinds of leave and allowances.

create function has_leave() returns boolean language sql stable
return has_permission('leave.request') or has_permission('leave.approve') or has_permission('leave.manage');

create function add_first_leave_kinds() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    insert into leave_kinds (org_id, name, created_at)
    values (new.id, 'Vacation', now()), (new.id, 'Sick leave', now() + interval '1 ms');
    return null;
end $$;

-- A leaver is due no hours from the next day on. Someone who comes back gets the hours that they last had.
create function follow_membership_with_hours() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    nothing constant integer[] := array_fill(0, '{7}');
    usual constant integer[] := array_fill(8 * 3600, '{5}') || '{0,0}';
    -- A last day that was set ahead ends at midnight, and belongs to the day before that.
    today constant date := (
        select (least(now(), old.leaves_at - interval '1 s') at time zone time_zone)::date
        from organizations where id = new.org_id);
begin
    delete from working_hours where (org_id, user_id) = (new.org_id, new.user_id) and start_date > today;
    insert into working_hours (org_id, user_id, start_date, seconds)
    select new.org_id, new.user_id, '1970-01-01', usual
    where not exists (select from working_hours where (org_id, user_id) = (new.org_id, new.user_id));
    if not new.is_active then
        insert into working_hours (org_id, user_id, start_date, seconds)
        values (new.org_id, new.user_id, today + 1, nothing);
    elsif nothing = (select seconds from working_hours where (org_id, user_id) = (new.org_id, new.user_id)
                     order by start_date desc limit 1) then
        insert into working_hours (org_id, user_id, start_date, seconds)
        select new.org_id, new.user_id, today, coalesce(
            (select seconds from working_hours
             where (org_id, user_id) = (new.org_id, new.user_id) and seconds <> nothing
             order by start_date desc limit 1), usual)
        on conflict (org_id, user_id, start_date) do update set seconds = excluded.seconds;
    end if;
    return null;
end $$;

create trigger add_leave_kinds after insert on organizations
for each row execute function add_first_leave_kinds();
create trigger follow_with_hours after update of is_active on memberships for each row
when (old.is_active <> new.is_active) execute function follow_membership_with_hours();
create trigger stamp before update on leave_kinds for each row execute function stamp_update();

call audit_table('working_hours', 'leave.manage');
call audit_table('holidays', 'leave.manage');
call audit_table('leave_kinds', 'leave.manage');
call audit_table('leave_allowances', 'leave.manage');

alter table working_hours enable row level security;
alter table holidays enable row level security;
alter table leave_kinds enable row level security;
alter table leave_allowances enable row level security;

grant select, delete, insert (user_id, start_date, seconds), update (seconds) on working_hours to vantage_app;
grant select, delete, insert (date, name) on holidays to vantage_app;
grant select, insert (name, yearly_days, carry_over_days), update (name, yearly_days, carry_over_days, is_archived)
    on leave_kinds to vantage_app;
grant select, delete, insert (user_id, kind_id, year, days), update (days) on leave_allowances to vantage_app;

create policy read on holidays for select using (org_id = (select current_org_id()) and (select has_leave()));

create policy read on leave_kinds for select using (org_id = (select current_org_id()) and (select has_leave()));

create policy manage on working_hours
using (org_id = (select current_org_id()) and (select has_permission('leave.manage')));

create policy manage on holidays
using (org_id = (select current_org_id()) and (select has_permission('leave.manage')));

create policy manage on leave_kinds
using (org_id = (select current_org_id()) and (select has_permission('leave.manage')));

create policy manage on leave_allowances
using (org_id = (select current_org_id()) and (select has_permission('leave.manage')));
