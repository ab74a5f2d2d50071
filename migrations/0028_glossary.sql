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
    exceptions text[] not null default '{}',
    is_active boolean not null default true,
    created_by uuid default current_user_id() references users,
    created_at timestamptz not null default now(),
    updated_by uuid references users,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id)
);

create trigger stamp before update on glossary_terms for each row execute function stamp_update();
call audit_table('glossary_terms', 'glossary.manage');

alter table glossary_terms enable row level security;
grant select, delete, insert (kind, text, category, severity, note, exceptions, is_active),
    update (kind, text, category, severity, note, exceptions, is_active) on glossary_terms to vantage_app;

create policy manage on glossary_terms using (org_id = (select current_org_id()) and (select holds('glossary.manage')));
