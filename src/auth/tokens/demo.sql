-- Its secret is known to nobody.
select pg_temp.be('admin');
with made as (
    insert into tokens (name, permissions, is_read_only, expires_at)
    values ('Nightly copy for payroll', '{entries.view}', true, now() + interval '60 days') returning org_id, id)
insert into token_secrets select org_id, id, sha256(uuid_send(gen_random_uuid())), '7c1e', now() - interval '7 hours'
from made;
