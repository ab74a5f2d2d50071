-- The sums of entries by team, uploader and day, which the lists' totals are read from. They follow from
-- `entries`, so the rules fill the table. A day may have several rows, which add up.
create table entry_totals (
    org_id uuid not null,
    id uuid not null default new_id(),
    team_id uuid not null,
    -- Null for entries that were not imported.
    uploader_id uuid,
    date date not null,
    entries bigint not null,
    seconds bigint not null,
    billable_seconds bigint not null,
    waiting_seconds bigint not null,
    primary key (org_id, id)
);
create index entry_totals_by_date on entry_totals (org_id, date);
create index entry_totals_by_team on entry_totals (org_id, team_id, date);
create index entry_totals_by_uploader on entry_totals (org_id, uploader_id, date) where uploader_id is not null;

-- With the date in it, a batch's export gets its first rows without sorting them all.
drop index entries_by_import;
create index entries_by_import on entries (org_id, import_id, date) where import_id is not null;
