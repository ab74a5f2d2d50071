-- Time entries, the batches that bring them in and hand them on, and their comments.

create table imports (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    team_id uuid not null,
    file_name text not null check (length(file_name) between 1 and 255),
    format text not null check (length(format) <= 60),
    -- What the file brought. Later edits do not change these.
    row_count integer not null,
    seconds bigint not null,
    imported_by uuid not null default current_user_id() references users,
    imported_at timestamptz not null default now(),
    primary key (org_id, id),
    foreign key (org_id, team_id) references teams
);
create index on imports (org_id, imported_by, id);

create table transfers (
    org_id uuid not null default current_org_id() references organizations,
    id uuid not null default new_id(),
    first_date date not null,
    last_date date not null,
    -- What billing was given. The entries may have been changed since.
    entry_count integer not null,
    seconds bigint not null,
    transferred_by uuid not null default current_user_id() references users,
    transferred_at timestamptz not null default now(),
    undone_by uuid references users,
    undone_at timestamptz,
    primary key (org_id, id)
);

create table entries (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    -- The team that the work was done in. It stays when the person moves to another.
    team_id uuid not null,
    member_id uuid not null,
    import_id uuid,
    transfer_id uuid,
    -- A hash of the file's row, which is recognized again however the entry has been edited since.
    source_key uuid,
    -- The uploader, for an imported entry.
    created_by uuid not null default current_user_id(),
    updated_by uuid,
    updated_at timestamptz,
    start_time time,
    end_time time,
    date date not null check (date between '1970-01-01' and '2100-12-31'),
    seconds integer not null check (seconds between 0 and 3596400),
    version integer not null default 1,
    billable boolean,
    client text check (length(client) <= 200),
    project text check (length(project) <= 200),
    task text check (length(task) <= 200),
    description text check (length(description) <= 5000),
    tags text check (length(tags) <= 500),
    primary key (org_id, id),
    foreign key (org_id, team_id) references teams,
    foreign key (org_id, member_id) references team_members,
    foreign key (org_id, import_id) references imports on delete cascade,
    foreign key (org_id, transfer_id) references transfers
);
-- With the seconds, so that the whole firm's totals are read from the index alone.
create index entries_by_date on entries (org_id, date, seconds);
create index entries_by_member on entries (org_id, member_id, date);
create index entries_by_team on entries (org_id, team_id, date);
create index entries_by_uploader on entries (org_id, created_by, date) where import_id is not null;
create index entries_by_import on entries (org_id, import_id) where import_id is not null;
create index entries_by_source on entries (org_id, source_key) where source_key is not null;
create index entries_by_transfer on entries (org_id, transfer_id, seconds) where transfer_id is not null;
create index entries_waiting on entries (org_id, date) where transfer_id is null;

create table entry_comments (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    entry_id uuid not null,
    body text not null check (length(body) between 1 and 5000),
    author_id uuid not null default current_user_id() references users,
    created_at timestamptz not null default now(),
    is_resolved boolean not null default false,
    resolved_by uuid references users,
    resolved_at timestamptz,
    primary key (org_id, id),
    foreign key (org_id, entry_id) references entries on delete cascade
);
create index on entry_comments (org_id, entry_id);
create index entry_comments_open on entry_comments (org_id, id) where not is_resolved;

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
select *, entry_distance(member_id, team_id, import_id, created_by,
                         (select current_user_id()), (select my_member_ids()), (select my_team_ids())) as distance
from entries where org_id = (select current_org_id());

create function distance_of_entry(entry uuid) returns scope
language sql stable security definer set search_path = public, pg_temp
return (select distance from entries_here where id = entry);

create function distance_of_import(batch uuid) returns scope
language sql stable security definer set search_path = public, pg_temp
return (select owner_distance(imported_by, current_user_id()) from imports where org_id = current_org_id() and id = batch);

-- The roster lines within my `entries.edit`. I may write an entry for those that are open.
-- The picker, the guard and the policy all read this.
create function editable_members() returns table (id uuid, team_id uuid, name text, team_name text, is_open boolean)
language sql stable security definer set search_path = public, pg_temp as $$
    select m.id, m.team_id, m.name, t.name, not m.is_archived and not t.is_archived
    from team_members m join teams t on (t.org_id, t.id) = (m.org_id, m.team_id)
    where m.org_id = current_org_id()
      and (select reach_of('entries.edit')) >= entry_distance(
          m.id, m.team_id, null, null, null, (select my_member_ids()), (select my_team_ids()))
