-- What imports remember, so that files which overlap store each hour once.

-- The roster line that someone chose for a person in a file.
create table person_matches (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    team_id uuid not null,
    -- The person's address in the file, or else their name in lower case.
    person_key text not null check (length(person_key) <= 1000),
    member_id uuid not null,
    -- A match that was changed is kept, because the hours that it placed are still on its line.
    ended_at timestamptz,
    primary key (org_id, id),
    unique (org_id, team_id, person_key, member_id),
    foreign key (org_id, team_id) references teams,
    foreign key (org_id, member_id) references team_members
);
create unique index person_matches_current on person_matches (org_id, team_id, person_key)
where ended_at is null;

-- The batches that found an entry already here, or replaced it. The one that added it is on the entry
-- itself, so a new row costs nothing here.
create table entry_sources (
    org_id uuid not null default current_org_id(),
    entry_id uuid not null,
    import_id uuid not null,
    primary key (org_id, entry_id, import_id),
    foreign key (org_id, entry_id) references entries on delete cascade,
    foreign key (org_id, import_id) references imports on delete cascade
);
create index entry_sources_by_import on entry_sources (org_id, import_id);

-- Other ways in which an imported entry has read, as far as recognizing its rows takes.
create table entry_variants (
    org_id uuid not null default current_org_id(),
    entry_id uuid not null,
    member_id uuid not null,
    content_key uuid not null,
    -- Of a later file's row that read like this.
    source_key uuid,
    -- False if it was only typed here, on the way to another correction.
    is_from_file boolean not null,
    -- The batch whose row overwrote the entry with this, even once that batch is deleted, and the entry's
    -- version afterwards.
    replaced_by uuid,
    replaced_version integer,
    date date not null,
    start_time time,
    end_time time,
    seconds integer not null,
    project text,
    description text,
    primary key (org_id, entry_id, member_id, content_key),
    foreign key (org_id, entry_id) references entries on delete cascade
);
create index entry_variants_by_member on entry_variants (org_id, member_id, date);
create index entry_variants_by_import on entry_variants (org_id, replaced_by) where replaced_by is not null;

-- The form of the last import that began, as a query string. It may fail after its request has ended.
alter table upload_readings add choices text;
