-- The entries of Support, Internal and the façade survey are left for the page that links them.
select act_as(null, (select org_id from projects where name = 'Library annex'));
alter table entries disable trigger stamp, disable trigger audit_update;
update entries e set project_id = p.id from projects p
where (p.org_id, p.name) = (e.org_id, e.project) and p.status = 'active';
alter table entries enable trigger stamp, enable trigger audit_update;

create function pg_temp.set_budget(account text, project text, used numeric) returns void language sql as $$
    select pg_temp.be(account);
    update projects p
    set budget_seconds = (select ceil(sum(seconds) / used / 36000) * 36000 from entries where project_id = p.id)
    where name = project;
$$;

select pg_temp.set_budget('adi', 'Library annex', 0.88), pg_temp.set_budget('manager', 'Warehouse refit', 0.6);
select pg_temp.be('owner');
update projects set is_open_to_all = true where name = 'Office move';
