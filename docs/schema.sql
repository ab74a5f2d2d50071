-- Today's tables, to read. `scripts/generate` writes this file from the migrations, so don't edit it.
-- Their functions, views, policies, triggers and grants are in the `.sql` files under `src`.

create type billing_method as enum ('hourly', 'fixed', 'none');
create type call_outcome as enum ('reached', 'interested', 'not_interested', 'left_message', 'no_answer', 'wrong_number');
create type call_status as enum ('scheduled', 'done', 'cancelled');
create type correction_status as enum ('pending', 'approved', 'rejected', 'withdrawn');
create type dashboard as enum ('default', 'admin', 'manager', 'ops', 'finance', 'viewer');
create type hour_state as enum ('unbilled', 'invoiced', 'written_off', 'elsewhere');
create type invoice_status as enum ('draft', 'sent', 'paid', 'void');
create type job_status as enum ('active', 'completed', 'invoiced', 'closed', 'cancelled');
create type notice_event as enum ('assigned', 'handed', 'commented', 'submitted', 'approved', 'rejected', 'changes_requested', 'moved', 'cancelled', 'done', 'blocked', 'resolved', 'revised', 'reopened', 'unchecked', 'outdated', 'overdue', 'drafted', 'failed', 'budget_near', 'budget_reached', 'transferred');
create type override_kind as enum ('added', 'dismissed', 'restored', 'regraded');
create type payment_kind as enum ('payment', 'refund', 'write_off');
create type proforma_status as enum ('draft', 'pending', 'approved', 'rejected');
create type project_role as enum ('viewer', 'editor', 'admin');
create type project_status as enum ('planned', 'active', 'on_hold', 'done');
create type request_status as enum ('pending', 'approved', 'rejected', 'withdrawn', 'cancelled', 'reopened');
create type scope as enum ('own', 'team', 'all');
create type script_status as enum ('draft', 'in_review', 'changes_requested', 'approved', 'rejected');
create type severity as enum ('low', 'medium', 'high', 'critical');
create type stretch_state as enum ('open', 'closed', 'forgotten');
create type task_priority as enum ('low', 'normal', 'high', 'urgent');
create type task_status as enum ('todo', 'in_progress', 'blocked', 'done');
create type tax_kind as enum ('rate', 'exempt', 'reverse_charge');
create type term_kind as enum ('word', 'phrase', 'regex');
create domain amount as numeric check (value >= 0::numeric and value <= 999999999999.9999 and scale(value) <= 4);
create domain country as text check (value ~ '^[A-Z]{2}$');
create domain percentage as numeric check (value >= 0::numeric and value <= 100::numeric and scale(value) <= 4);
create domain quantity as numeric check (value > 0::numeric and value < 1000000::numeric and scale(value) <= 4);
create domain signed_amount as numeric check (abs(value) < '1000000000000'::numeric and scale(value) <= 4);

-- Everything that decides who holds what, with the time for which it was true.
create table access_facts (
    -- All zeros for a fact about an account, which holds in every organization.
    org_id uuid not null,
    id uuid not null default new_id(),
    kind text not null,
    -- A person, a role or the organization.
    subject_id uuid not null,
    detail text not null,
    value jsonb not null,
    since timestamptz not null,
    until timestamptz,
    -- It was so already when this record began, or when an upgrade found it.
    was_found boolean not null,
    -- Who was at the keyboard, and as whom.
    given_by uuid,
    given_as uuid,
    ended_by uuid,
    primary key (org_id, id)
);
create unique index access_facts_current on access_facts (org_id, subject_id, kind, detail) where until is null;
create index access_facts_org_id_since_idx on access_facts (org_id, since);
create index access_facts_org_id_subject_id_kind_idx on access_facts (org_id, subject_id, kind);
create index access_facts_org_id_until_idx on access_facts (org_id, until) where until is not null;

create table access_requests (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null default current_user_id(),
    permission text not null,
    scope scope not null,
    -- The permissions that it needs and that are asked for with it, each to its scope.
    needs jsonb not null default '{}',
    hours integer not null,
    reason text not null,
    created_at timestamptz not null default now(),
    status request_status not null default 'pending',
    decided_by uuid,
    decided_at timestamptz,
    decision_note text,
    ends_at timestamptz,
    -- When its person is to be told of the end. Null once they have been.
    warn_at timestamptz,
    primary key (org_id, id),
    foreign key (decided_by) references users(id),
    foreign key (org_id, user_id) references memberships(org_id, user_id),
    foreign key (permission) references permissions(key),
    check (length(decision_note) <= 500),
    check (hours >= 1 and hours <= 2160),
    check (length(reason) >= 1 and length(reason) <= 500)
);
create unique index access_requests_one_waiting on access_requests (org_id, user_id, permission) where status = 'pending';
create index access_requests_org_id_user_id_id_idx on access_requests (org_id, user_id, id);
create index access_requests_warn_at_idx on access_requests (warn_at) where warn_at is not null;

create table access_reviews (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    -- Null for everyone.
    role_ids uuid[],
    -- In words, as the roles were called then.
    covers text not null,
    due_on date not null,
    -- The next one starts by itself in the next quarter.
    repeats boolean not null,
    started_by uuid,
    started_at timestamptz not null default now(),
    reminded_on date not null,
    -- A name, so that the report never changes.
    closed_by text,
    closed_at timestamptz,
    primary key (org_id, id),
    foreign key (org_id) references organizations(id),
    foreign key (started_by) references users(id)
);

create table analyses (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    script_id uuid not null,
    number integer not null,
    terms integer not null,
    findings integer not null,
    analyzed_by uuid not null default current_user_id(),
    analyzed_at timestamptz not null default now(),
    primary key (org_id, id),
    foreign key (analyzed_by) references users(id),
    foreign key (org_id, script_id, number) references script_versions(org_id, script_id, number)
);
create index analyses_org_id_script_id_number_id_idx on analyses (org_id, script_id, number, id);

create table attempts (
    key_hash bytea not null,
    count integer not null,
    last_at timestamptz not null,
    primary key (key_hash)
);

create table attendance (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null,
    -- What counts.
    started_at timestamptz not null,
    ended_at timestamptz,
    -- What the clock said. No correction or edit changes these.
    checked_in_at timestamptz,
    checked_out_at timestamptz,
    -- Set by the next check-in. Until then `state_of_stretch` goes by the age alone.
    is_forgotten boolean not null default false,
    created_by uuid default current_user_id(),
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id),
    unique (org_id, user_id, id),
    foreign key (created_by) references users(id),
    foreign key (org_id, user_id) references memberships(org_id, user_id),
    foreign key (updated_by) references users(id),
    check (ended_at >= started_at and (ended_at - started_at) <= '24:00:00')
);
create unique index attendance_one_open on attendance (org_id, user_id) where ended_at is null and not is_forgotten;
create index attendance_org_id_started_at_id_idx on attendance (org_id, started_at, id);
create index attendance_org_id_user_id_started_at_idx on attendance (org_id, user_id, started_at);

create table attendance_corrections (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null default current_user_id(),
    -- Null asks for a missing stretch, until the approval makes it.
    stretch_id uuid,
    started_at timestamptz not null,
    ended_at timestamptz,
    -- The stretch's times when this was requested.
    was_started_at timestamptz,
    was_ended_at timestamptz,
    reason text not null,
    status correction_status not null default 'pending',
    created_at timestamptz not null default now(),
    decided_by uuid,
    decided_at timestamptz,
    decision_note text,
    primary key (org_id, id),
    foreign key (decided_by) references users(id),
    foreign key (org_id, user_id) references memberships(org_id, user_id),
    foreign key (org_id, user_id, stretch_id) references attendance(org_id, user_id, id) on delete cascade,
    check (ended_at > started_at and (ended_at - started_at) <= '24:00:00'),
    check (decided_by <> user_id),
    check (length(decision_note) <= 500),
    check (ended_at is not null or was_started_at is not null),
    check (length(reason) >= 1 and length(reason) <= 500)
);
create index attendance_corrections_org_id_user_id_stretch_id_idx on attendance_corrections (org_id, user_id, stretch_id);
create unique index attendance_one_pending on attendance_corrections (org_id, stretch_id) where status = 'pending';

