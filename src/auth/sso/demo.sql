select pg_temp.be('owner');
select add_sign_on_rule(pattern, (select id from roles where org_id = current_org_id() and built_in = role))
from (values
    ('accounts@meridian.example', 'finance'),
    ('reception@meridian.example', null),
    ('@meridian.example', 'member'),
    ('@partners.example', 'viewer')) rules (pattern, role);
