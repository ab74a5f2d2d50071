-- A file between its upload and its import. All of it lives here, so any node can show the preview.

create function short_hash(value text) returns uuid language sql stable
return encode(substring(sha256(convert_to(value, 'UTF8')) for 16), 'hex')::uuid;

-- What makes two rows of one person the same row. It is stored inside `entries.source_key`, so changing it
-- would make every earlier import look new. The end time follows from the rest.
create function content_key(
    day date, start_time time, seconds integer, billable boolean, client text, project text, task text,
    description text, tags text)
returns uuid language sql stable
return short_hash(
    json_build_array(day, start_time, seconds, billable, client, project, task, description, tags)::text);

-- What an edited copy may still have in common with its original, besides its person and date. The times
-- are enough by themselves. The others count unless both have times that don't overlap.
create function likeness_clues(
    start_time time, end_time time, seconds integer, project text, description text)
returns text[] language sql stable
return array_remove(array[
    'time from ' || start_time::text, 'time to ' || end_time::text,
    concat_ws(E'\n', 'work', project, description),
    concat_ws(E'\n', 'length', seconds, project),
    'text' || seconds::text || description], null);

-- The rows of my upload that are not simply new. It looks at the whole organization, because hours must not
-- be billed twice whichever team they went to, but names an entry only if I may see it.
--
-- A row is a duplicate of an entry that came from the same row, or that says the same now. Identical rows
-- are counted: a file with three of them, of which two are stored, has one that is new.
--
-- The arrays describe the file's people: address, folded name, and the roster line they are going to.
create function match_upload(upload uuid, emails text[], names text[], members uuid[])
returns table (number integer, seconds integer, is_duplicate boolean, is_in_reach boolean, entry_id uuid)
language plpgsql stable security definer set search_path = public, pg_temp
-- The planner has no statistics on rows that were staged a moment ago, and would take them for a handful.
set enable_nestloop = off set enable_mergejoin = off set work_mem = '32MB' as $$
#variable_conflict use_column
declare
    view_scope constant scope := granted_scope('entries.view');
begin
    if not has_permission('imports.manage') or not exists (
        select from uploads
        where org_id = current_org_id() and id = upload and uploaded_by = current_user_id())
    then
        perform refuse(404, 'There is no such upload.');
    end if;
    return query
    with people as (
        select email, lower(name) as name, member, person::integer
        from unnest(emails, names, members) with ordinality p (email, name, member, person)
    ), roster as (
        select id, email, lower(name) as name from team_members where org_id = current_org_id()
    ), same_person as (
        select person, member from people where member is not null
        union
        select p.person, m.id from people p join roster m using (email)
        union
        select p.person, m.id from people p join roster m using (name)
        where p.email is null or m.email is null
    ), file as not materialized (
        select * from upload_rows where org_id = current_org_id() and upload_id = upload
    ), days as (
        select distinct person, date from file
    ), near as (
        select s.person, e.id, e.date, e.start_time, e.end_time, e.seconds, e.project, e.description,
               e.distance <= view_scope as is_visible,
               content_key(e.date, e.start_time, e.seconds, e.billable, e.client, e.project, e.task,
                           e.description, e.tags) as content_key
        from entries_here e join same_person s on s.member = e.member_id
        join days d on (d.person, d.date) = (s.person, e.date)
        where e.member_id = any (array(select distinct member from same_person))
          and e.date between (select min(date) from days) and (select max(date) from days)
    ), equal as (
        select f.source_key, n.id, n.is_visible from near n join file f using (person, content_key)
        group by 1, 2, 3
        union
        -- One index probe for each key. With `= any`, the planner may compare every entry with every key.
        select (e).source_key, (e).id, (e).distance <= view_scope
        from (select unnest(array(select e from entries_here e where e.source_key = keys.source_key)) as e
              from (select distinct source_key from file) keys) found
    ), duplicates as (
        select number, seconds, nth <= visible as is_in_reach
        from (select f.number, f.seconds, stored, visible,
                     row_number() over (partition by source_key order by f.number) as nth
              from file f
              join (select source_key, count(*) as stored, count(*) filter (where is_visible) as visible
                    from equal group by source_key) counts using (source_key)) numbered
        where nth <= stored
    ), unclaimed as (
        -- A few entries for each clue are enough, and keep the join from growing with their square.
        select * from (
            select *, row_number() over (partition by person, date, clue order by id) as nth
            from (select n.*,
                         unnest(likeness_clues(start_time, end_time, seconds, project, description)) as clue
                  from near n where not exists (select from equal q where q.id = n.id)) clues) numbered
        where nth <= 10
    )
    select number, seconds, true, is_in_reach, null::uuid from duplicates
    union all
    (select distinct on (f.number)
            f.number, f.seconds, false, n.is_visible, case when n.is_visible then n.id end
     from (select f.*, unnest(likeness_clues(start_time, end_time, seconds, project, description)) as clue
           from file f
           where (person, date) in (select person, date from unclaimed)
             and not exists (select from duplicates d where d.number = f.number)) f
     join unclaimed n using (person, date, clue)
     where clue like 'time%' or f.start_time is null or n.start_time is null
        or extract(epoch from f.start_time - n.start_time) between 1 - f.seconds and n.seconds - 1
     group by f.number, f.seconds, n.id, n.is_visible
     order by f.number, count(*) desc, n.is_visible desc, n.id);
end $$;

create function empty_upload() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    delete from upload_parts where (org_id, upload_id) = (old.org_id, old.id);
    delete from upload_rows where (org_id, upload_id) = (old.org_id, old.id);
    -- A finished upload keeps its problems, so that the rows left out can be downloaded.
    if tg_op = 'DELETE' then
        delete from upload_problems where (org_id, upload_id) = (old.org_id, old.id);
        delete from upload_readings where (org_id, upload_id) = (old.org_id, old.id);
    end if;
    return null;
end $$;

create function delete_upload_with_batch() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    delete from uploads where (org_id, id) = (old.org_id, old.id);
    return null;
end $$;

create function sweep_uploads() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    delete from uploads u where uploaded_at < now() - interval '1 day'
      and not exists (select from imports i where (i.org_id, i.id) = (u.org_id, u.id));
end $$;

create trigger empty after delete or update of outcome on uploads
for each row execute function empty_upload();
create trigger delete_upload after delete on imports for each row execute function delete_upload_with_batch();

call audit_table('uploads', 'imports.manage');
call audit_table('column_mappings', 'imports.manage', 'user_id, header_hash');

alter table uploads enable row level security;
alter table column_mappings enable row level security;

grant select, insert (team_id, file_name), update (outcome), delete on uploads to vantage_app;
grant select, insert (header_hash, mapping), update (mapping) on column_mappings to vantage_app;

create policy mine on uploads
using (org_id = (select current_org_id()) and uploaded_by = (select current_user_id())
       and (select has_permission('imports.manage')))
with check (org_id = (select current_org_id()) and (select has_permission('imports.manage'))
            and team_id in (select id from teams));

create policy mine on column_mappings using (
    org_id = (select current_org_id()) and user_id = (select current_user_id())
    and (select has_permission('imports.manage')));

do $$
declare
    staging_table text;
begin
    foreach staging_table in array '{upload_readings,upload_parts,upload_rows,upload_problems}'::text[] loop
        execute format('alter table %I enable row level security', staging_table);
        execute format('grant select, insert, update, delete on %I to vantage_app', staging_table);
        execute format('create policy mine on %I using (
            org_id = (select current_org_id()) and upload_id in (select id from uploads))', staging_table);
    end loop;
end $$;
