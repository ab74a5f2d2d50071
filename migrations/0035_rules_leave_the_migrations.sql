-- From here on, functions, views, policies, triggers and grants are in the `.sql` files under `src`. The upgrade
-- drops those that the earlier migrations made as soon as this one has run.

-- A default that calls `is_super_admin` would keep it from being replaced. The inserts now name these columns.
alter table invitations alter sent_as_super_admin set default false;
alter table sign_on_rules alter by_super_admin set default false;

-- What the rules ask of a permission. Like the rest of its row, it follows from the declaration in Rust.
alter table permissions
    add picks text not null default 'nobody' check (picks in ('nobody', 'members', 'members_and_leavers')),
    add follows_reporting_lines boolean not null default true,
    -- A new permission moves the later ones down, in one statement.
    drop constraint permissions_position_key,
    add unique (position) deferrable;
