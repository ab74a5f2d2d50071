-- Every permission, and what each built-in role holds.

insert into built_in_roles (key, position) values
    ('owner', 1), ('admin', 2), ('manager', 3), ('member', 4), ('executive', 5),
    ('ops', 6), ('finance', 7), ('viewer', 8), ('regulator', 9);

create temporary table catalogue (position serial, key text, scopes scope[], needs text, held text) on commit drop;

-- `held` lists the roles in the order above; `-` is nothing.
insert into catalogue (key, scopes, needs, held) values
    ('entries.view',             '{own,team,all}', null,              'all  all  team own  -    -    -    -    -'),
    ('entries.comment',          '{own,team,all}', 'entries.view',    'all  all  team own  -    -    -    -    -'),
    ('entries.edit',             '{own,team,all}', 'entries.view',    'all  all  team -    -    -    -    -    -'),
    ('entries.edit_transferred', '{all}',          'entries.edit',    'all  -    -    -    -    -    -    -    -'),
    ('imports.manage',           '{own,all}',      'entries.view',    'all  all  own  -    -    -    -    -    -'),
    ('teams.manage',             '{own,all}',      null,              'all  all  own  -    -    -    -    -    -'),
    ('transfers.view',           '{all}',          'entries.view',    'all  -    -    -    -    -    -    -    -'),
    ('transfers.mark',           '{all}',          'transfers.view',  'all  -    -    -    -    -    -    -    -'),
    ('transfers.undo',           '{all}',          'transfers.view',  'all  -    -    -    -    -    -    -    -'),
    ('people.view',              '{own,team,all}', null,              'all  all  team own  own  own  own  own  own'),
    ('people.manage',            '{all}',          null,              'all  all  -    -    -    -    -    -    -'),
    ('access.view',              '{all}',          null,              'all  all  -    -    -    -    -    -    -'),
    ('access.manage',            '{all}',          'access.view',     'all  all  -    -    -    -    -    -    -'),
    ('audit.view',               '{all}',          null,              'all  all  -    -    -    -    -    -    -'),
    ('organization.manage',      '{all}',          null,              'all  all  -    -    -    -    -    -    -'),
    ('projects.view',            '{own,team,all}', null,              'all  all  team own  own  all  all  own  -'),
    ('projects.create',          '{all}',          null,              'all  all  all  all  -    -    -    -    -'),
    ('projects.edit',            '{own,team,all}', 'projects.view',   'all  all  team own  own  -    -    -    -'),
    ('projects.assign',          '{team,all}',     'projects.view',   'all  all  team -    -    -    -    -    -'),
    ('projects.administer',      '{all}',          null,              'all  all  -    -    -    -    -    -    -'),
    ('tasks.view',               '{own,team,all}', null,              'all  all  team own  own  own  own  -    own'),
    ('tasks.create',             '{own,team,all}', 'tasks.view',      'all  all  team -    -    -    -    -    -'),
    ('tasks.assign',             '{team,all}',     'tasks.view',      'all  all  team -    -    -    -    -    -'),
    ('tasks.edit',               '{own,team,all}', 'tasks.view',      'all  all  team own  own  own  own  -    -'),
    ('tasks.delete',             '{own,team,all}', 'tasks.view',      'all  all  -    -    -    -    -    -    -'),
    ('calls.view',               '{own,team,all}', null,              'all  all  team -    own  -    -    -    -'),
    ('calls.create',             '{own,team,all}', 'calls.view',      'all  all  team -    own  -    -    -    -'),
    ('calls.edit',               '{own,team,all}', 'calls.view',      'all  all  team -    own  -    -    -    -'),
    ('calls.delete',             '{own,team,all}', 'calls.view',      'all  all  team -    own  -    -    -    -'),
    ('attendance.view',          '{own,team,all}', null,              'all  all  team own  own  own  own  -    -'),
    ('attendance.record',        '{all}',          'attendance.view', 'all  all  all  all  all  all  all  -    -'),
    ('attendance.approve',       '{team,all}',     'attendance.view', 'all  all  team -    -    -    -    -    -'),
    ('attendance.edit',          '{all}',          'attendance.view', 'all  all  -    -    -    -    -    -    -'),
    ('customers.view',           '{all}',          null,              'all  all  all  -    -    -    all  -    all'),
    ('customers.manage',         '{all}',          'customers.view',  'all  all  all  -    -    -    all  -    -'),
    ('proformas.view',           '{all}',          null,              'all  all  all  -    -    all  all  -    -'),
    ('proformas.create',         '{all}',          'proformas.view',  'all  all  all  -    -    -    all  -    -'),
    ('proformas.approve',        '{all}',          'proformas.view',  'all  all  all  -    -    -    -    -    -'),
    ('jobs.view',                '{all}',          null,              'all  all  all  -    -    all  all  -    -'),
    ('costs.fill',               '{all}',          'jobs.view',       'all  all  all  -    -    all  -    -    -'),
    ('revenue.view',             '{all}',          null,              'all  all  all  -    -    -    all  -    -'),
    ('profit.view',              '{all}',          'revenue.view',    'all  all  all  -    -    -    all  -    -'),
    ('invoices.view',            '{all}',          'revenue.view',    'all  all  -    -    -    -    all  -    -'),
    ('invoices.manage',          '{all}',          'invoices.view',   'all  all  -    -    -    -    all  -    -'),
    ('scripts.view',             '{own,all}',      null,              'all  all  -    -    -    -    -    -    own'),
    ('scripts.upload',           '{all}',          'scripts.view',    'all  all  -    -    -    -    -    -    all'),
    ('scripts.assign',           '{all}',          'scripts.view',    'all  all  -    -    -    -    -    -    -'),
    ('scripts.analyze',          '{own,all}',      'findings.view',   'all  all  -    -    -    -    -    -    -'),
    ('scripts.approve',          '{own,all}',      'scripts.view',    'all  all  -    -    -    -    -    -    own'),
    ('scripts.reject',           '{own,all}',      'scripts.view',    'all  all  -    -    -    -    -    -    own'),
    ('scripts.set_status',       '{own,all}',      'scripts.view',    'all  all  -    -    -    -    -    -    -'),
    ('findings.view',            '{own,all}',      'scripts.view',    'all  all  -    -    -    -    -    -    own'),
    ('findings.override',        '{own,all}',      'findings.view',   'all  all  -    -    -    -    -    -    -'),
    ('glossary.manage',          '{all}',          null,              'all  all  -    -    -    -    -    -    all'),
    ('reports.view',             '{own,all}',      'scripts.view',    'all  all  -    -    -    -    -    -    own'),
    ('reports.generate',         '{own,all}',      'reports.view',    'all  all  -    -    -    -    -    -    -');

with recursive chains as (
    select key, array[key] as chain from catalogue where needs is null
    union all
    select c.key, c.key || chains.chain from catalogue c join chains on chains.key = c.needs
)
insert into permissions (key, position, scopes, needs, chain)
select key, position, scopes, needs, chain from catalogue join chains using (key);

insert into built_in_grants (role, permission, scope)
select r.key, c.key, cell.scope::scope
from catalogue c, regexp_split_to_table(c.held, ' +') with ordinality as cell (scope, position)
join built_in_roles r on r.position = cell.position
where cell.scope <> '-';
