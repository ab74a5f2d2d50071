alter table overrides
    -- The overrides that a dated one lies on, the next to return first. Each has a `scope`, an `ends_at` and a
    -- `reason`.
    add beneath jsonb check (jsonb_typeof(beneath) = 'array');

alter table imports
    -- Who has the batch since its uploader left.
    add handed_to uuid references users;
create index imports_handed_to on imports (org_id, handed_to) where handed_to is not null;
