create table invoices (org_id uuid, job_id uuid, status text);
call close_table('invoices');