create table audit_log (
    -- Null for what belongs to no organization, such as a failed sign-in to an unknown address.
    org_id uuid default current_org_id(),
    id bigint not null generated always as identity,
    at timestamptz not null default now(),
    -- Who was at the keyboard, and as whom. They differ in a view; both are null for the command line.
    real_user_id uuid default current_real_user_id(),
    user_id uuid default current_user_id(),
    view_id uuid default current_view_id(),
    action text not null,
    subject text not null,
    row_id uuid,
    -- The permission that a reader needs, at scope `all`, for the values in this record.
    needs text,
    before jsonb,
    after jsonb,
    -- What the filter by area looks at: it sets what happens to an account apart from changes of its row.
    topic text generated always as ( case when subject = 'users' and (action <> all (array['insert', 'update', 'delete', 'export')) then 'sign_ins' else subject end) stored,
    -- The token that the request came with.
    token_id uuid default nullif(current_setting('vantage.token_id', true), '')::uuid,
    primary key (id)
);
create index audit_log_documents on audit_log (org_id, (after ->> 'project_id')) where subject = 'documents' and action = 'insert';
create index audit_log_hand_overs on audit_log (org_id, id) where action = 'update' and after ?| '{assignee_id,owner_id,handed_to,sent_by}';
create index audit_log_org_id_at_id_idx on audit_log (org_id, at, id);
create index audit_log_org_id_real_user_id_at_id_idx on audit_log (org_id, real_user_id, at, id);
create index audit_log_org_id_row_id_at_id_idx on audit_log (org_id, row_id, at, id);
create index audit_log_org_id_topic_at_id_idx on audit_log (org_id, topic, at, id);
create index audit_log_org_id_user_id_at_id_idx on audit_log (org_id, user_id, at, id) where view_id is not null;
create index audit_log_org_id_view_id_idx on audit_log (org_id, view_id) where view_id is not null;

-- The audit log's hash chain: one link for each record, in the order of sealing.
create table audit_seals (
    position bigint not null,
    record_id bigint not null,
    -- No record with an id up to this one may be sealed later.
    settled_id bigint not null,
    -- When every committed record had last been sealed.
    caught_up_at timestamptz,
    hash bytea not null,
    primary key ("position"),
    unique (record_id)
);

-- What has become of each transferred, billable entry. One row can name only one invoice.
create table billable_hours (
    org_id uuid not null default current_org_id(),
    entry_id uuid not null,
    state hour_state not null default 'unbilled',
    invoice_id uuid,
    note text,
    primary key (org_id, entry_id),
    foreign key (org_id, entry_id) references entries(org_id, id) on delete cascade,
    foreign key (org_id, invoice_id) references invoices(org_id, id),
    check ((state = 'invoiced') = (invoice_id is not null)),
    check (length(note) <= 500)
);
create index billable_hours_by_invoice on billable_hours (org_id, invoice_id) where invoice_id is not null;
create index billable_hours_by_state on billable_hours (org_id, state, entry_id) where state <> 'elsewhere';

-- With none of a customer, a project and a person, it is the organization's rate.
create table billing_rates (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    customer_id uuid,
    project_id uuid,
    user_id uuid,
    start_date date not null,
    amount numeric not null,
    currency text not null,
    decimals smallint not null,
    primary key (org_id, id),
    foreign key (org_id, customer_id) references customers(org_id, id) on delete cascade,
    foreign key (org_id) references organizations(id),
    foreign key (org_id, project_id) references projects(org_id, id) on delete cascade,
    foreign key (org_id, user_id) references memberships(org_id, user_id),
    check (amount > 0::numeric and amount < '1000000000000'),
    check (customer_id is null or row(project_id, user_id) is null),
    check (currency ~ '^[A-Z]{3}$'),
    check (decimals >= 0 and decimals <= 4)
);
create unique index billing_rates_by_subject on billing_rates (org_id, coalesce(project_id, customer_id, org_id), coalesce(user_id, org_id), start_date, currency);

-- The share of its budget that a project's people were last told about.
create table budget_levels (
    org_id uuid not null,
    project_id uuid not null,
    percent integer not null default 0,
    primary key (org_id, project_id),
    foreign key (org_id, project_id) references projects(org_id, id) on delete cascade
);

create table built_in_grants (
    role text not null,
    permission text not null,
    scope scope not null,
    primary key (role, permission),
    foreign key (permission) references permissions(key),
    foreign key (role) references built_in_roles(key)
);

-- What a new organization's roles are copied from.
create table built_in_roles (
    key text not null,
    position integer not null,
    primary key (key),
    unique ("position")
);

create table calls (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    contact text not null,
    phone text not null,
    scheduled_at timestamptz not null,
    assignee_id uuid not null default current_user_id(),
    purpose text,
    status call_status not null default 'scheduled',
    outcome call_outcome,
    notes text,
    -- The call that this one follows up.
    follows_id uuid,
    created_by uuid not null default current_user_id(),
    updated_by uuid,
    updated_at timestamptz,
    deleted_by uuid,
    deleted_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id),
    foreign key (created_by) references users(id),
    foreign key (deleted_by) references users(id),
    foreign key (org_id, assignee_id) references memberships(org_id, user_id),
    foreign key (org_id) references organizations(id),
    foreign key (org_id, follows_id) references calls(org_id, id),
    foreign key (updated_by) references users(id),
    check (follows_id <> id),
    check (length(contact) >= 1 and length(contact) <= 200),
    check (length(notes) <= 5000),
    check (length(phone) >= 1 and length(phone) <= 40),
    check (length(purpose) <= 200)
);
create unique index calls_one_follow_up on calls (org_id, follows_id) where follows_id is not null and deleted_at is null;
create index calls_org_id_assignee_id_scheduled_at_id_idx on calls (org_id, assignee_id, scheduled_at, id);
create index calls_org_id_deleted_at_id_idx on calls (org_id, deleted_at, id) where deleted_at is not null;
create index calls_org_id_scheduled_at_id_idx on calls (org_id, scheduled_at, id);
create index calls_org_id_scheduled_at_id_idx1 on calls (org_id, scheduled_at, id) where status = 'scheduled' and deleted_at is null;
create index calls_to_make on calls (org_id, assignee_id, scheduled_at) where status = 'scheduled' and deleted_at is null;

-- What waits between two steps of a sign-in, or of adding a factor.
create table challenges (
    key_hash bytea not null,
    user_id uuid,
    state jsonb not null,
    expires_at timestamptz not null default now() + '00:15:00',
    primary key (key_hash),
    foreign key (user_id) references users(id)
);

-- How I last mapped the columns of a table with this header.
create table column_mappings (
    org_id uuid not null default current_org_id(),
    user_id uuid not null default current_user_id(),
    header_hash bytea not null,
    mapping jsonb not null,
    primary key (org_id, user_id, header_hash),
    foreign key (org_id) references organizations(id),
    foreign key (user_id) references users(id)
);

create table cost_rates (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null,
    start_date date not null,
    amount numeric not null,
    currency text not null,
    decimals smallint not null,
    primary key (org_id, id),
    unique (org_id, user_id, start_date),
    foreign key (org_id, user_id) references memberships(org_id, user_id),
    check (amount >= 0::numeric and amount < '1000000000000'),
    check (currency ~ '^[A-Z]{3}$'),
    check (decimals >= 0 and decimals <= 4)
);

create table counters (
    org_id uuid not null,
    name text not null,
    last integer not null,
    primary key (org_id, name),
    foreign key (org_id) references organizations(id)
);

create table credentials (
    user_id uuid not null,
    password_hash text not null,
    primary key (user_id),
    foreign key (user_id) references users(id)
);

create table customer_contacts (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    customer_id uuid not null,
    name text not null,
    role text,
    email text,
    phone text,
    created_by uuid default current_user_id(),
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id),
    foreign key (created_by) references users(id),
    foreign key (org_id, customer_id) references customers(org_id, id),
    foreign key (updated_by) references users(id),
    check (length(email) <= 254),
    check (length(name) >= 1 and length(name) <= 200),
    check (length(phone) <= 40),
    check (length(role) <= 100)
);
create index customer_contacts_org_id_customer_id_id_idx on customer_contacts (org_id, customer_id, id);

create table customers (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    name text not null,
    address text,
    tax_number text,
    payment_terms_days integer not null default 30,
    is_archived boolean not null default false,
    created_by uuid default current_user_id(),
    created_at timestamptz not null default now(),
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 1,
    -- Null for the organization's.
    currency text,
    country country,
    invoice_email text,
    primary key (org_id, id),
    foreign key (created_by) references users(id),
    foreign key (org_id) references organizations(id),
    foreign key (updated_by) references users(id),
    check (length(address) <= 500),
    check (currency ~ '^[A-Z]{3}$'),
    check (length(invoice_email) <= 254),
    check (length(name) >= 1 and length(name) <= 200),
    check (payment_terms_days >= 0 and payment_terms_days <= 365),
    check (length(tax_number) <= 60)
);
create unique index customers_name on customers (org_id, lower(name));

-- Not audited: its version is, and no record may hold a file's bytes.
create table document_parts (
    org_id uuid not null default current_org_id(),
    version_id uuid not null,
    number integer not null,
    bytes bytea not null,
    primary key (org_id, version_id, number),
    foreign key (org_id, version_id) references document_versions(org_id, id) on delete cascade,
    check (length(bytes) <= (1 << 20)),
    check (number >= 0)
);

create table document_versions (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    document_id uuid not null,
    number integer not null,
    file_name text not null,
    size bigint not null,
    uploaded_by uuid not null default current_user_id(),
    uploaded_at timestamptz not null default now(),
    primary key (org_id, id),
    unique (org_id, document_id, number),
    foreign key (org_id, document_id) references documents(org_id, id) on delete cascade,
    foreign key (uploaded_by) references users(id),
    check (length(file_name) >= 1 and length(file_name) <= 255),
    check (size >= 1 and size <= (50 << 20))
);

create table documents (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    project_id uuid not null,
    name text not null,
    created_by uuid not null default current_user_id(),
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id),
    foreign key (created_by) references users(id),
    foreign key (org_id, project_id) references projects(org_id, id) on delete cascade,
    foreign key (updated_by) references users(id),
    check (length(name) >= 1 and length(name) <= 255)
);
create index documents_org_id_project_id_idx on documents (org_id, project_id);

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
    date date not null,
    seconds integer not null,
    version integer not null default 1,
    billable boolean,
    client text,
    project text,
    task text,
    description text,
    tags text,
    -- Beside `project` and `client`, which stay as the file or the person wrote them.
    project_id uuid,
    task_id uuid,
    -- The approved week that it was made from.
    timesheet_id uuid,
    primary key (org_id, id),
    foreign key (org_id, import_id) references imports(org_id, id) on delete cascade,
    foreign key (org_id, member_id) references team_members(org_id, id),
    foreign key (org_id, project_id) references projects(org_id, id) on delete set null (project_id),
    foreign key (org_id, task_id) references tasks(org_id, id),
    foreign key (org_id, team_id) references teams(org_id, id),
    foreign key (org_id, timesheet_id) references timesheets(org_id, id),
    foreign key (org_id, transfer_id) references transfers(org_id, id),
    check (length(client) <= 200),
    check (date >= '1970-01-01' and date <= '2100-12-31'),
    check (length(description) <= 5000),
    check (length(project) <= 200),
    check (seconds >= 0 and seconds <= 3596400),
    check (length(tags) <= 500),
    check (length(task) <= 200)
);
create index entries_by_date on entries (org_id, date, seconds);
create index entries_by_import on entries (org_id, import_id, date) where import_id is not null;
create index entries_by_member on entries (org_id, member_id, date);
create index entries_by_project on entries (org_id, project_id, date) include (seconds) where project_id is not null;
create index entries_by_source on entries (org_id, source_key) where source_key is not null;
create index entries_by_task on entries (org_id, task_id) where task_id is not null;
create index entries_by_team on entries (org_id, team_id, date);
create index entries_by_timesheet on entries (org_id, timesheet_id) where timesheet_id is not null;
create index entries_by_transfer on entries (org_id, transfer_id, seconds) where transfer_id is not null;
create index entries_by_uploader on entries (org_id, created_by, date) where import_id is not null;
create index entries_waiting on entries (org_id, date) where transfer_id is null;

