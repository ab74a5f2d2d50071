-- Recognizing the rows of a file that are already here, however their entries or people have changed since.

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

-- The rows of an upload that are not simply new, each with its entry. It looks at the whole organization,
-- because hours must not be billed twice whichever team they went to. Only the functions below can run it.
--
-- A row is a duplicate of an entry that came from the same row, or that says the same now, or did so as a
-- file had it. An entry stands for one row of a file: of three identical rows with two stored, one is new.
--
-- The arrays describe the file's people: key, address, name, and the roster line they are going to.
-- `unasked` is what becomes of a doubtful row if a script does not say. Null means that it has to.
create function find_overlaps(upload uuid, keys text[], emails text[], names text[], members uuid[])
returns table (number integer, seconds integer, is_duplicate boolean, is_in_reach boolean, entry_id uuid,
               unasked text)
language plpgsql stable
-- The planner has no statistics on rows that were staged a moment ago, and would take them for a handful.
set enable_nestloop = off set enable_mergejoin = off set work_mem = '32MB' set jit = off as $$
#variable_conflict use_column
declare
    view_scope constant scope := granted_scope('entries.view');
    team constant uuid := (select team_id from uploads
                           where org_id = current_org_id() and id = upload
                             and uploaded_by = current_user_id() and has_permission('imports.manage'));
