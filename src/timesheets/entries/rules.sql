-- Time entries: how far away each one is, and who may read and write it.

-- Each argument is used once, so the planner inlines the call even when they are sub-selects.
create function entry_distance(
    member uuid, team uuid, import uuid, creator uuid, me uuid, my_members uuid[], my_teams uuid[])
returns scope language sql immutable
return case
    when member = any (my_members) then 'own'::scope
    when team = any (my_teams) or (import is not null and creator = me) then 'team'
    else 'all' end;

-- This organization's entries, each with the narrowest scope that reaches it.
create view entries_here with (security_invoker) as
select *, entry_distance(
    member_id, team_id, import_id, created_by,
    (select current_user_id()), (select my_member_ids()), (select my_team_ids())) as distance
from entries where org_id = (select current_org_id());

create function distance_of_entry(entry uuid) returns scope
language sql stable security definer set search_path = public, pg_temp
return (select distance from entries_here where id = entry);

-- All that an entry says about who did what and when, for comparing two versions of it.
create function work_of_entry(e entries) returns text language sql stable
return row(e.member_id, e.date, e.start_time, e.end_time, e.seconds, e.billable, e.project_id, e.client, e.project,
           e.task, e.description, e.tags)::text;

create function days_of_month(first_day date) returns daterange language sql immutable
return daterange(first_day, (first_day + interval '1 month')::date);

-- The days of this organization's locked months.
create function locked_days() returns datemultirange language plpgsql stable as $$
begin
    return (select coalesce(range_agg(days_of_month(month)), '{}') from month_locks
            where org_id = current_org_id() and reopened_at is null);
end $$;

-- The roster lines within my `entries.edit`. I may write an entry for those that are open.
-- The picker, the guard and the policy all read this.
create function editable_members()
returns table (id uuid, team_id uuid, name text, team_name text, is_open boolean)
language sql stable security definer set search_path = public, pg_temp as $$
    select m.id, m.team_id, m.name, t.name, not m.is_archived and not t.is_archived
    from team_members m join teams t on (t.org_id, t.id) = (m.org_id, m.team_id)
    where m.org_id = current_org_id()
      and (select effective_scope('entries.edit')) >= entry_distance(
          m.id, m.team_id, null, null, null, (select my_member_ids()), (select my_team_ids()))
$$;

-- For the filter's pickers. A line is there only if I may see one of its entries.
create function roster_lines_with_visible_entries()
returns table (id uuid, name text, team_id uuid, team_name text)
language plpgsql stable security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    reach constant scope := granted_scope('entries.view');
    mine constant uuid[] := my_member_ids();
    -- Hours stay with the team that they were worked in, so these lines may be on another team by now.
    through_team constant uuid[] := case when reach = 'team' then array(
        select member_id from entries e where e.org_id = org and e.team_id = any (my_team_ids())
        union
        select member_id from entries e
        where e.org_id = org and import_id is not null and created_by = current_user_id()) end;
begin
    return query
    select m.id, m.name, m.team_id, t.name
    from team_members m join teams t on (t.org_id, t.id) = (m.org_id, m.team_id)
    where m.org_id = org and reach is not null
      and (reach = 'all' or m.id = any (mine) or m.id = any (through_team))
      and (select true from entries e where (e.org_id, e.member_id) = (org, m.id) limit 1);
end $$;

-- Moving an entry to another person takes being allowed to write for them. The policy can't check this: it
-- can't see the old row, and an imported entry stays in its uploader's scope whoever it is moved to.
create function check_entry_handover() returns trigger language plpgsql as $$
begin
    if current_user_id() is not null and not exists (
        select from editable_members() m where m.is_open and (m.id, m.team_id) = (new.member_id, new.team_id))
    then
        perform refuse(403, '${OUT_OF_REACH}');
    end if;
    return new;
end $$;

-- Deleting a batch cascades past the policies, so the lock on transferred entries is also a trigger.
create function check_transferred_deletes() returns trigger language plpgsql as $$
begin
    if current_user_id() is not null and exists (
        select from old_rows where transfer_id is not null
          and coalesce((select effective_scope('entries.edit_transferred')) < entry_distance(
              member_id, team_id, import_id, created_by,
              (select current_user_id()), (select my_member_ids()), (select my_team_ids())), true))
    then
        perform refuse(403, 'Transferred entries can be deleted only by someone who may edit them.');
    end if;
    return null;