create table entry_comments (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    entry_id uuid not null,
    body text not null,
    author_id uuid not null default current_user_id(),
    created_at timestamptz not null default now(),
    is_resolved boolean not null default false,
    resolved_by uuid,
    resolved_at timestamptz,
    primary key (org_id, id),
    foreign key (author_id) references users(id),
    foreign key (org_id, entry_id) references entries(org_id, id) on delete cascade,
    foreign key (resolved_by) references users(id),
    check (length(body) >= 1 and length(body) <= 5000)
);
create index entry_comments_open on entry_comments (org_id, id) where not is_resolved;
create index entry_comments_org_id_entry_id_idx on entry_comments (org_id, entry_id);

-- The batches that found an entry already here, or replaced it. The one that added it is on the entry
-- itself, so a new row costs nothing here.
create table entry_sources (
    org_id uuid not null default current_org_id(),
    entry_id uuid not null,
    import_id uuid not null,
    primary key (org_id, entry_id, import_id),
    foreign key (org_id, entry_id) references entries(org_id, id) on delete cascade,
    foreign key (org_id, import_id) references imports(org_id, id) on delete cascade
);
create index entry_sources_by_import on entry_sources (org_id, import_id);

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
    foreign key (org_id, entry_id) references entries(org_id, id) on delete cascade
);
create index entry_variants_by_import on entry_variants (org_id, replaced_by) where replaced_by is not null;
create index entry_variants_by_member on entry_variants (org_id, member_id, date);

