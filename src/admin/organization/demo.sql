-- A change of settings in each firm and a failed sign-in, so that the audit log starts with more than
-- imports.
select pg_temp.be('outsider');
update organizations set currency = 'CAD', first_weekday = 7 where id = current_org_id();

select pg_temp.be('owner');
update organizations
set currency = 'EUR', invoice_details = 'Registered in Ireland, company number 447109'
where id = current_org_id();
select record_account_event(pg_temp.person('finance'), 'sign_in_failed');