end $$;

-- Neither a transfer nor passing to another batch is an edit, so they leave the last editor's name.
create trigger stamp before update on entries for each row
    when (old.transfer_id is not distinct from new.transfer_id
          and old.import_id is not distinct from new.import_id)
    execute function stamp_update();
create trigger check_handover before update on entries for each row
    when ((old.member_id, old.team_id) <> (new.member_id, new.team_id))
    execute function check_entry_handover();
create trigger check_transferred after delete on entries referencing old table as old_rows
    execute function check_transferred_deletes();

-- Whatever changes many entries locks them with this first. They are then taken in one order, so two such changes
-- can wait for each other, but never deadlock.
create function lock_entries(ids uuid[]) returns void language plpgsql as $$
begin
    perform from entries where org_id = current_org_id() and id = any (ids) order by id for no key update;
end $$;

call audit_table('entries', 'entries.view');

alter table entries enable row level security;

grant select on entries_here to vantage_app;
grant select, delete,
    insert (id, team_id, member_id, import_id, source_key, date, start_time, end_time, seconds, billable,
            client, project, task, description, tags),
    update (team_id, member_id, date, start_time, end_time, seconds, billable, client, project, task,
            description, tags)
    on entries to vantage_app;

create policy read on entries for select using (
    org_id = (select current_org_id())
    and (select granted_scope('entries.view')) >= entry_distance(
        member_id, team_id, import_id, created_by,
        (select current_user_id()), (select my_member_ids()), (select my_team_ids())));

create policy add on entries for insert with check (
    org_id = (select current_org_id())
    and case when import_id is null
        then (member_id, team_id) in (select m.id, m.team_id from editable_members() m where m.is_open)
        -- Only the transaction that makes a batch can fill it.
        else (import_id, team_id) in (select i.id, i.team_id from imports i
                                      where i.imported_by = (select current_user_id())
                                        and i.imported_at = now())
             and (member_id, team_id) in (select m.id, m.team_id from team_members m) end);

create policy change on entries for update using (
    org_id = (select current_org_id())
    and case when transfer_id is null then (select effective_scope('entries.edit'))
             else (select effective_scope('entries.edit_transferred')) end
        >= entry_distance(member_id, team_id, import_id, created_by,
                          (select current_user_id()), (select my_member_ids()), (select my_team_ids())));

create policy remove on entries for delete using (
    org_id = (select current_org_id())
    and case when transfer_id is null then (select effective_scope('entries.edit'))
             else (select effective_scope('entries.edit_transferred')) end
        >= entry_distance(member_id, team_id, import_id, created_by,
                          (select current_user_id()), (select my_member_ids()), (select my_team_ids())));

-- The date of the latest entry that I may see, up to today, so that one slip of the year does not move everyone's
-- list. It makes one index lookup for each way of reaching an entry, and so takes no longer as history grows.
create function latest_entry_date() returns date
language plpgsql stable security definer set search_path = public, pg_temp
set plan_cache_mode = force_generic_plan as $$
declare
    org constant uuid := current_org_id();
    me constant uuid := current_user_id();
    reach constant scope := granted_scope('entries.view');
    today constant date := today_here();
    latest date;
    mine uuid;
begin
    if reach is null then
        return null;
    elsif reach = 'all' then
        return (select max(date) from entries where org_id = org and date <= today);
    end if;
    if reach = 'team' then
        latest := (select max(date) from entries
                   where (org_id, created_by) = (org, me) and import_id is not null and date <= today);
        foreach mine in array my_team_ids() loop
            latest := greatest(latest,
                (select max(date) from entries where (org_id, team_id) = (org, mine) and date <= today));
        end loop;
    end if;
    foreach mine in array my_member_ids() loop
        latest := greatest(latest,
            (select max(date) from entries where (org_id, member_id) = (org, mine) and date <= today));
    end loop;
    return latest;
end $$;

call track_changes('entries', '(select user_id from team_members m where (m.org_id, m.id) = (r.org_id, r.member_id))',
                   '(select owner_id from teams t where (t.org_id, t.id) = (r.org_id, r.team_id)),
                    case when import_id is not null then created_by end');