-- A way of proving who one is, besides a password.
create table factors (
    id uuid not null default new_id(),
    user_id uuid not null,
    kind text not null,
    name text not null,
    -- An app's shared secret, or a passkey's credential id.
    secret bytea not null,
    -- A passkey's public key and counter.
    passkey jsonb,
    -- The 30-second step of the last code that was taken, so that each is good once.
    last_step bigint not null default 0,
    created_at timestamptz not null default now(),
    last_used_at timestamptz,
    primary key (id),
    foreign key (user_id) references users(id),
    check ((kind = 'passkey') = (passkey is not null)),
    check (kind = any (array['app', 'passkey')),
    check (length(name) >= 1 and length(name) <= 60)
);
create unique index factors_credential on factors (secret) where kind = 'passkey';
create unique index factors_one_app on factors (user_id) where kind = 'app';
create index factors_user_id_idx on factors (user_id);

create table finding_overrides (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    script_id uuid not null,
    finding_id uuid not null,
    kind override_kind not null,
    severity severity,
    reason text not null,
    created_by uuid not null default current_user_id(),
    created_at timestamptz not null default now(),
    primary key (org_id, id),
    foreign key (created_by) references users(id),
    foreign key (org_id, finding_id) references findings(org_id, id),
    check ((severity is not null) = (kind = any (array['added', 'regraded'))),
    check (length(reason) >= 1 and length(reason) <= 1000)
);
create index finding_overrides_org_id_finding_id_id_idx on finding_overrides (org_id, finding_id, id);
create index finding_overrides_org_id_script_id_idx on finding_overrides (org_id, script_id);

-- Not audited row by row: its analysis is, or the override that added it.
create table findings (
    org_id uuid not null default current_org_id(),
    -- A hash of the version, the place and the term's id, so a new analysis finds the same finding, overrides and all.
    id uuid not null,
    script_id uuid not null,
    number integer not null,
    -- In characters of the version's text, from 0, and `stop` is the first after it.
    start integer not null,
    stop integer not null,
    line integer not null,
    excerpt text not null,
    -- The term as it stood then. Null for a finding that was added by hand.
    term text,
    category text not null,
    severity severity not null,
    note text,
    -- False once the glossary no longer finds it. It is then kept only for its overrides.
    is_current boolean not null default true,
    primary key (org_id, id),
    foreign key (org_id, script_id, number) references script_versions(org_id, script_id, number),
    check (length(category) >= 1 and length(category) <= 60),
    check (stop > start)
);
create index findings_org_id_script_id_number_start_idx on findings (org_id, script_id, number, start);

create table glossary_terms (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    kind term_kind not null,
    text text not null,
    category text not null,
    severity severity not null,
    note text,
    -- A match inside one of these is no finding.
    exceptions text[] not null default '{}',
    is_active boolean not null default true,
    created_by uuid default current_user_id(),
    created_at timestamptz not null default now(),
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id),
    foreign key (created_by) references users(id),
    foreign key (org_id) references organizations(id),
    foreign key (updated_by) references users(id),
    check (length(category) >= 1 and length(category) <= 60),
    check (cardinality(exceptions) <= 50 and array_position(exceptions, null::text) is null),
    check (length(note) <= 1000),
    check (length(text) >= 1 and length(text) <= 200)
);
create unique index glossary_terms_once on glossary_terms (org_id, term_key(kind, text));
create index glossary_terms_org_id_lower_id_idx on glossary_terms (org_id, lower(text), id);

create table holidays (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    date date not null,
    name text not null,
    primary key (org_id, id),
    unique (org_id, date),
    foreign key (org_id) references organizations(id),
    check (length(name) >= 1 and length(name) <= 200)
);

create table imports (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    team_id uuid not null,
    file_name text not null,
    format text not null,
    -- What the file brought. Later edits do not change these.
    row_count integer not null,
    seconds bigint not null,
    imported_by uuid not null default current_user_id(),
    imported_at timestamptz not null default now(),
    -- Who has the batch since its uploader left.
    handed_to uuid,
    primary key (org_id, id),
    foreign key (handed_to) references users(id),
    foreign key (imported_by) references users(id),
    foreign key (org_id, team_id) references teams(org_id, id),
    check (length(file_name) >= 1 and length(file_name) <= 255),
    check (length(format) <= 60)
);
create index imports_handed_to on imports (org_id, handed_to) where handed_to is not null;
create index imports_org_id_imported_by_id_idx on imports (org_id, imported_by, id);

create table installation (
    only_row boolean not null default true,
    is_demo boolean not null default false,
    setup_token_hash bytea,
    setup_expires_at timestamptz,
    -- The audit log's ids up to this one are settled once these transactions have ended.
    sealing_up_to bigint,
    sealing_waits_for text[],
    primary key (only_row),
    check (only_row)
);

create table invitations (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    email text not null,
    name text,
    role_ids uuid[] not null,
    sent_by uuid not null default current_user_id(),
    -- False in a view, where only the sender's roles count.
    sent_as_super_admin boolean not null default false,
    expires_at timestamptz not null default now() + '7 days',
    accepted_at timestamptz,
    -- Whom the invitee is to report to. It is an address, since that person may not have joined yet either.
    manager_email text,
    accepted_by uuid,
    primary key (org_id, id),
    foreign key (accepted_by) references users(id),
    foreign key (org_id) references organizations(id),
    foreign key (sent_by) references users(id),
    check (manager_email <> email and length(manager_email) <= 254),
    check (email = lower(btrim(email)) and length(email) >= 3 and length(email) <= 254),
    check (length(name) >= 1 and length(name) <= 200)
);
create index invitations_awaiting_manager on invitations (org_id, manager_email) where manager_email is not null;
create unique index invitations_pending on invitations (org_id, email) where accepted_at is null;

-- What was done to get an invoice paid: each mail, and each note.
create table invoice_follow_ups (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    invoice_id uuid not null,
    kind text not null,
    message text,
    -- The rest is null for a note. A mail in the outbox has the same id as its row here.
    recipient text,
    state text,
    failure text,
    sent_at timestamptz,
    -- For a scheduled reminder: which of the schedule's days it is for.
    days_overdue integer,
    created_by uuid default current_user_id(),
    created_at timestamptz not null default now(),
    primary key (org_id, id),
    unique (org_id, invoice_id, days_overdue),
    foreign key (created_by) references users(id),
    foreign key (org_id, invoice_id) references invoices(org_id, id),
    check ((kind = 'note') = (recipient is null)),
    check (kind = any (array['mail', 'reminder', 'note')),
    check (length(message) >= 1 and length(message) <= 2000),
    check (length(recipient) <= 254),
    check (state = any (array['waiting', 'sent', 'abandoned'))
);
create index invoice_follow_ups_waiting on invoice_follow_ups (id) where state = 'waiting';

-- The hours that an invoice was drafted from, as they were then. They stay with it when it is voided.
create table invoice_hours (
    org_id uuid not null default current_org_id(),
    invoice_id uuid not null,
    entry_id uuid not null,
    date date not null,
    -- An account, or the roster line of someone who has none.
    person_id uuid not null,
    person text not null,
    project_id uuid not null,
    project text not null,
    task text,
    description text,
    seconds integer not null,
    -- After rounding.
    billed_seconds integer not null,
    rate numeric not null,
    rate_source text not null,
    primary key (org_id, invoice_id, entry_id),
    foreign key (org_id, invoice_id) references invoices(org_id, id) on delete cascade
);

create table invoice_lines (
    org_id uuid not null default current_org_id(),
    invoice_id uuid not null,
    position integer not null,
    description text not null,
    quantity quantity not null,
    unit_price signed_amount not null,
    amount signed_amount not null,
    -- Null if the discount was typed as an amount.
    discount_percent percentage,
    discount amount,
    -- Null for the invoice's own `tax_rate`. The other three are a copy of a named rate's.
    tax_rate percentage,
    tax_kind tax_kind,
    tax_name text,
    tax_wording text,
    -- On a credit note: what makes the tax of an invoice's credit notes add up to the invoice's.
    tax_rounding signed_amount,
    primary key (org_id, invoice_id, "position"),
    foreign key (org_id, invoice_id) references invoices(org_id, id) on delete cascade,
    check (coalesce(tax_kind, 'rate') = 'rate' or tax_rate::numeric = 0::numeric and tax_wording is not null),
    check (length(description) >= 1 and length(description) <= 200),
    check ("position" >= 1 and "position" <= 100),
    check (length(tax_name) <= 40),
    check (length(tax_wording) <= 300)
);

-- A logo is never changed, so that an issued invoice keeps the one that it had.
create table invoice_logos (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    -- A JPEG that the server made, never the upload itself.
    bytes bytea not null,
    primary key (org_id, id),
    foreign key (org_id) references organizations(id),
    check (length(bytes) >= 1 and length(bytes) <= 500000)
);

-- An organization has a row from the first time that it saves any of these.
create table invoice_settings (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    address text,
    country country,
    tax_number text,
    bank_account text,
    email text,
    logo_id uuid,
    -- Null for the usual pattern.
    invoice_pattern text,
    credit_pattern text,
    -- The number at which each series starts, by the name of its counter. Any other starts at 1.
    first_numbers jsonb,
    -- Days after the due date. Null sends no reminders.
    reminder_days integer[],
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 0,
    primary key (org_id, id),
    unique (org_id),
    foreign key (org_id) references organizations(id),
    foreign key (org_id, logo_id) references invoice_logos(org_id, id),
    foreign key (updated_by) references users(id),
    check (length(address) >= 1 and length(address) <= 500),
    check (length(bank_account) >= 1 and length(bank_account) <= 200),
    check (length(credit_pattern) <= 40),
    check (length(email) <= 254),
    check (length(invoice_pattern) <= 40),
    check (cardinality(reminder_days) >= 1 and cardinality(reminder_days) <= 6),
    check (length(tax_number) >= 1 and length(tax_number) <= 60)
);

create table invoices (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    job_id uuid,
    -- Its job's.
    job_number integer,
    customer_id uuid not null,
    currency text not null,
    decimals smallint not null,
    status invoice_status not null default 'draft',
    tax_rate numeric not null default 0,
    -- Null in a draft that goes by the customer's payment terms.
    due_on date,
    note text,
    -- Set on issue, from the organization and the customer as they were then.
    number text,
    issued_on date,
    issued_by uuid,
    seller_name text,
    seller_details text,
    buyer_name text,
    buyer_address text,
    buyer_tax_number text,
    void_reason text,
    created_by uuid default current_user_id(),
    created_at timestamptz not null default now(),
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 1,
    -- Set for a credit note. Its lines are positive, and its status is `paid` or `void`.
    credited_id uuid,
    -- Drafted before its job was completed.
    is_deposit boolean,
    subject text,
    work_from date,
    work_to date,
    order_number text,
    -- Set on issue, like the names.
    seller_address text,
    seller_country country,
    seller_tax_number text,
    seller_bank_account text,
    seller_email text,
    logo_id uuid,
    buyer_country country,
    -- Credited in full.
    is_credited boolean,
    -- More has been paid than is left of it after its credit notes.
    is_overpaid boolean,
    -- The value of its hours by project's id, which its revenue is shared out by.
    hour_values jsonb,
    has_timesheet boolean,
    primary key (org_id, id),
    unique (org_id, number),
    foreign key (created_by) references users(id),
    foreign key (issued_by) references users(id),
    foreign key (org_id, credited_id) references invoices(org_id, id),
    foreign key (org_id, customer_id) references customers(org_id, id),
    foreign key (org_id, job_id) references job_orders(org_id, id),
    foreign key (org_id, logo_id) references invoice_logos(org_id, id),
    foreign key (updated_by) references users(id),
    check (due_on >= issued_on),
    check ( case status when 'draft' then number is null else num_nulls(number, issued_on, due_on, seller_name, buyer_name) = 0 end),
    check ((status = 'void') = (void_reason is not null)),
    check (work_to >= work_from),
    check (length(note) >= 1 and length(note) <= 2000),
    check (length(order_number) >= 1 and length(order_number) <= 100),
    check (length(subject) >= 1 and length(subject) <= 2000),
    check (tax_rate >= 0::numeric and tax_rate <= 100::numeric and scale(tax_rate) <= 4),
    check (length(void_reason) >= 1 and length(void_reason) <= 500)
);
create index invoices_credit_notes on invoices (org_id, credited_id) where credited_id is not null;
create index invoices_org_id_coalesce_id_idx on invoices (org_id, coalesce(due_on, 'infinity'), id);
create index invoices_org_id_customer_id_id_idx on invoices (org_id, customer_id, id);
create index invoices_org_id_issued_on_idx on invoices (org_id, issued_on);
create index invoices_org_id_job_id_idx on invoices (org_id, job_id);
create index invoices_org_id_status_id_idx on invoices (org_id, status, id);
create index invoices_overpaid on invoices (org_id) where is_overpaid;
create index invoices_search on invoices using gin (unaccented((((coalesce(number, '') || ' ') || coalesce(buyer_name, '')) || ' ') || coalesce(order_number, '')) gin_trgm_ops) with (fastupdate=off);
create index invoices_without_job on invoices (org_id, issued_on) where job_id is null;

create table job_cost_lines (
    org_id uuid not null default current_org_id(),
    job_id uuid not null,
    position integer not null,
    description text not null,
    -- Null for an unplanned line.
    estimate amount,
    actual amount,
    justification text,
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, job_id, "position"),
    foreign key (org_id, job_id) references job_orders(org_id, id),
    foreign key (updated_by) references users(id),
    check (length(description) >= 1 and length(description) <= 200),
    check (length(justification) >= 1 and length(justification) <= 1000),
    check ("position" >= 1 and "position" <= 200),
    check (actual::numeric <= coalesce(estimate::numeric, 0::numeric) or justification is not null)
);

create table job_orders (
    org_id uuid not null,
    id uuid not null default new_id(),
    proforma_id uuid not null,
    -- Its proforma's.
    number integer not null,
    customer_id uuid not null,
    project_id uuid,
    description text not null,
    start_date date,
    end_date date,
    currency text not null,
    decimals smallint not null,
    status job_status not null default 'active',
    -- In the organization's time zone. The job's revenue and cost count on this day.
    completed_on date,
    cancellation_reason text,
    created_by uuid default current_user_id(),
    created_at timestamptz not null default now(),
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 1,
    -- A cancelled job's costs count on this day.
    cancelled_on date,
    -- While it is reopened: the day on which it had been completed.
    was_completed_on date,
    primary key (org_id, id),
    unique (org_id, proforma_id),
    foreign key (created_by) references users(id),
    foreign key (org_id, customer_id) references customers(org_id, id),
    foreign key (org_id, proforma_id) references proformas(org_id, id),
    foreign key (org_id, project_id) references project_names(org_id, id),
    foreign key (updated_by) references users(id),
    check (length(cancellation_reason) >= 1 and length(cancellation_reason) <= 2000),
    check ((completed_on is null) = (status = any (array['active', 'cancelled')))
);
create index job_orders_open on job_orders (org_id, id) where status = any (array['active', 'completed');
create index job_orders_org_id_cancelled_on_idx on job_orders (org_id, cancelled_on) where cancelled_on is not null;
create index job_orders_org_id_completed_on_idx on job_orders (org_id, completed_on);
create index job_orders_org_id_customer_id_id_idx on job_orders (org_id, customer_id, id);
create index job_orders_search on job_orders using gin (unaccented((('JO-' || number::text) || ' ') || description) gin_trgm_ops) with (fastupdate=off);

-- By how much a job earns less than its revenue lines say. Most jobs have no row.
create table job_reductions (
    org_id uuid not null,
    job_id uuid not null,
    kind text not null,
    amount numeric not null,
    primary key (org_id, job_id, kind),
    foreign key (org_id, job_id) references job_orders(org_id, id),
    check (kind = any (array['discounts', 'credits', 'write_offs', 'not_invoiced'))
);

create table job_revenue_lines (
    org_id uuid not null,
    job_id uuid not null,
    position integer not null,
    description text not null,
    quantity quantity not null,
    unit_price amount not null,
    amount amount not null,
    primary key (org_id, job_id, "position"),
    foreign key (org_id, job_id) references job_orders(org_id, id)
);

-- Browsers that have signed in before. Their guesses are counted apart from strangers'.
create table known_devices (
    token_hash bytea not null,
    user_id uuid not null,
    created_at timestamptz not null default now(),
    primary key (token_hash),
    foreign key (user_id) references users(id)
);

-- One person's days in one year, in the place of the kind's own.
create table leave_allowances (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null,
    kind_id uuid not null,
    year integer not null,
    days numeric(4,1) not null,
    primary key (org_id, id),
    unique (org_id, user_id, kind_id, year),
    foreign key (org_id, kind_id) references leave_kinds(org_id, id),
    foreign key (org_id, user_id) references memberships(org_id, user_id),
    check (days >= 0::numeric and days <= 366::numeric),
    check (year >= 1970 and year <= 2100)
);

create table leave_kinds (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    name text not null,
    -- Null for no limit.
    yearly_days numeric(4,1),
    carry_over_days numeric(4,1) not null default 0,
    is_archived boolean not null default false,
    created_at timestamptz not null default clock_timestamp(),
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id),
    foreign key (org_id) references organizations(id),
    foreign key (updated_by) references users(id),
    check (carry_over_days >= 0::numeric and carry_over_days <= 366::numeric),
    check (length(name) >= 1 and length(name) <= 100),
    check (yearly_days >= 0::numeric and yearly_days <= 366::numeric)
);
create unique index leave_kinds_name on leave_kinds (org_id, lower(name));

-- What it costs is never stored, so a holiday that is added later gives its day back.
create table leave_requests (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null default current_user_id(),
    kind_id uuid not null,
    first_day date not null,
    last_day date not null,
    starts_at_noon boolean not null default false,
    ends_at_noon boolean not null default false,
    note text,
    status request_status not null default 'pending',
    is_unreviewed boolean not null default false,
    created_at timestamptz not null default now(),
    decided_by uuid,
    decided_at timestamptz,
    decision_note text,
    primary key (org_id, id),
    foreign key (decided_by) references users(id),
    foreign key (org_id, kind_id) references leave_kinds(org_id, id),
    foreign key (org_id, user_id) references memberships(org_id, user_id),
    check ((last_day - first_day) >= 0 and (last_day - first_day) <= 365),
    check (first_day < last_day or not (starts_at_noon and ends_at_noon)),
    check (decided_by <> user_id),
    check (length(decision_note) <= 500),
    check (length(note) <= 500)
);
create index leave_requests_by_end on leave_requests (org_id, last_day);
create index leave_requests_by_person on leave_requests (org_id, user_id, last_day);
create index leave_requests_waiting on leave_requests (org_id, first_day) where status = 'pending';

-- Apart from `invitations`, so that no hash reaches the audit log. A link is for an invitation or a password.
create table links (
    token_hash bytea not null,
    was_shown boolean not null,
    invitation_id uuid,
    user_id uuid,
    expires_at timestamptz,
    -- Who made it, where and in which view. Null for someone who forgot their password.
    org_id uuid default current_org_id(),
    sent_by uuid default current_user_id(),
    view_id uuid default current_view_id(),
    primary key (token_hash),
    unique (invitation_id),
    foreign key (org_id, invitation_id) references invitations(org_id, id) on delete cascade,
    foreign key (user_id) references users(id),
    check ((invitation_id is null) = (user_id is not null and expires_at is not null))
);
create index links_user_id_idx on links (user_id);

create table membership_roles (
    org_id uuid not null,
    user_id uuid not null,
    role_id uuid not null,
    primary key (org_id, user_id, role_id),
    foreign key (org_id, role_id) references roles(org_id, id),
    foreign key (org_id, user_id) references memberships(org_id, user_id)
);
create index membership_roles_org_id_role_id_idx on membership_roles (org_id, role_id);

create table memberships (
    org_id uuid not null,
    user_id uuid not null,
    reports_to uuid,
    is_active boolean not null default true,
    created_at timestamptz not null default now(),
    -- Rises with each change to the person, their roles or their overrides.
    version integer not null default 1,
    custom_dashboard dashboard not null default 'default',
    wants_mail boolean not null default false,
    -- The end of their last day, while it lies ahead.
    leaves_at timestamptz,
    leaving_set_by uuid,
    -- The kinds of notice that are not sent by mail, as `notice_kind` names them.
    unmailed_kinds text[] not null default '{}',
    primary key (org_id, user_id),
    foreign key (leaving_set_by) references users(id),
    foreign key (org_id) references organizations(id),
    foreign key (org_id, reports_to) references memberships(org_id, user_id),
    foreign key (user_id) references users(id),
    check (reports_to <> user_id),
    check ((leaves_at is null) = (leaving_set_by is null))
);
create index memberships_leaving on memberships (leaves_at) where leaves_at is not null;
create index memberships_org_id_reports_to_idx on memberships (org_id, reports_to);
create index memberships_user_id_idx on memberships (user_id);

-- A month has one row for each time that it was locked.
create table month_locks (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    month date not null,
    locked_by uuid not null default current_user_id(),
    locked_at timestamptz not null default now(),
    reopened_by uuid,
    reopened_at timestamptz,
    reason text,
    primary key (org_id, id),
    foreign key (locked_by) references users(id),
    foreign key (org_id) references organizations(id),
    foreign key (reopened_by) references users(id),
    check ((reopened_at is null) = (reason is null)),
    check (extract(day from month) = 1::numeric),
    check (length(reason) <= 500)
);
create unique index month_locks_standing on month_locks (org_id, month) where reopened_at is null;

-- Triggers write it, so it is not audited: the change that caused a notice is.
create table notices (
    org_id uuid not null,
    id uuid not null default new_id(),
    user_id uuid not null,
    -- A table, and one of its rows. The notice of a row that is gone shows nowhere, until it is swept.
    subject text not null,
    row_id uuid not null,
    event notice_event not null,
    actor_id uuid,
    at timestamptz not null default clock_timestamp(),
    read_at timestamptz,
    -- What it asked for has been done, or is someone else's to do now.
    is_settled boolean not null default false,
    is_waiting boolean generated always as (read_at is null and not is_settled) stored,
    is_to_mail boolean not null default false,
    primary key (org_id, id),
    unique (org_id, row_id, event, user_id),
    foreign key (actor_id) references users(id),
    foreign key (org_id, user_id) references memberships(org_id, user_id)
);
create index notices_org_id_user_id_at_id_idx on notices (org_id, user_id, at, id);
create index notices_to_mail on notices (at) where is_to_mail;
create index notices_waiting on notices (org_id, user_id, at, id) where is_waiting;

create table organizations (
    id uuid not null default new_id(),
    name text not null,
    time_zone text not null default 'UTC',
    created_at timestamptz not null default now(),
    currency text not null default 'USD',
    -- From 1 for Monday to 7.
    first_weekday smallint not null default 1,
    -- Printed under its name on an invoice.
    invoice_details text,
    version integer not null default 1,
    updated_by uuid,
    updated_at timestamptz,
    hides_first_steps boolean not null default false,
    analyzes_uploads boolean not null default false,
    areas_off text[] not null default '{}',
    approves_weeks boolean not null default true,
    view_policy text not null default 'open',
    -- Nobody who had a hand in a proforma may approve it.
    needs_second_approver boolean not null default false,
    primary key (id),
    foreign key (updated_by) references users(id),
    check (areas_off <@ '{time,projects,calls,attendance,jobs,review}'),
    check (currency ~ '^[A-Z]{3}$'),
    check (first_weekday >= 1 and first_weekday <= 7),
    check (length(invoice_details) >= 1 and length(invoice_details) <= 1000),
    check (length(name) >= 1 and length(name) <= 200),
    check (view_policy = any (array['open', 'reason', 'look_only', 'consent'))
);

create table outbox (
    id uuid not null default new_id(),
    recipient text not null,
    -- What `mail::Letter` reads. It may hold a token, so it is erased once the mail is sent or abandoned.
    body jsonb,
    -- A mail whose link has died is not sent.
    link bytea,
    state text not null default 'waiting',
    attempts integer not null default 0,
    due_at timestamptz not null default now(),
    created_at timestamptz not null default now(),
    -- Why the last attempt failed.
    failure text,
    primary key (id),
    foreign key (link) references links(token_hash) on delete cascade,
    check ((state = 'waiting') = (body is not null)),
    check (state = any (array['waiting', 'sent', 'abandoned'))
);
create index outbox_due_at_idx on outbox (due_at) where state = 'waiting';
create index outbox_link_idx on outbox (link);

create table overrides (
    org_id uuid not null,
    user_id uuid not null,
    permission text not null,
    -- Null takes the permission away.
    scope scope,
    ends_at timestamptz,
    reason text,
    -- The overrides that a dated one lies on, the next to return first. Each has a `scope`, an `ends_at` and a
    -- `reason`.
    beneath jsonb,
    primary key (org_id, user_id, permission),
    foreign key (org_id, user_id) references memberships(org_id, user_id),
    foreign key (permission) references permissions(key),
    check (jsonb_typeof(beneath) = 'array'),
    check (length(reason) <= 500)
);

create table payments (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    invoice_id uuid not null,
    amount amount not null,
    paid_on date not null,
    reference text,
    created_by uuid default current_user_id(),
    created_at timestamptz not null default now(),
    reversed_by uuid,
    reversed_at timestamptz,
    reversal_reason text,
    -- A refund raises the invoice's balance. The other two lower it.
    kind payment_kind not null default 'payment',
    -- The same for the parts of a payment that settled several invoices.
    receipt_id uuid,
    -- Of a write-off: the part that is not tax.
    net amount,
    primary key (org_id, id),
    foreign key (created_by) references users(id),
    foreign key (org_id, invoice_id) references invoices(org_id, id),
    foreign key (reversed_by) references users(id),
    check (amount::numeric > 0::numeric),
    check ((reversed_at is null) = (reversal_reason is null)),
    check ((kind = 'write_off') = (net is not null)),
    check (length(reference) >= 1 and length(reference) <= 200),
    check (length(reversal_reason) >= 1 and length(reversal_reason) <= 500)
);
create index payments_org_id_invoice_id_idx on payments (org_id, invoice_id);
create index payments_org_id_lower_idx on payments (org_id, lower(reference)) where reference is not null;
create index payments_org_id_paid_on_id_idx on payments (org_id, paid_on, id);
create index payments_org_id_receipt_id_idx on payments (org_id, receipt_id) where receipt_id is not null;
create index payments_search on payments using gin (unaccented(reference) gin_trgm_ops) with (fastupdate=off) where kind = 'payment';
create index payments_write_offs on payments (org_id, paid_on) where kind = 'write_off';

create table permissions (
    key text not null,
    position integer not null,
    scopes scope[] not null,
    needs text,
    -- The permission itself and everything it needs, however indirectly.
    chain text[] not null,
    picks text not null default 'nobody',
    follows_reporting_lines boolean not null default true,
    primary key (key),
    unique ("position") deferrable,
    foreign key (needs) references permissions(key),
    check (picks = any (array['nobody', 'members', 'members_and_leavers'))
);

-- The roster line that someone chose for a person in a file.
create table person_matches (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    team_id uuid not null,
    -- The person's address in the file, or else their name in lower case.
    person_key text not null,
    member_id uuid not null,
    -- A match that was changed is kept, because the hours that it placed are still on its line.
    ended_at timestamptz,
    primary key (org_id, id),
    unique (org_id, team_id, person_key, member_id),
    foreign key (org_id, member_id) references team_members(org_id, id),
    foreign key (org_id, team_id) references teams(org_id, id),
    check (length(person_key) <= 1000)
);
create unique index person_matches_current on person_matches (org_id, team_id, person_key) where ended_at is null;

create table pictures (
    user_id uuid not null,
    -- A small JPEG that the server made, never the upload itself.
    bytes bytea not null,
    primary key (user_id),
    foreign key (user_id) references users(id),
    check (length(bytes) >= 1 and length(bytes) <= 200000)
);

create table proforma_cost_lines (
    org_id uuid not null default current_org_id(),
    proforma_id uuid not null,
    position integer not null,
    description text not null,
    quantity quantity not null,
    unit_price amount not null,
    amount amount not null,
    primary key (org_id, proforma_id, "position"),
    foreign key (org_id, proforma_id) references proformas(org_id, id) on delete cascade,
    check (length(description) >= 1 and length(description) <= 200),
    check ("position" >= 1 and "position" <= 100)
);

-- A reason often names a price, so it has a table and a policy of its own.
create table proforma_rejections (
    org_id uuid not null default current_org_id(),
    proforma_id uuid not null,
    reason text not null,
    -- Who had submitted it. They may read the reason, and so may whoever drafted it.
    submitted_by uuid,
    primary key (org_id, proforma_id),
    foreign key (org_id, proforma_id) references proformas(org_id, id) on delete cascade,
    foreign key (submitted_by) references users(id),
    check (length(reason) >= 1 and length(reason) <= 2000)
);

create table proforma_revenue_lines (
    org_id uuid not null default current_org_id(),
    proforma_id uuid not null,
    position integer not null,
    description text not null,
    quantity quantity not null,
    unit_price amount not null,
    amount amount not null,
    primary key (org_id, proforma_id, "position"),
    foreign key (org_id, proforma_id) references proformas(org_id, id) on delete cascade,
    check (length(description) >= 1 and length(description) <= 200),
    check ("position" >= 1 and "position" <= 100)
);

create table proformas (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    number integer not null,
    customer_id uuid not null,
    project_id uuid,
    description text not null,
    start_date date,
    end_date date,
    -- As the organization had it then, with its number of decimal places.
    currency text not null,
    decimals smallint not null,
    status proforma_status not null default 'draft',
    decided_by uuid,
    decided_at timestamptz,
    created_by uuid default current_user_id(),
    created_at timestamptz not null default now(),
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 1,
    -- Set for a change order, whose lines are added to that job when it is approved.
    changed_job_id uuid,
    is_self_approved boolean,
    primary key (org_id, id),
    unique (org_id, number),
    foreign key (created_by) references users(id),
    foreign key (decided_by) references users(id),
    foreign key (org_id, changed_job_id) references job_orders(org_id, id),
    foreign key (org_id, customer_id) references customers(org_id, id),
    foreign key (org_id) references organizations(id),
    foreign key (org_id, project_id) references project_names(org_id, id),
    foreign key (updated_by) references users(id),
    check (end_date >= start_date),
    check (currency ~ '^[A-Z]{3}$'),
    check (decimals >= 0 and decimals <= 4),
    check (length(description) >= 1 and length(description) <= 2000)
);
create index proformas_open on proformas (org_id, id) where status <> 'approved';
create index proformas_org_id_changed_job_id_idx on proformas (org_id, changed_job_id) where changed_job_id is not null;
create index proformas_org_id_customer_id_id_idx on proformas (org_id, customer_id, id);
create index proformas_search on proformas using gin (unaccented((('PJO-' || number::text) || ' ') || description) gin_trgm_ops) with (fastupdate=off);

-- The project that someone chose for a name in a time export.
create table project_links (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null default current_user_id(),
    -- Empty where the file names no client.
    client text not null,
    project text not null,
    -- Null remembers the choice to link nothing.
    project_id uuid,
    primary key (org_id, id),
    unique (org_id, user_id, client, project),
    foreign key (org_id) references organizations(id),
    foreign key (org_id, project_id) references projects(org_id, id) on delete cascade,
    foreign key (user_id) references users(id),
    check (length(client) <= 200),
    check (length(project) <= 200)
);

create table project_members (
    org_id uuid not null default current_org_id(),
    project_id uuid not null,
    -- Not a membership: a super admin can create a project without having one.
    user_id uuid not null,
    role project_role not null,
    created_by uuid default current_user_id(),
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, project_id, user_id),
    foreign key (created_by) references users(id),
    foreign key (org_id, project_id) references projects(org_id, id) on delete cascade,
    foreign key (updated_by) references users(id),
    foreign key (user_id) references users(id)
);
create index project_members_org_id_user_id_idx on project_members (org_id, user_id);

-- Outlives its project, so that a financial record that names one stays as it was.
create table project_names (
    org_id uuid not null,
    id uuid not null,
    name text not null,
    primary key (org_id, id),
    foreign key (org_id) references organizations(id)
);

-- A project with no row here is billed by the hour, and has no budget in money.
create table project_terms (
    org_id uuid not null default current_org_id(),
    project_id uuid not null,
    method billing_method not null default 'hourly',
    budget numeric,
    currency text not null,
    decimals smallint not null,
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, project_id),
    foreign key (org_id, project_id) references projects(org_id, id) on delete cascade,
    foreign key (updated_by) references users(id),
    check (budget > 0::numeric and budget < '1000000000000'),
    check (currency ~ '^[A-Z]{3}$'),
    check (decimals >= 0 and decimals <= 4)
);

create table projects (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    name text not null,
    description text,
    owner_id uuid not null default current_user_id(),
    -- Its key and its rule come with the customers.
    customer_id uuid,
    status project_status not null default 'active',
    start_date date,
    end_date date,
    is_archived boolean not null default false,
    created_by uuid not null default current_user_id(),
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 1,
    budget_seconds integer,
    -- Everyone may log time to it, and so learn its name and its customer's.
    is_open_to_all boolean not null default false,
    primary key (org_id, id),
    foreign key (created_by) references users(id),
    foreign key (org_id, customer_id) references customers(org_id, id),
    foreign key (org_id) references organizations(id),
    foreign key (owner_id) references users(id),
    foreign key (updated_by) references users(id),
    check (budget_seconds > 0),
    check (end_date >= start_date),
    check (length(description) <= 5000),
    check (length(name) >= 1 and length(name) <= 200)
);
create index projects_org_id_customer_id_idx on projects (org_id, customer_id) where customer_id is not null;
create index projects_org_id_lower_id_idx on projects (org_id, lower(name), id) where not is_archived;
create index projects_org_id_owner_id_idx on projects (org_id, owner_id);

-- What an identity provider has said of a member or a role, beyond what Vantage itself keeps.
create table provisioned (
    org_id uuid not null,
    id uuid not null,
    profile jsonb not null,
    -- The provider has deleted them. Here they are only deactivated.
    is_deleted boolean not null default false,
    primary key (org_id, id),
    foreign key (org_id) references organizations(id)
);
create unique index provisioned_user_name on provisioned (org_id, lower(profile ->> 'userName')) where not is_deleted;

create table recovery_codes (
    user_id uuid not null,
    code_hash bytea not null,
    primary key (user_id, code_hash),
    foreign key (user_id) references users(id)
);

-- Each drafts copies of one invoice.
create table recurring_invoices (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    invoice_id uuid not null,
    period text not null,
    starts_on date not null,
    ends_on date,
    -- How many of its days have come.
    turns integer not null default 0,
    -- Null once it has ended.
    next_on date,
    created_by uuid default current_user_id(),
    primary key (org_id, id),
    unique (org_id, invoice_id),
    foreign key (created_by) references users(id),
    foreign key (org_id, invoice_id) references invoices(org_id, id) on delete cascade,
    check (ends_on >= starts_on),
    check (period = any (array['week', 'month', 'quarter', 'year'))
);
create index recurring_invoices_next_on_idx on recurring_invoices (next_on);

-- The answers to requests that came with an `Idempotency-Key`.
create table remembered_answers (
    -- Of the key, and of who sent it.
    key_hash bytea not null,
    request_hash bytea not null,
    -- Null until the request has ended.
    status integer,
    body jsonb,
    created_at timestamptz not null default now(),
    primary key (key_hash)
);

-- One role or override of one person, as it was when the review began.
create table review_items (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    review_id uuid not null,
    user_id uuid not null,
    person text not null,
    role_id uuid,
    permission text,
    -- The override's layers, to tell at the end whether it is still the one that was reviewed.
    layers jsonb,
    description text not null,
    -- An override that takes something away is only shown.
    takes_away boolean not null default false,
    last_sign_in timestamptz,
    last_change timestamptz,
    is_kept boolean,
    reason text,
    decider text,
    decided_at timestamptz,
    -- What came of it when the review was closed.
    outcome text,
    primary key (org_id, id),
    foreign key (org_id, review_id) references access_reviews(org_id, id),
    foreign key (org_id, user_id) references memberships(org_id, user_id),
    check ((role_id is null) <> (permission is null)),
    check (length(reason) <= 500)
);
create index review_items_open on review_items (org_id, user_id) where outcome is null;
create index review_items_org_id_review_id_user_id_idx on review_items (org_id, review_id, user_id);

-- Not audited: its report is.
create table review_report_findings (
    org_id uuid not null,
    report_id uuid not null,
    position integer not null,
    line integer not null,
    excerpt text not null,
    term text,
    category text not null,
    severity severity not null,
    -- Dismissed, or no longer found by the glossary.
    counts boolean not null,
    -- Each with `kind`, `severity`, `reason`, `author` and `created_at`, oldest first.
    overrides jsonb not null,
    primary key (org_id, report_id, "position"),
    foreign key (org_id, report_id) references review_reports(org_id, id)
);

create table review_reports (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    script_id uuid not null,
    number integer not null,
    title text not null,
    customer text,
    file_name text not null,
    warnings text[] not null,
    -- Null if the version had not been analyzed.
    analyzed_at timestamptz,
    terms integer,
    -- Null if it had not been decided.
    decision script_status,
    decision_reason text,
    decider text,
    decided_at timestamptz,
    generated_by uuid not null default current_user_id(),
    generated_at timestamptz not null default now(),
    primary key (org_id, id),
    foreign key (generated_by) references users(id),
    foreign key (org_id, script_id, number) references script_versions(org_id, script_id, number)
);
create index review_reports_org_id_script_id_id_idx on review_reports (org_id, script_id, id);

create table role_grants (
    org_id uuid not null,
    role_id uuid not null,
    permission text not null,
    scope scope not null,
    primary key (org_id, role_id, permission),
    foreign key (org_id, role_id) references roles(org_id, id) on delete cascade,
    foreign key (permission) references permissions(key)
);

create table roles (
    org_id uuid not null,
    id uuid not null default new_id(),
    name text not null,
    built_in text,
    position integer not null,
    version integer not null default 1,
    primary key (org_id, id),
    unique (org_id, built_in),
    foreign key (built_in) references built_in_roles(key),
    foreign key (org_id) references organizations(id),
    check (length(name) >= 1 and length(name) <= 60)
);
create unique index roles_name on roles (org_id, lower(name));

-- Each change or deletion of a row that the API can keep a copy of. A new row needs none: its id has its time.
create table row_changes (
    org_id uuid not null,
    subject text not null,
    id uuid not null default new_id(),
    row_id uuid not null,
    -- Whose row it was, and whose `team` scope reached it. They may learn that it is gone.
    owner_id uuid,
    overseer_ids uuid[],
    primary key (org_id, subject, id)
);

create table saved_views (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    name text not null,
    -- The list's address, in two parts.
    path text not null,
    query text not null,
    -- The permission that opens the list. Only its holders see a shared view.
    needs text,
    is_shared boolean not null default false,
    created_by uuid not null default current_user_id(),
    primary key (org_id, id),
    foreign key (created_by) references users(id),
    foreign key (org_id) references organizations(id),
    check (length(name) >= 1 and length(name) <= 60),
    check (length(needs) <= 100),
    check (path ~ '^/[a-z0-9][a-z0-9/-]*$' and length(path) <= 200),
    check (length(query) <= 6000)
);
create unique index saved_views_name on saved_views (org_id, path, created_by, lower(name));

create table script_decisions (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    script_id uuid not null,
    number integer not null,
    status script_status not null,
    reason text,
    decided_by uuid not null default current_user_id(),
    decided_at timestamptz not null default now(),
    -- When its version's findings were last changed, if that was while it stood.
    outdated_at timestamptz,
    primary key (org_id, id),
    foreign key (decided_by) references users(id),
    foreign key (org_id, script_id, number) references script_versions(org_id, script_id, number),
    check (length(reason) >= 1 and length(reason) <= 2000)
);
create index script_decisions_org_id_script_id_id_idx on script_decisions (org_id, script_id, id);

-- The original file, and its text in sections of a page's worth. Neither is audited: their version is.
create table script_parts (
    org_id uuid not null default current_org_id(),
    version_id uuid not null,
    number integer not null,
    bytes bytea not null,
    primary key (org_id, version_id, number),
    foreign key (org_id, version_id) references script_versions(org_id, id),
    check (length(bytes) <= (1 << 20)),
    check (number >= 0)
);

create table script_sections (
    org_id uuid not null default current_org_id(),
    version_id uuid not null,
    number integer not null,
    -- How many characters come before it, and the line that it starts on.
    start integer not null,
    first_line integer not null,
    body text not null,
    primary key (org_id, version_id, number),
    foreign key (org_id, version_id) references script_versions(org_id, id),
    check (number >= 1)
);

create table script_versions (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    script_id uuid not null,
    number integer not null,
    file_name text not null,
    size bigint not null,
    format text not null,
    -- What had to be guessed, or could not be read.
    warnings text[] not null default '{}',
    uploaded_by uuid not null default current_user_id(),
    uploaded_at timestamptz not null default now(),
    primary key (org_id, id),
    unique (org_id, script_id, number),
    foreign key (org_id, script_id) references scripts(org_id, id),
    foreign key (uploaded_by) references users(id),
    check (length(file_name) >= 1 and length(file_name) <= 255),
    check (length(format) <= 60),
    check (size >= 1 and size <= (50 << 20))
);

create table scripts (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    title text not null,
    customer_id uuid,
    assignee_id uuid,
    status script_status not null default 'draft',
    -- The number of its latest version. `version` counts the changes of this row.
    latest integer not null default 0,
    created_by uuid not null default current_user_id(),
    created_at timestamptz not null default now(),
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 1,
    is_archived boolean not null default false,
    primary key (org_id, id),
    foreign key (created_by) references users(id),
    foreign key (org_id, assignee_id) references memberships(org_id, user_id),
    foreign key (org_id, customer_id) references customers(org_id, id),
    foreign key (org_id) references organizations(id),
    foreign key (updated_by) references users(id),
    check (length(title) >= 1 and length(title) <= 200)
);
create index scripts_org_id_assignee_id_id_idx on scripts (org_id, assignee_id, id);
create index scripts_org_id_created_by_id_idx on scripts (org_id, created_by, id);
create index scripts_org_id_status_id_idx on scripts (org_id, status, id);
create index scripts_to_review on scripts (org_id, assignee_id) where status = 'in_review';

-- The owners who get the latest seal by mail each day.
create table seal_readers (
    org_id uuid not null,
    user_id uuid not null,
    mailed_on date,
    primary key (org_id, user_id),
    foreign key (org_id, user_id) references memberships(org_id, user_id)
);

create table sessions (
    id uuid not null default new_id(),
    token_hash bytea not null,
    user_id uuid not null,
    -- Where the person is working. Null means their first organization.
    org_id uuid,
    -- Such as "Firefox on Linux".
    browser text,
    created_at timestamptz not null default now(),
    expires_at timestamptz not null,
    by_sign_on boolean not null default false,
    -- When its person last proved who they are: with a second factor, if the account has one.
    proved_at timestamptz,
    -- Kept to the minute, and only while an idle limit applies.
    last_seen_at timestamptz not null default now(),
    primary key (id),
    unique (token_hash),
    foreign key (org_id) references organizations(id),
    foreign key (user_id) references users(id),
    check (length(browser) <= 60)
);
create index sessions_user_id_idx on sessions (user_id);

-- An organization with no row here demands nothing.
create table sign_in_policies (
    org_id uuid not null,
    requirement text,
    -- Null for everyone.
    role_ids uuid[],
    grace_days integer not null default 7,
    required_since timestamptz not null default now(),
    idle_minutes integer,
    idle_since timestamptz not null default now(),
    asks_again boolean not null default false,
    version integer not null default 1,
    primary key (org_id),
    foreign key (org_id) references organizations(id),
    check (grace_days >= 0 and grace_days <= 90),
    check (idle_minutes >= 5 and idle_minutes <= 20160),
    check (requirement = any (array['factor', 'sign_on'))
);

-- Sign-ons that have left for the provider and are not back yet.
create table sign_on_flows (
    state_hash bytea not null,
    browser_hash bytea not null,
    nonce text not null,
    verifier text not null,
    next text not null,
    expires_at timestamptz not null default now() + '00:10:00',
    primary key (state_hash)
);

create table sign_on_identities (
    issuer text not null,
    subject text not null,
    user_id uuid not null,
    -- The address that the provider vouched for last.
    email text not null,
    primary key (issuer, subject),
    unique (user_id, issuer),
    foreign key (user_id) references users(id)
);

create table sign_on_rules (
    org_id uuid not null,
    id uuid not null default new_id(),
    position integer not null,
    -- `mei@example.com`, `@example.com`, or `*` for anyone.
    pattern text not null,
    -- Null refuses.
    role_id uuid,
    author_id uuid not null default current_user_id(),
    by_super_admin boolean not null default false,
    primary key (org_id, id),
    unique (pattern, org_id),
    foreign key (author_id) references users(id),
    foreign key (org_id) references organizations(id),
    foreign key (org_id, role_id) references roles(org_id, id),
    check (pattern ~ '^(\*|[^@\s]*@[^@\s]+)$' and pattern = lower(pattern) and length(pattern) <= 254)
);

create table task_comments (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    task_id uuid not null,
    body text not null,
    author_id uuid not null default current_user_id(),
    created_at timestamptz not null default now(),
    primary key (org_id, id),
    foreign key (author_id) references users(id),
    foreign key (org_id, task_id) references tasks(org_id, id),
    check (length(body) >= 1 and length(body) <= 5000)
);
create index task_comments_org_id_task_id_idx on task_comments (org_id, task_id);

create table tasks (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    title text not null,
    description text,
    project_id uuid,
    -- The script that it is the review of. It then goes to whoever the script is assigned to.
    script_id uuid,
    assignee_id uuid not null default current_user_id(),
    priority task_priority not null default 'normal',
    status task_status not null default 'todo',
    due_date date,
    done_at timestamptz,
    created_by uuid default current_user_id(),
    created_at timestamptz not null default now(),
    updated_by uuid,
    updated_at timestamptz,
    deleted_by uuid,
    deleted_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id),
    foreign key (created_by) references users(id),
    foreign key (deleted_by) references users(id),
    foreign key (org_id, assignee_id) references memberships(org_id, user_id),
    foreign key (org_id) references organizations(id),
    foreign key (org_id, project_id) references projects(org_id, id) on delete set null (project_id),
    foreign key (org_id, script_id) references scripts(org_id, id),
    foreign key (updated_by) references users(id),
    check (length(description) <= 5000),
    check (length(title) >= 1 and length(title) <= 200)
);
create index tasks_by_completion on tasks (org_id, done_at) where done_at is not null;
create index tasks_deleted on tasks (org_id, id) where deleted_at is not null;
create index tasks_open_by_assignee on tasks (org_id, assignee_id) where status <> 'done' and deleted_at is null;
create index tasks_open_by_date on tasks (org_id, coalesce(due_date, 'infinity'), id) where status <> 'done' and deleted_at is null;
create index tasks_open_by_project on tasks (org_id, project_id) where status <> 'done' and deleted_at is null;
create index tasks_org_id_assignee_id_idx on tasks (org_id, assignee_id);
create index tasks_org_id_project_id_idx on tasks (org_id, project_id);
create unique index tasks_org_id_script_id_idx on tasks (org_id, script_id) where script_id is not null;

create table tax_rates (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    name text not null,
    kind tax_kind not null default 'rate',
    rate percentage not null,
    -- Printed on each invoice that uses it.
    wording text,
    is_default boolean not null default false,
    created_by uuid default current_user_id(),
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id),
    foreign key (created_by) references users(id),
    foreign key (org_id) references organizations(id),
    foreign key (updated_by) references users(id),
    check (kind = 'rate' or rate::numeric = 0::numeric),
    check (kind = 'rate' or wording is not null),
    check (length(name) >= 1 and length(name) <= 40),
    check (length(wording) >= 1 and length(wording) <= 300)
);
create unique index tax_rates_name on tax_rates (org_id, lower(name));
create unique index tax_rates_org_id_idx on tax_rates (org_id) where is_default;

create table team_members (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    team_id uuid not null,
    name text not null,
    email text,
    user_id uuid,
    is_archived boolean not null default false,
    created_by uuid default current_user_id(),
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id),
    unique (org_id, team_id, email),
    foreign key (created_by) references users(id),
    foreign key (org_id, team_id) references teams(org_id, id),
    foreign key (org_id, user_id) references memberships(org_id, user_id),
    foreign key (updated_by) references users(id),
    check (email = lower(btrim(email)) and length(email) >= 3 and length(email) <= 254),
    check (length(name) >= 1 and length(name) <= 254)
);
create index team_members_org_id_email_idx on team_members (org_id, email);
create index team_members_org_id_user_id_idx on team_members (org_id, user_id);

create table teams (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    name text not null,
    owner_id uuid not null,
    is_archived boolean not null default false,
    created_by uuid default current_user_id(),
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id),
    foreign key (created_by) references users(id),
    foreign key (org_id) references organizations(id),
    foreign key (owner_id) references users(id),
    foreign key (updated_by) references users(id),
    check (length(name) >= 1 and length(name) <= 200)
);
create unique index teams_name on teams (org_id, owner_id, lower(name));

create table time_logs (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null default current_user_id(),
    -- A date and not a moment, so a change of time zone moves nothing.
    date date not null,
    -- Only from a timer.
    start_time time,
    -- A day on which the clocks go back is longer than 24 hours.
    seconds integer not null,
    project_id uuid,
    task_id uuid,
    -- For an approver who may not see the task.
    task_title text,
    description text,
    billable boolean not null default false,
    -- Set while its week waits or is approved.
    timesheet_id uuid,
    updated_by uuid,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id),
    foreign key (org_id, project_id) references projects(org_id, id) on delete set null (project_id),
    foreign key (org_id, task_id) references tasks(org_id, id),
    foreign key (org_id, timesheet_id) references timesheets(org_id, id),
    foreign key (org_id, user_id) references memberships(org_id, user_id),
    foreign key (updated_by) references users(id),
    check (date >= '1970-01-01' and date <= '2100-12-31'),
    check (length(description) <= 5000),
    check (seconds >= 1 and seconds <= 93600)
);
create index time_logs_by_person on time_logs (org_id, user_id, date);
create index time_logs_by_project on time_logs (org_id, project_id) where project_id is not null;
create index time_logs_by_task on time_logs (org_id, task_id) where task_id is not null;
create index time_logs_by_timesheet on time_logs (org_id, timesheet_id) where timesheet_id is not null;

create table timers (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null default current_user_id(),
    started_at timestamptz not null default date_trunc('second', clock_timestamp()),
    project_id uuid,
    task_id uuid,
    description text,
    billable boolean not null default false,
    primary key (org_id, id),
    unique (org_id, user_id),
    foreign key (org_id, project_id) references projects(org_id, id) on delete set null (project_id),
    foreign key (org_id, task_id) references tasks(org_id, id),
    foreign key (org_id, user_id) references memberships(org_id, user_id),
    check (length(description) <= 5000)
);

-- One submission of a week. It keeps its own days, so a change of the first weekday moves nothing.
create table timesheets (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null,
    first_day date not null,
    last_day date not null,
    -- As submitted.
    seconds integer not null,
    status request_status not null default 'pending',
    -- It was approved by being submitted, since nobody else could or had to decide it.
    is_unreviewed boolean not null default false,
    created_at timestamptz not null default now(),
    decided_by uuid,
    decided_at timestamptz,
    decision_note text,
    primary key (org_id, id),
    foreign key (decided_by) references users(id),
    foreign key (org_id, user_id) references memberships(org_id, user_id),
    check ((last_day - first_day) >= 0 and (last_day - first_day) <= 6),
    check (decided_by <> user_id),
    check (length(decision_note) <= 500)
);
create index timesheets_by_day on timesheets (org_id, first_day);
create index timesheets_by_person on timesheets (org_id, user_id, first_day);
create index timesheets_waiting on timesheets (org_id, first_day) where status = 'pending';

-- What the audit log must not copy, or would only be crowded by.
create table token_secrets (
    org_id uuid not null,
    id uuid not null,
    token_hash bytea not null,
    -- Its last four characters, to tell it by.
    ending text not null,
    last_used_at timestamptz,
    primary key (org_id, id),
    unique (token_hash),
    foreign key (org_id, id) references tokens(org_id, id)
);

create table tokens (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null default current_user_id(),
    name text not null,
    -- What it is cut down to. Null for whatever its person holds.
    permissions text[],
    is_read_only boolean not null,
    expires_at timestamptz not null,
    created_at timestamptz not null default now(),
    revoked_at timestamptz,
    primary key (org_id, id),
    foreign key (org_id, user_id) references memberships(org_id, user_id),
    check (length(name) >= 1 and length(name) <= 60)
);
create index tokens_org_id_user_id_idx on tokens (org_id, user_id);

create table transfer_entries (
    org_id uuid not null default current_org_id(),
    transfer_id uuid not null,
    -- The entry may be gone. The other columns are what billing got, and never change.
    entry_id uuid not null,
    team_id uuid not null,
    member_id uuid not null,
    import_id uuid,
    created_by uuid not null,
    start_time time,
    end_time time,
    date date not null,
    seconds integer not null,
    billable boolean,
    -- Whether the entry differs from this today, or is gone.
    is_changed boolean not null default false,
    person text not null,
    email text,
    team text not null,
    client text,
    project text,
    task text,
    description text,
    tags text,
    primary key (org_id, transfer_id, entry_id),
    foreign key (org_id, transfer_id) references transfers(org_id, id)
);
create index transfer_entries_changed on transfer_entries (org_id, transfer_id, entry_id) where is_changed;

create table transfers (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    first_date date not null,
    last_date date not null,
    -- What billing was given. The entries may have been changed since.
    entry_count integer not null,
    seconds bigint not null,
    transferred_by uuid not null default current_user_id(),
    transferred_at timestamptz not null default now(),
    undone_by uuid,
    undone_at timestamptz,
    primary key (org_id, id),
    foreign key (org_id) references organizations(id),
    foreign key (transferred_by) references users(id),
    foreign key (undone_by) references users(id)
);

create table upload_parts (
    org_id uuid not null default current_org_id(),
    upload_id uuid not null,
    number integer not null,
    bytes bytea not null,
    primary key (org_id, upload_id, number)
);

create table upload_problems (
    org_id uuid not null default current_org_id(),
    upload_id uuid not null,
    number integer not null,
    line integer not null,
    messages text not null,
    -- The cells of a row that can't be read. Null for a warning.
    cells jsonb,
    primary key (org_id, upload_id, number)
);

create table upload_readings (
    org_id uuid not null default current_org_id(),
    upload_id uuid not null,
    reading jsonb not null,
    version integer not null default 1,
    -- Written outside the import's transaction, so that they can be seen while it runs.
    rows_done integer not null default 0,
    rows_to_do integer not null default 0,
    failure text,
    -- The form of the last import that began, as a query string. It may fail after its request has ended.
    choices text,
    primary key (org_id, upload_id)
);

create table upload_rows (
    org_id uuid not null default current_org_id(),
    upload_id uuid not null,
    number integer not null,
    line integer not null,
    -- A place in the reading's list of people, from 1.
    person integer not null,
    content_key uuid not null,
    source_key uuid not null,
    date date not null,
    start_time time,
    end_time time,
    seconds integer not null,
    billable boolean,
    client text,
    project text,
    task text,
    description text,
    tags text,
    primary key (org_id, upload_id, number)
);

create table uploads (
    org_id uuid not null default current_org_id(),
    -- The batch that it becomes has the same id.
    id uuid not null default new_id(),
    team_id uuid not null,
    file_name text not null,
    uploaded_by uuid not null default current_user_id(),
    uploaded_at timestamptz not null default now(),
    -- What the import did, once it is done.
    outcome jsonb,
    primary key (org_id, id),
    foreign key (org_id, team_id) references teams(org_id, id),
    foreign key (uploaded_by) references users(id),
    check (length(file_name) >= 1 and length(file_name) <= 255)
);
create index uploads_org_id_uploaded_by_idx on uploads (org_id, uploaded_by);

create table users (
    id uuid not null default new_id(),
    email text not null,
    name text not null,
    is_super_admin boolean not null default false,
    is_active boolean not null default true,
    -- Such an account joins a second organization only after proving its mailbox, or through a super admin.
    admin_could_know_password boolean not null default false,
    created_at timestamptz not null default now(),
    date_format text,
    time_format text,
    number_format text,
    duration_format text,
    primary key (id),
    unique (email),
    check (length(date_format) <= 20),
    check (length(duration_format) <= 20),
    check (email = lower(btrim(email)) and length(email) >= 3 and length(email) <= 254),
    check (length(name) >= 1 and length(name) <= 200),
    check (length(number_format) <= 20),
    check (length(time_format) <= 20)
);
create index users_by_name on users (name, id);
create index users_search on users using gin (unaccented((name || ' ') || email) gin_trgm_ops) with (fastupdate=off);

-- A super admin's request to view as someone, or that person's permission.
create table view_consents (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null,
    -- Who asked. Null if the person began it, and then it is for any super admin.
    viewer_id uuid,
    reason text,
    -- Where the view opens.
    page text,
    look_only boolean not null default false,
    -- Null while it is only asked for.
    allowed_at timestamptz,
    ends_at timestamptz not null,
    primary key (org_id, id),
    foreign key (org_id, user_id) references memberships(org_id, user_id),
    foreign key (viewer_id) references users(id),
    check (length(page) <= 2000),
    check (length(reason) <= 500)
);
create index view_consents_org_id_user_id_ends_at_idx on view_consents (org_id, user_id, ends_at);

-- Each address that was opened in a view, once.
create table view_pages (
    org_id uuid not null,
    view_id uuid not null,
    address text not null,
    -- Set for a download.
    file_name text,
    opened_at timestamptz not null default now(),
    primary key (org_id, view_id, address),
    foreign key (org_id, view_id) references views(org_id, id),
    check (length(address) <= 500)
);

create table views (
    org_id uuid not null,
    id uuid not null default new_id(),
    -- No foreign key: the record outlives the sign-in.
    session_id uuid not null,
    viewer_id uuid not null,
    target_id uuid not null,
    reason text,
    look_only boolean not null default false,
    started_at timestamptz not null default now(),
    expires_at timestamptz not null default now() + '08:00:00',
    ended_at timestamptz,
    -- Set for a preview, in which someone looks at the app with this role alone.
    role_id uuid,
    -- When its target allowed it, if they did.
    allowed_at timestamptz,
    -- Where Exit leads.
    return_to text,
    primary key (org_id, id),
    foreign key (org_id) references organizations(id),
    foreign key (target_id) references users(id),
    foreign key (viewer_id) references users(id),
    check (length(reason) <= 500),
    check (length(return_to) <= 2000)
);
create unique index views_do_not_nest on views (session_id) where ended_at is null;
create index views_going_on on views (target_id) where ended_at is null;
create index views_session_id_target_id_id_idx on views (session_id, target_id, id);
create index views_target_id_id_idx on views (target_id, id);

create table week_reminders (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null,
    first_day date not null,
    primary key (org_id, id),
    unique (org_id, user_id, first_day),
    foreign key (org_id, user_id) references memberships(org_id, user_id)
);

create table working_hours (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null,
    start_date date not null,
    -- From Monday to Sunday.
    seconds integer[] not null,
    primary key (org_id, id),
    unique (org_id, user_id, start_date),
    foreign key (org_id, user_id) references memberships(org_id, user_id),
    check (cardinality(seconds) = 7 and (0 <= all (seconds)) and (86400 >= all (seconds)))
);