$$;

-- A policy can't see the old row, and an uploader's entry stays in their scope whoever it is handed to.
create function check_entry_handover() returns trigger language plpgsql as $$
begin
    if current_user_id() is not null and not exists (
        select from editable_members() m where m.is_open and (m.id, m.team_id) = (new.member_id, new.team_id))
    then
        perform refuse(403, 'That person is outside your reach.');
    end if;
    return new;
end $$;

-- Deleting a batch cascades past the policies, so the lock on transferred entries is also a trigger.
create function check_transferred_deletes() returns trigger language plpgsql as $$
begin
    if current_user_id() is not null and exists (
        select from old_rows where transfer_id is not null
          and coalesce((select reach_of('entries.edit_transferred')) < entry_distance(
              member_id, team_id, import_id, created_by,
              (select current_user_id()), (select my_member_ids()), (select my_team_ids())), true))
    then
        perform refuse(403, 'Transferred entries can be deleted only by someone who may edit them.');
    end if;
    return null;
end $$;

-- The scope of `entries.edit_transferred` that deleting a batch takes, or null if nothing in it is
-- transferred. It looks past row security because the batch may hold entries that I can't see.
create function import_lock(batch uuid) returns scope
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return (select max(distance) from entries_here where import_id = batch and transfer_id is not null
              and (select holds('imports.manage')));
end $$;

create function stamp_resolution() returns trigger language plpgsql as $$
begin
    new.resolved_by := case when new.is_resolved then current_user_id() end;
    new.resolved_at := case when new.is_resolved then now() end;
    return new;
end $$;

-- A transfer is not an edit, and leaves the last editor's name.
create trigger stamp before update on entries for each row
    when (old.transfer_id is not distinct from new.transfer_id) execute function stamp_update();
create trigger check_handover before update on entries for each row
    when ((old.member_id, old.team_id) <> (new.member_id, new.team_id)) execute function check_entry_handover();
create trigger check_transferred after delete on entries referencing old table as old_rows
    execute function check_transferred_deletes();
create trigger stamp before update on entry_comments for each row
    when (old.is_resolved <> new.is_resolved) execute function stamp_resolution();
call audit_table('imports', 'imports.manage');
call audit_table('transfers', 'transfers.view');
call audit_table('entries', 'entries.view');
call audit_table('entry_comments', 'entries.view');

alter table imports enable row level security;
alter table transfers enable row level security;
alter table entries enable row level security;
alter table entry_comments enable row level security;

grant select, insert (id, team_id, file_name, format, row_count, seconds), delete on imports to vantage_app;
grant select (org_id, id, first_date, last_date, transferred_by, transferred_at, undone_by, undone_at)
    on transfers to vantage_app;
grant select on entries_here to vantage_app;
grant select, delete,
    insert (id, team_id, member_id, import_id, source_key, date, start_time, end_time, seconds, billable, client,
            project, task, description, tags),
    update (team_id, member_id, date, start_time, end_time, seconds, billable, client, project, task,
            description, tags)
    on entries to vantage_app;
grant select, insert (entry_id, body), update (is_resolved) on entry_comments to vantage_app;

create policy manage on imports
using (org_id = (select current_org_id())
       and (select scope_of('imports.manage')) >= owner_distance(imported_by, (select current_user_id())))
with check (org_id = (select current_org_id()) and (select holds('imports.manage'))
            and team_id in (select id from teams where not is_archived));

create policy read on entries for select using (
    org_id = (select current_org_id())
    and (select scope_of('entries.view')) >= entry_distance(
        member_id, team_id, import_id, created_by,
        (select current_user_id()), (select my_member_ids()), (select my_team_ids())));

create policy add on entries for insert with check (
    org_id = (select current_org_id())
    and case when import_id is null
        then (member_id, team_id) in (select m.id, m.team_id from editable_members() m where m.is_open)
        -- Only the transaction that makes a batch can fill it.
        else (import_id, team_id) in (select i.id, i.team_id from imports i
                                      where i.imported_by = (select current_user_id()) and i.imported_at = now())
             and (member_id, team_id) in (select m.id, m.team_id from team_members m) end);

create policy change on entries for update using (
    org_id = (select current_org_id())
    and case when transfer_id is null then (select reach_of('entries.edit'))
             else (select reach_of('entries.edit_transferred')) end
        >= entry_distance(member_id, team_id, import_id, created_by,
                          (select current_user_id()), (select my_member_ids()), (select my_team_ids())));

