create type request_status as enum ('pending', 'approved', 'rejected', 'withdrawn', 'cancelled', 'reopened');

alter table organizations add approves_weeks boolean not null default true;

alter table projects
    add budget_seconds integer check (budget_seconds > 0),
    -- Everyone may log time to it, and so learn its name and its customer's.
    add is_open_to_all boolean not null default false;

-- The share of its budget that a project's people were last told about.
create table budget_levels (
    org_id uuid not null,
    project_id uuid not null,
    percent integer not null default 0,
    primary key (org_id, project_id),
    foreign key (org_id, project_id) references projects on delete cascade
);

-- The project that someone chose for a name in a time export.
create table project_links (
    org_id uuid not null default current_org_id() references organizations,
    id uuid not null default new_id(),
    user_id uuid not null default current_user_id() references users,
    -- Empty where the file names no client.
    client text not null check (length(client) <= 200),
    project text not null check (length(project) <= 200),
    -- Null remembers the choice to link nothing.
    project_id uuid,
    primary key (org_id, id),
    unique (org_id, user_id, client, project),
    foreign key (org_id, project_id) references projects on delete cascade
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
    decided_by uuid references users,
    decided_at timestamptz,
    decision_note text check (length(decision_note) <= 500),
    primary key (org_id, id),
    foreign key (org_id, user_id) references memberships,
    check (last_day - first_day between 0 and 6),
    check (decided_by <> user_id)
);
create index timesheets_by_person on timesheets (org_id, user_id, first_day);
create index timesheets_by_day on timesheets (org_id, first_day);
create index timesheets_waiting on timesheets (org_id, first_day) where status = 'pending';

create table time_logs (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null default current_user_id(),
    -- A date and not a moment, so a change of time zone moves nothing.
    date date not null check (date between '1970-01-01' and '2100-12-31'),
    -- Only from a timer.
    start_time time,
    -- A day on which the clocks go back is longer than 24 hours.
    seconds integer not null check (seconds between 1 and 93600),
    project_id uuid,
    task_id uuid,
    -- For an approver who may not see the task.
    task_title text,
    description text check (length(description) <= 5000),
    billable boolean not null default false,
    -- Set while its week waits or is approved.
    timesheet_id uuid,
    updated_by uuid references users,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id),
    foreign key (org_id, user_id) references memberships,
    foreign key (org_id, project_id) references projects on delete set null (project_id),
    foreign key (org_id, task_id) references tasks,
    foreign key (org_id, timesheet_id) references timesheets
);
create index time_logs_by_person on time_logs (org_id, user_id, date);
create index time_logs_by_timesheet on time_logs (org_id, timesheet_id) where timesheet_id is not null;
create index time_logs_by_project on time_logs (org_id, project_id) where project_id is not null;
create index time_logs_by_task on time_logs (org_id, task_id) where task_id is not null;

create table timers (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null default current_user_id(),
    started_at timestamptz not null default date_trunc('second', clock_timestamp()),
    project_id uuid,
    task_id uuid,
    description text check (length(description) <= 5000),
    billable boolean not null default false,
    primary key (org_id, id),
    unique (org_id, user_id),
    foreign key (org_id, user_id) references memberships,
    foreign key (org_id, project_id) references projects on delete set null (project_id),
    foreign key (org_id, task_id) references tasks
);

create table week_reminders (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null,
    first_day date not null,
    primary key (org_id, id),
    unique (org_id, user_id, first_day),
    foreign key (org_id, user_id) references memberships
);

alter table entries
    -- Beside `project` and `client`, which stay as the file or the person wrote them.
    add project_id uuid,
    add task_id uuid,
    -- The approved week that it was made from.
    add timesheet_id uuid,
    add foreign key (org_id, project_id) references projects on delete set null (project_id),
    add foreign key (org_id, task_id) references tasks,
    add foreign key (org_id, timesheet_id) references timesheets;
create index entries_by_project on entries (org_id, project_id, date) include (seconds) where project_id is not null;
create index entries_by_task on entries (org_id, task_id) where task_id is not null;
create index entries_by_timesheet on entries (org_id, timesheet_id) where timesheet_id is not null;

create table working_hours (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null,
    start_date date not null,
    -- From Monday to Sunday.
    seconds integer[] not null check (cardinality(seconds) = 7 and 0 <= all (seconds) and 86400 >= all (seconds)),
    primary key (org_id, id),
    unique (org_id, user_id, start_date),
    foreign key (org_id, user_id) references memberships
);

create table holidays (
    org_id uuid not null default current_org_id() references organizations,
    id uuid not null default new_id(),
    date date not null,
    name text not null check (length(name) between 1 and 200),
    primary key (org_id, id),
    constraint holidays_date unique (org_id, date)
);

create table leave_kinds (
    org_id uuid not null default current_org_id() references organizations,
    id uuid not null default new_id(),
    name text not null check (length(name) between 1 and 100),
    -- Null for no limit.
    yearly_days numeric(4, 1) check (yearly_days between 0 and 366),
    carry_over_days numeric(4, 1) not null default 0 check (carry_over_days between 0 and 366),
    is_archived boolean not null default false,
    created_at timestamptz not null default clock_timestamp(),
    updated_by uuid references users,
    updated_at timestamptz,
    version integer not null default 1,
    primary key (org_id, id)
);
create unique index leave_kinds_name on leave_kinds (org_id, lower(name));

insert into leave_kinds (org_id, name, created_at)
select id, kind, now() + place * interval '1 ms'
from organizations, unnest('{Vacation,Sick leave}'::text[]) with ordinality kinds (kind, place);

-- One person's days in one year, in the place of the kind's own.
create table leave_allowances (
    org_id uuid not null default current_org_id(),
    id uuid not null default new_id(),
    user_id uuid not null,
    kind_id uuid not null,
    year integer not null check (year between 1970 and 2100),
    days numeric(4, 1) not null check (days between 0 and 366),
    primary key (org_id, id),
    unique (org_id, user_id, kind_id, year),
    foreign key (org_id, user_id) references memberships,
    foreign key (org_id, kind_id) references leave_kinds
);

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
    note text check (length(note) <= 500),
    status request_status not null default 'pending',
    is_unreviewed boolean not null default false,
    created_at timestamptz not null default now(),
    decided_by uuid references users,
    decided_at timestamptz,
    decision_note text check (length(decision_note) <= 500),
    primary key (org_id, id),
    foreign key (org_id, user_id) references memberships,
    foreign key (org_id, kind_id) references leave_kinds,
    check (last_day - first_day between 0 and 365),
    check (first_day < last_day or not (starts_at_noon and ends_at_noon)),
    check (decided_by <> user_id)
);
create index leave_requests_by_person on leave_requests (org_id, user_id, last_day);
create index leave_requests_by_end on leave_requests (org_id, last_day);
create index leave_requests_waiting on leave_requests (org_id, first_day) where status = 'pending';
