-- Keeps `entry_totals` equal to the sums of `entries`, in the transaction that changes them.

-- Adds to the sums. The rows that a day already has are merged into the new one, unless another transaction is
-- merging them. So two writers never wait for each other here, and the day has two rows until its next change.
create function add_to_entry_totals(changes entry_totals[]) returns void language plpgsql as $$
begin
    with changed as (
        select org_id, team_id, uploader_id, date, sum(entries) as entries, sum(seconds) as seconds,
               sum(billable_seconds) as billable_seconds, sum(waiting_seconds) as waiting_seconds
        from unnest(changes)
        group by org_id, team_id, uploader_id, date
        having (sum(entries), sum(seconds), sum(billable_seconds), sum(waiting_seconds)) <> (0, 0, 0, 0)
    ), merged as (
        delete from entry_totals
        where ctid = any (array(
            select free.ctid from changed c, lateral (
                select t.ctid from entry_totals t
                where (t.org_id, t.team_id, t.date) = (c.org_id, c.team_id, c.date)
                  and t.uploader_id is not distinct from c.uploader_id
                for update skip locked) free))
        returning org_id, team_id, uploader_id, date, entries, seconds, billable_seconds, waiting_seconds
    )
    insert into entry_totals (org_id, team_id, uploader_id, date, entries, seconds, billable_seconds, waiting_seconds)
    select org_id, team_id, uploader_id, date, sum(entries), sum(seconds), sum(billable_seconds), sum(waiting_seconds)
    from (table changed union all table merged) parts
    group by org_id, team_id, uploader_id, date
    having (sum(entries), sum(seconds), sum(billable_seconds), sum(waiting_seconds)) <> (0, 0, 0, 0);
end $$;

-- A query for the sums of some entries, as an array of `entry_totals`. A sign of -1 takes them away.
create function entry_sums_query(source text, sign integer) returns text language sql immutable
return format(
    'array(select row(org_id, null, team_id, case when import_id is not null then created_by end, date,
                      %2$s * count(*), %2$s * sum(seconds),
                      %2$s * coalesce(sum(seconds) filter (where billable), 0),
                      %2$s * coalesce(sum(seconds) filter (where transfer_id is null), 0))::entry_totals
           from %1$s
           group by org_id, team_id, case when import_id is not null then created_by end, date)',
    source, sign);

create function total_changed_entries() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if tg_op = 'TRUNCATE' then
        delete from entry_totals;
    else
        execute format('select add_to_entry_totals(%s)', concat_ws(' || ',
            case when tg_op <> 'INSERT' then entry_sums_query('old_rows', -1) end,
            case when tg_op <> 'DELETE' then entry_sums_query('new_rows', 1) end));
    end if;
    return null;
end $$;

create trigger total_inserts after insert on entries referencing new table as new_rows
    execute function total_changed_entries();
create trigger total_updates after update on entries referencing old table as old_rows new table as new_rows
    execute function total_changed_entries();
create trigger total_deletes after delete on entries referencing old table as old_rows
    execute function total_changed_entries();
create trigger total_truncation after truncate on entries execute function total_changed_entries();

-- For entries that were written while no trigger fired. It adds whatever the sums lack, and so leaves right ones
-- as they are.
create procedure rebuild_entry_totals() language plpgsql as $$
declare
    org uuid;
begin
    -- One organization at a time, since an array holds a gigabyte at most.
    for org in select id from organizations loop
        execute format(
            'select add_to_entry_totals(%s || array(
                 select row(org_id, null, team_id, uploader_id, date, -entries, -seconds, -billable_seconds,
                            -waiting_seconds)::entry_totals
                 from entry_totals where org_id = $1))',
            entry_sums_query('entries where org_id = $1', 1))
        using org;
    end loop;
end $$;

-- Neither a migration nor a restore fires a trigger, and both end by applying the rules.
call rebuild_entry_totals();

alter table entry_totals enable row level security;

grant select on entry_totals to vantage_app;

-- A sum is for those who may see every entry in it.
create policy read on entry_totals for select using (
    org_id = (select current_org_id())
    and (select granted_scope('entries.view')) >= case
        when team_id = any ((select my_team_ids())::uuid[]) or uploader_id = (select current_user_id())
        then 'team'::scope else 'all' end);

-- An earlier release offered it to `vantage sql`. Nothing of ours calls it.
create function seconds_between(first_day date, last_day date) returns bigint language sql stable
return (select sum(seconds) from entry_totals
        where org_id = current_org_id() and date between first_day and last_day
          and (select granted_scope('entries.view')) = 'all');