create policy remove on entries for delete using (
    org_id = (select current_org_id())
    and case when transfer_id is null then (select reach_of('entries.edit'))
             else (select reach_of('entries.edit_transferred')) end
        >= entry_distance(member_id, team_id, import_id, created_by,
                          (select current_user_id()), (select my_member_ids()), (select my_team_ids())));

create policy read on entry_comments for select using (
    org_id = (select current_org_id())
    and (select true from entries e where (e.org_id, e.id) = (entry_comments.org_id, entry_id)));

create policy add on entry_comments for insert with check (
    org_id = (select current_org_id())
    and (select reach_of('entries.comment')) >= (select distance from entries_here e where e.id = entry_id));

create policy resolve on entry_comments for update using (
    org_id = (select current_org_id())
    and (select reach_of('entries.comment')) >= (select distance from entries_here e where e.id = entry_id));

create policy read on transfers for select using (
    org_id = (select current_org_id()) and (select holds('transfers.view'))
    and ((select scope_of('entries.view')) = 'all' or transferred_by = (select current_user_id())
         or (select true from entries e where (e.org_id, e.transfer_id) = (transfers.org_id, transfers.id) limit 1)));

-- Nobody may set `transfer_id` directly: marking and undoing take their own permissions, not `entries.edit`.
-- Marks exactly these versions of these entries, or nothing.
create function mark_transferred(ids uuid[], versions integer[], first_day date, last_day date) returns uuid
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    reach constant scope := reach_of('transfers.mark');
    batch uuid;
    marked bigint;
begin
    if reach is null then
        perform refuse(403, 'You may not mark hours as transferred.');
    end if;
    -- One at a time in an organization, so that two overlapping batches can't deadlock.
    perform pg_advisory_xact_lock(hashtextextended('transfer ' || current_org_id(), 0));
    insert into transfers (first_date, last_date, entry_count, seconds)
    select first_day, last_day, count(*), coalesce(sum(seconds), 0) from entries_here where id = any (ids)
    returning id into batch;
    update entries_here e set transfer_id = batch, version = e.version + 1
    from unnest(ids, versions) shown (id, version)
    where (e.id, e.version) = (shown.id, shown.version) and e.transfer_id is null and e.distance <= reach;
    get diagnostics marked = row_count;
    if marked = 0 or marked <> cardinality(ids) then
        perform refuse(409, 'These hours changed while they were being marked, so nothing was marked.');
    end if;
    return batch;
end $$;

-- How far a batch reaches, counting the entries that I can't see. Undoing it takes that scope.
create function transfer_distance(batch uuid) returns scope
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    -- A batch whose entries are all gone is its maker's.
    return coalesce(
        (select max(distance) from entries_here where transfer_id = batch and (select holds('transfers.view'))),
        (select owner_distance(transferred_by, current_user_id()) from transfers
         where (org_id, id) = (current_org_id(), batch) and holds('transfers.view')),
        'own');
end $$;

-- A batch's entries and seconds as they were marked, for those who may see all of it.
create function transfer_as_marked(batch uuid) returns bigint[]
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return (select array[entry_count, seconds] from transfers
            where org_id = current_org_id() and id = batch and reach_of('transfers.view') = 'all');
end $$;

-- The next two are for those who see every entry. A policy would have each row fetched only to let it through.
create function transfer_as_it_is(batch uuid, out entries bigint, out seconds bigint)
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    select count(*), coalesce(sum(e.seconds), 0) into entries, seconds from entries e
    where e.org_id = current_org_id() and e.transfer_id = batch and (select scope_of('entries.view')) = 'all';
end $$;

create function seconds_between(first_day date, last_day date) returns bigint
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return (select sum(seconds) from entries where org_id = current_org_id() and date between first_day and last_day
              and (select scope_of('entries.view')) = 'all');
end $$;

create function undo_transfer(batch uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    reach constant scope := reach_of('transfers.undo');
begin
    if reach is null or reach < transfer_distance(batch) then
        perform refuse(403, 'You may not undo this transfer.');
    end if;
    perform pg_advisory_xact_lock(hashtextextended('transfer ' || current_org_id(), 0));
    update transfers set undone_by = current_user_id(), undone_at = now()
    where org_id = current_org_id() and id = batch and undone_at is null;
    if not found then
        perform refuse(409, 'This transfer has already been undone.');
    end if;
    update entries_here set transfer_id = null, version = version + 1 where transfer_id = batch;
end $$;