begin
    if team is null then
        perform refuse(404, 'There is no such upload.');
    end if;
    return query
    with people as (
        select key, email, lower(name) as name, member, person::integer
        from unnest(keys, emails, names, members) with ordinality p (key, email, name, member, person)
    ), roster as (
        select id, email, lower(name) as name from team_members where org_id = current_org_id()
    ), matches as (
        select * from person_matches where org_id = current_org_id()
    ), matched as (
        -- A match that this import changes has as good as ended.
        select p.person, m.member_id as member,
               coalesce(m.ended_at, case when m.team_id = team and m.member_id is distinct from p.member
                                         then clock_timestamp() end) as ended_at
        from people p join matches m on m.person_key = p.key
    ), same_person as (
        select person, member from people where member is not null
        union
        select person, member from matched where ended_at is null
        union
        select p.person, m.id from people p join roster m using (email)
        union
        select p.person, m.id from people p join roster m using (name) where p.email is null
        union
        select p.person, m.id from people p join roster m using (name) where m.email is null
        union
        -- A line that was added for one of their other addresses, before that was matched to them.
        select p.person, r.id
        from people p
        join matches m on m.member_id = p.member and m.ended_at is null
        join roster r on r.email = m.person_key
    ), lines as (
        -- On a line that they were once matched to, any entry from before the change may be theirs.
        select person, member, null::uuid as until from same_person
        union all
        select person, member, new_id(max(ended_at)) from matched m
        where not exists (select from same_person s where (s.person, s.member) = (m.person, m.member))
        group by person, member
    ), file as not materialized (
        select * from upload_rows where org_id = current_org_id() and upload_id = upload
    ), days as (
        select distinct person, date from file
    ), variants as (
        select l.person, l.until, v.*
        from entry_variants v join lines l on l.member = v.member_id
        join days d on (d.person, d.date) = (l.person, v.date)
        where v.org_id = current_org_id() and v.member_id = any (array(select distinct member from lines))
          and v.date between (select min(date) from days) and (select max(date) from days)
    ), later_rows as (
        select entry_id, source_key from entry_variants v
        where org_id = current_org_id() and source_key is not null
          and source_key in (select source_key from file)
    ), changed as (
        select id, distance <= view_scope as is_visible from entries_here
        where id = any (array(select entry_id from variants union select entry_id from later_rows))
    ), near as (
        select l.person, e.id, e.date, e.start_time, e.end_time, e.seconds, e.project, e.description,
               e.distance <= view_scope as is_visible,
               case when l.until is null then content_key(
                   e.date, e.start_time, e.seconds, e.billable, e.client, e.project, e.task,
                   e.description, e.tags) end as content_key,
               l.until is null as is_current
        from entries_here e join lines l on l.member = e.member_id
        join days d on (d.person, d.date) = (l.person, e.date)
        where e.member_id = any (array(select distinct member from lines))
          and e.date between (select min(date) from days) and (select max(date) from days)
          and (l.until is null or (e.source_key is not null and e.id < l.until))
        union all
        select v.person, c.id, v.date, v.start_time, v.end_time, v.seconds, v.project, v.description,
               c.is_visible, case when v.is_from_file and v.until is null then v.content_key end, false
        from variants v join changed c on c.id = v.entry_id
        where v.until is null or c.id < v.until
    ), file_keys as (
        select source_key, person, content_key, count(*) as in_file from file group by 1, 2, 3
    ), equal as (
        select source_key, id, is_visible, bool_or(is_source) as is_source, bool_or(is_current) as is_current,
               count(*) over (partition by source_key) - max(in_file) as to_spare
        from (
            select k.source_key, k.in_file, n.id, n.is_visible, false as is_source, n.is_current
            from near n join file_keys k using (person, content_key)
            union all
            -- One index probe for each key. With `= any`, the planner may compare every entry with every key.
            select (e).source_key, in_file, (e).id, (e).distance <= view_scope, true, false
            from (select in_file,
                         unnest(array(select e from entries_here e where e.source_key = k.source_key)) as e
                  from file_keys k) found
            union all
            select k.source_key, k.in_file, c.id, c.is_visible, true, false
            from later_rows r join file_keys k using (source_key) join changed c on c.id = r.entry_id) ways
        group by source_key, id, is_visible
    ), claims as (
        -- An entry that equals several rows goes to the one that has the fewest others to fall back on.
        select *, row_number() over (partition by source_key
                                     order by is_first desc, is_visible desc, id) as nth
        from (select source_key, id, is_visible,
                     row_number() over (partition by id
                                        order by to_spare, is_source desc, is_current, source_key) = 1
                         as is_first
              from equal) ranked
    ), disowned as (
        -- The file that overwrote them was deleted, so a row that says otherwise may put them right.
        select distinct entry_id, content_key from replaced_entries r
        where not exists (select from imports i where (i.org_id, i.id) = (current_org_id(), r.replaced_by))
    ), recognized as (
        select f.number, f.seconds, c.is_visible, c.id,
               c.is_first and (d.content_key is null or d.content_key = f.content_key) as is_settled
        from (select number, seconds, source_key, content_key,
                     row_number() over (partition by source_key order by number) as nth
              from file where source_key in (select source_key from equal)) f
        join claims c using (source_key, nth)
        left join disowned d on d.entry_id = c.id
    ), unclaimed as (
        -- A few entries for each clue are enough, and keep the join from growing with their square.
        select * from (
            select *, row_number() over (partition by person, date, clue order by is_current desc, id) as nth
            from (select n.*,
                         unnest(likeness_clues(start_time, end_time, seconds, project, description)) as clue
                  from near n where not exists (select from equal q where q.id = n.id)) clues) numbered
        where nth <= 10
    )
    select number, seconds, is_settled, is_visible, id, case when not is_settled then 'skip' end
    from recognized
    union all
    (select distinct on (f.number)
            f.number, f.seconds, false, n.is_visible, n.id,
            case when not bool_or(bool_or(n.is_current)) over (partition by f.number) then 'add' end
     from (select f.*, unnest(likeness_clues(start_time, end_time, seconds, project, description)) as clue
           from file f
           where (person, date) in (select person, date from unclaimed)
             and not exists (select from recognized r where r.number = f.number)) f
     join unclaimed n using (person, date, clue)
     where clue like 'time%' or f.start_time is null or n.start_time is null
        or extract(epoch from f.start_time - n.start_time) between 1 - f.seconds and n.seconds - 1
     group by f.number, f.seconds, n.id, n.is_visible
     order by f.number, count(distinct clue) desc, bool_or(n.is_current) desc, n.is_visible desc, n.id);
end $$;

-- The same for my preview. It names an entry only if there is a doubt, and I may see it.
create function compare_upload(upload uuid, keys text[], emails text[], names text[], members uuid[])
returns table (number integer, seconds integer, is_duplicate boolean, is_in_reach boolean, entry_id uuid,
               unasked text)
language sql stable security definer set search_path = public, pg_temp as $$
    select number, seconds, is_duplicate, is_in_reach,
           case when is_in_reach and not is_duplicate then entry_id end, unasked
    from find_overlaps(upload, keys, emails, names, members)
