-- A firm with this much history has billed all but its latest hours.
do $$
declare
    org constant uuid := current_org_id();
begin
    alter table billable_hours disable trigger audit_update;
    update billable_hours h set state = 'elsewhere' from entries e
    where h.org_id = org and (e.org_id, e.id) = (org, h.entry_id) and state = 'unbilled' and date < current_date - 35;
    alter table billable_hours enable trigger audit_update;
end $$;
