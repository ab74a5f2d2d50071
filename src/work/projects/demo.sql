-- `members` are account/role. The owner creates the project, and so becomes its admin.
create function pg_temp.make_project(owner text, name text, status project_status, started integer,
                                     lasts integer, description text, members text[] default '{}')
returns void language plpgsql as $$
declare
    project constant uuid := new_id(least(current_date - started + time '09:00', now()));
begin
    perform pg_temp.be(owner);
    insert into projects (id, name, description, status, start_date, end_date)
    values (project, name, description, status, current_date - started, current_date - started + lasts);
    insert into project_members (project_id, user_id, role)
    select project, pg_temp.person(split_part(line, '/', 1)), split_part(line, '/', 2)::project_role
    from unnest(members) line;
end $$;

create function pg_temp.project(called text) returns uuid language sql stable
return (select id from projects where name = called);

select pg_temp.make_project('adi', 'Library annex', 'active', 70, 130,
    'A reading room and archive for Tidewater Council. Daylight study first, then the permit drawings.',
    '{member/editor, executive/viewer, viewer/viewer}');
select pg_temp.make_project('adi', 'Studio B acoustics', 'active', 40, 60,
    'Measure and treat the second sound stage at Lumen Pictures.', '{executive/editor}');
select pg_temp.make_project('member', 'Drawing standards', 'planned', -10, 45,
    'One set of title blocks, layers and line weights for the whole studio.');
select pg_temp.make_project('executive', 'Client referrals', 'on_hold', 25, 90,
    'Ask past clients for introductions. Waiting for the new brochure.');
select pg_temp.make_project('manager', 'Warehouse refit', 'active', 85, 120,
    'A mezzanine and new loading bays for Harbor & Sons.', '{ops/editor}');
select pg_temp.make_project('manager', 'Façade survey', 'done', 110, 80,
    'Measured survey of the north and east walls of Café Nord.', '{ops/viewer}');
select pg_temp.make_project('owner', 'Office move', 'planned', -30, 40, 'The lease ends in spring.',
    '{admin/admin, finance/viewer}');
select pg_temp.make_project('viewer', 'Reading list', 'active', 12, 200,
    'What a newcomer should read first.');
select pg_temp.make_project('adi', 'Pavilion competition', 'done', 260, 50, 'Our entry came second.');
update projects set is_archived = true where name = 'Pavilion competition';
select pg_temp.make_project('outsider', 'Ridge boundary', 'active', 20, 40, 'Mark the eastern boundary.');