$$;

-- As an earlier release offered it.
create function match_upload(upload uuid, emails text[], names text[], members uuid[])
returns table (number integer, seconds integer, is_duplicate boolean, is_in_reach boolean, entry_id uuid)
language sql stable as $$
    select number, seconds, is_duplicate, is_in_reach, entry_id
    from compare_upload(upload, array(select coalesce(e, lower(n)) from unnest(emails, names) p (e, n)),
                        emails, names, members)
$$;

-- Ties a new batch to the entries that its file has too: its duplicates, and those that the rows in
-- `replacing` are about to overwrite. It finds them itself, so that no batch can claim any other entry.
create function record_sources(
    upload uuid, keys text[], emails text[], names text[], members uuid[], replacing integer[])
returns void language plpgsql security definer set search_path = public, pg_temp
set enable_nestloop = off set enable_mergejoin = off set work_mem = '32MB' set jit = off as $$
begin
    if not exists (select from imports
                   where org_id = current_org_id() and id = upload
                     and imported_by = current_user_id() and imported_at = now()) then
        perform refuse(403, 'Only the transaction that makes a batch can fill it.');
    end if;
    with held as (
        select number, entry_id, is_duplicate from find_overlaps(upload, keys, emails, names, members)
        where is_duplicate or (is_in_reach and (number in (select unnest((select replacing)))) is true)
    ), sources as (
        insert into entry_sources (entry_id, import_id) select distinct entry_id, upload from held
        on conflict do nothing
    )
    -- An imported entry that has never changed is its own record of how the row reads.
    insert into entry_variants (entry_id, member_id, content_key, source_key, is_from_file,
                                replaced_by, replaced_version,
                                date, start_time, end_time, seconds, project, description)
    select distinct on (e.id, r.content_key)
           e.id, coalesce(m.id, e.member_id), r.content_key, r.source_key, true,
           case when not h.is_duplicate then upload end, case when not h.is_duplicate then e.version + 1 end,
           r.date, r.start_time, r.end_time, r.seconds, r.project, r.description
    from held h
    join upload_rows r on (r.org_id, r.upload_id, r.number) = (current_org_id(), upload, h.number)
    join entries e on e.id = h.entry_id
    left join team_members m on (m.org_id, m.id) = (current_org_id(), members[r.person])
    where e.org_id = current_org_id() and e.id = any (array(select entry_id from held))
      and (not h.is_duplicate or e.updated_at is not null or e.source_key is null)
    on conflict (org_id, entry_id, member_id, content_key)
    do update set is_from_file = true, source_key = coalesce(entry_variants.source_key, excluded.source_key),
                  replaced_by = coalesce(excluded.replaced_by, entry_variants.replaced_by),
                  replaced_version = coalesce(excluded.replaced_version, entry_variants.replaced_version);
end $$;

create function keep_entry_variant() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    insert into entry_variants (org_id, entry_id, member_id, content_key, is_from_file,
                                date, start_time, end_time, seconds, project, description)
    values (old.org_id, old.id, old.member_id,
            content_key(old.date, old.start_time, old.seconds, old.billable, old.client, old.project,
                        old.task, old.description, old.tags),
            -- One that was changed before variants were kept may well have been replaced by a file.
            old.updated_at is null
                or not exists (select from entry_variants where (org_id, entry_id) = (old.org_id, old.id)),
            old.date, old.start_time, old.end_time, old.seconds, old.project, old.description)
    on conflict do nothing;
    return null;
end $$;

create trigger keep_variant
after update of member_id, date, start_time, seconds, billable, client, project, task, description, tags
on entries for each row when (old.source_key is not null) execute function keep_entry_variant();

call audit_table('person_matches', 'teams.manage');

alter table person_matches enable row level security;
alter table entry_variants enable row level security;

grant select, insert (team_id, person_key, member_id), update (ended_at) on person_matches to vantage_app;

create policy manage on person_matches
using (org_id = (select current_org_id()) and team_id in (select id from teams))
with check (org_id = (select current_org_id()) and team_id in (select id from teams)
            and (ended_at is not null or (member_id, team_id) in (select id, team_id from team_members)));

create policy nobody on entry_variants using (false);
