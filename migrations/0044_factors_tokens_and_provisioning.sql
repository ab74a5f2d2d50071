-- A way of proving who one is, besides a password.
create table factors (
    id uuid primary key default new_id(),
    user_id uuid not null references users,
    kind text not null check (kind in ('app', 'passkey')),
    name text not null check (length(name) between 1 and 60),
    -- An app's shared secret, or a passkey's credential id.
    secret bytea not null,
    -- A passkey's public key and counter.
    passkey jsonb,
    -- The 30-second step of the last code that was taken, so that each is good once.
    last_step bigint not null default 0,
    created_at timestamptz not null default now(),
    last_used_at timestamptz,
    check ((kind = 'passkey') = (passkey is not null))
);
create index on factors (user_id);
create unique index factors_one_app on factors (user_id) where kind = 'app';
create unique index factors_credential on factors (secret) where kind = 'passkey';

create table recovery_codes (
    user_id uuid not null references users,
    code_hash bytea not null,
    primary key (user_id, code_hash)
);

-- What waits between two steps of a sign-in, or of adding a factor.
create table challenges (
    key_hash bytea primary key,
    user_id uuid references users,
    state jsonb not null,
    expires_at timestamptz not null default now() + interval '15 minutes'
);

alter table sessions
    add by_sign_on boolean not null default false,
    -- When its person last proved who they are: with a second factor, if the account has one.
    add proved_at timestamptz,
    -- Kept to the minute, and only while an idle limit applies.
    add last_seen_at timestamptz not null default now();

alter table installation add setup_expires_at timestamptz;

-- An organization with no row here demands nothing.
create table sign_in_policies (
    org_id uuid primary key references organizations,
    requirement text check (requirement in ('factor', 'sign_on')),
    -- Null for everyone.
    role_ids uuid[],
    grace_days integer not null default 7 check (grace_days between 0 and 90),
    required_since timestamptz not null default now(),
    idle_minutes integer check (idle_minutes between 5 and 20160),
    idle_since timestamptz not null default now(),
    asks_again boolean not null default false,
    version integer not null default 1
);

create table tokens (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null default current_user_id(),
    name text not null check (length(name) between 1 and 60),
    -- What it is cut down to. Null for whatever its person holds.
    permissions text[],
    is_read_only boolean not null,
    expires_at timestamptz not null,
    created_at timestamptz not null default now(),
    revoked_at timestamptz,
    primary key (org_id, id),
    foreign key (org_id, user_id) references memberships
);
create index on tokens (org_id, user_id);

-- What the audit log must not copy, or would only be crowded by.
create table token_secrets (
    org_id uuid not null,
    id uuid not null,
    token_hash bytea not null unique,
    -- Its last four characters, to tell it by.
    ending text not null,
    last_used_at timestamptz,
    primary key (org_id, id),
    foreign key (org_id, id) references tokens
);

-- The token that the request came with.
alter table audit_log add token_id uuid;
alter table audit_log alter token_id set default nullif(current_setting('vantage.token_id', true), '')::uuid;

-- The answers to requests that came with an `Idempotency-Key`.
create table remembered_answers (
    -- Of the key, and of who sent it.
    key_hash bytea primary key,
    request_hash bytea not null,
    -- Null until the request has ended.
    status integer,
    body jsonb,
    created_at timestamptz not null default now()
);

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

-- What an identity provider has said of a member or a role, beyond what Vantage itself keeps.
create table provisioned (
    org_id uuid not null references organizations,
    id uuid not null,
    profile jsonb not null,
    -- The provider has deleted them. Here they are only deactivated.
    is_deleted boolean not null default false,
    primary key (org_id, id)
);
create unique index provisioned_user_name on provisioned (org_id, lower(profile ->> 'userName')) where not is_deleted;
