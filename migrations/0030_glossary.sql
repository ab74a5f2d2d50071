-- The glossary of restricted terms.

create type severity as enum ('low', 'medium', 'high', 'critical');
create type term_kind as enum ('word', 'phrase', 'regex');

create table glossary_terms (
    org_id uuid not null default current_org_id() references organizations,
    id uuid not null default new_id(),
    kind term_kind not null,
    text text not null check (length(text) between 1 and 200),
    category text not null check (length(category) between 1 and 60),
    severity severity not null,
    note text check (length(note) <= 1000),
    -- A match inside one of these is no finding.
    exceptions text[] not null default '{}'
        check (cardinality(exceptions) <= 50 and array_position(exceptions, null) is null),
    is_active boolean not null default true,
    created_by uuid default current_user_id() references users,
    created_at timestamptz not null default now(),
    updated_by uuid references users,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id)
);

-- What makes two terms the same. In a regular expression case matters: \d is not \D.
create function term_key(kind term_kind, typed text) returns text language sql immutable
return case kind when 'regex' then 'regex ' || typed else 'words ' || lower(typed) end;

create unique index glossary_terms_once on glossary_terms (org_id, term_key(kind, text));
create index on glossary_terms (org_id, lower(text), id);

-- An analysis holds the whole glossary in memory, and reads the text once more for each regular expression.
create function limit_glossary() returns trigger language plpgsql as $$
begin
    perform pg_advisory_xact_lock(hashtextextended('glossary ' || current_org_id(), 0));
    if (select count(*) > 20000 or count(*) filter (where kind = 'regex') > 1000
        from glossary_terms where org_id = current_org_id()) then
        perform refuse(422, 'A glossary holds up to 20,000 terms, of which 1,000 can be regular expressions. Delete some first.');
    end if;
    return null;
end $$;

create trigger within_limits after insert or update of kind on glossary_terms execute function limit_glossary();
create trigger stamp before update on glossary_terms for each row execute function stamp_update();
call audit_table('glossary_terms', 'glossary.manage');

alter table glossary_terms enable row level security;
grant select, delete, insert (kind, text, category, severity, note, exceptions, is_active),
    update (kind, text, category, severity, note, exceptions, is_active) on glossary_terms to vantage_app;

create policy manage on glossary_terms using (org_id = (select current_org_id()) and (select holds('glossary.manage')));
