alter table organizations
    add view_policy text not null default 'open' check (view_policy in ('open', 'reason', 'look_only', 'consent')),
    -- Nobody who had a hand in a proforma may approve it.
    add needs_second_approver boolean not null default false;

alter table views
    -- Set for a preview, in which someone looks at the app with this role alone.
    add role_id uuid,
    -- When its target allowed it, if they did.
    add allowed_at timestamptz,
    -- Where Exit leads.
    add return_to text check (length(return_to) <= 2000);
create index views_going_on on views (target_id) where ended_at is null;

-- Each address that was opened in a view, once.
create table view_pages (
    org_id uuid not null,
    view_id uuid not null,
    address text not null check (length(address) <= 500),
    -- Set for a download.
    file_name text,
    opened_at timestamptz not null default now(),
    primary key (org_id, view_id, address),
    foreign key (org_id, view_id) references views
);

-- A super admin's request to view as someone, or that person's permission.
create table view_consents (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null,
    -- Who asked. Null if the person began it, and then it is for any super admin.
    viewer_id uuid references users,
    reason text check (length(reason) <= 500),
    -- Where the view opens.
    page text check (length(page) <= 2000),
    look_only boolean not null default false,
    -- Null while it is only asked for.
    allowed_at timestamptz,
    ends_at timestamptz not null,
    primary key (org_id, id),
    foreign key (org_id, user_id) references memberships
);
create index on view_consents (org_id, user_id, ends_at);

create table access_requests (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null default current_user_id(),
    permission text not null references permissions,
    scope scope not null,
    -- The permissions that it needs and that are asked for with it, each to its scope.
    needs jsonb not null default '{}',
    hours integer not null check (hours between 1 and 2160),
    reason text not null check (length(reason) between 1 and 500),
    created_at timestamptz not null default now(),
    status request_status not null default 'pending',
    decided_by uuid references users,
    decided_at timestamptz,
    decision_note text check (length(decision_note) <= 500),
    ends_at timestamptz,
    -- When its person is to be told of the end. Null once they have been.
    warn_at timestamptz,
    primary key (org_id, id),
    foreign key (org_id, user_id) references memberships
);
create unique index access_requests_one_waiting on access_requests (org_id, user_id, permission) where status = 'pending';
create index on access_requests (org_id, user_id, id);
create index on access_requests (warn_at) where warn_at is not null;

create table access_reviews (
    org_id uuid not null default current_org_id() references organizations,
    id uuid not null default new_id(),
    -- Null for everyone.
    role_ids uuid[],
    -- In words, as the roles were called then.
    covers text not null,
    due_on date not null,
    -- The next one starts by itself in the next quarter.
    repeats boolean not null,
    started_by uuid references users,
    started_at timestamptz not null default now(),
    reminded_on date not null,
    -- A name, so that the report never changes.
    closed_by text,
    closed_at timestamptz,
    primary key (org_id, id)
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
    reason text check (length(reason) <= 500),
    decider text,
    decided_at timestamptz,
    -- What came of it when the review was closed.
    outcome text,
    primary key (org_id, id),
    foreign key (org_id, review_id) references access_reviews,
    foreign key (org_id, user_id) references memberships,
    check ((role_id is null) <> (permission is null))
);
create index on review_items (org_id, review_id, user_id);
create index review_items_open on review_items (org_id, user_id) where outcome is null;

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
create index on access_facts (org_id, subject_id, kind);
create unique index access_facts_current on access_facts (org_id, subject_id, kind, detail) where until is null;
create index on access_facts (org_id, since);
create index on access_facts (org_id, until) where until is not null;

-- The audit log's hash chain: one link for each record, in the order of sealing.
create table audit_seals (
    position bigint primary key,
    record_id bigint not null unique,
    -- No record with an id up to this one may be sealed later.
    settled_id bigint not null,
    -- When every committed record had last been sealed.
    caught_up_at timestamptz,
    hash bytea not null
);

alter table installation
    -- The audit log's ids up to this one are settled once these transactions have ended.
    add sealing_up_to bigint,
    add sealing_waits_for text[];

-- The owners who get the latest seal by mail each day.
create table seal_readers (
    org_id uuid not null,
    user_id uuid not null,
    mailed_on date,
    primary key (org_id, user_id),
    foreign key (org_id, user_id) references memberships
);
