create function pg_temp.make_team(team text, owner text, people text[]) returns void language sql as $$
    select pg_temp.be(owner);
    with made as (insert into teams (name, owner_id) values (team, current_user_id()) returning id)
    insert into team_members (team_id, name, email)
    select made.id, split_part(line, '/', 1), nullif(split_part(line, '/', 2), '') || '@example.com'
    from made, unnest(people) line;
$$;

-- Twelve weeks of working days. The last three still wait for transfer.
create function pg_temp.make_hours(transferrer text) returns void language sql as $$
    select pg_temp.be(transferrer);
    insert into demo_rows
    select m.id, m.team_id, current_date - ago, slot, m.name || ago || slot
    from team_members m, generate_series(0, 84) ago, generate_series(0, 1) slot
    where m.org_id = current_org_id() and extract(isodow from current_date - ago) < 6
      and pg_temp.pick(m.name || ago || slot, 10) < 8;
    select pg_temp.import_demo_rows(date_trunc('week', current_date)::date - 14);
$$;

create function pg_temp.comment(author text, about text, nth integer, body text, resolver text default null)
returns void language sql as $$
    select pg_temp.be(author);
    insert into entry_comments (id, entry_id, body, created_at, is_resolved, resolved_by, resolved_at)
    select new_id(at), e.id, body, at,
           resolver is not null, pg_temp.person(resolver), case when resolver is not null then at end
    from entries e join team_members m on m.id = e.member_id, least(e.date + time '19:10', now()) at
    where m.name = about order by e.date desc, e.start_time desc offset nth limit 1;
$$;

select pg_temp.make_team('Studio', 'adi',
    '{Adi Santoso/adi, Mei Tanaka/member, Ethan Clarke/executive, Priya Raman/priya, Lucas Ferreira/lucas}');
select pg_temp.make_team('Field', 'manager',
    '{Marta Kowalska/manager, Omar Haddad/ops, Ingrid Solberg/ingrid, Tomás Ibáñez}');
select pg_temp.make_team('Survey crew', 'outsider', '{Oscar Duarte/outsider, Nadia Petrova/nadia}');
select pg_temp.make_hours('owner');
select pg_temp.make_hours('outsider');

select pg_temp.comment('adi', 'Mei Tanaka', 2, 'Was this for the annex or the refit? The client will ask.');
select pg_temp.comment('member', 'Mei Tanaka', 5,
    'I left the timer running over lunch. Please take 45 minutes off.');
select pg_temp.comment('owner', 'Priya Raman', 3, 'Is this inside the fixed fee?');
select pg_temp.comment('adi', 'Lucas Ferreira', 8, 'Please add what was measured.', 'adi');
select pg_temp.comment('manager', 'Ingrid Solberg', 1, 'Travel time goes on its own line.');
select pg_temp.comment('outsider', 'Nadia Petrova', 1, 'Which crew van was this?');

-- Priya's time tracker knows her by a private address.
select pg_temp.be('adi');
insert into person_matches (team_id, person_key, member_id)
select team_id, 'priya.raman@example.net', id from team_members where name = 'Priya Raman';

-- A spreadsheet of Adi's that waits for its columns to be confirmed.
with upload as (
    insert into uploads (team_id, file_name)
    select id, 'freelancers.csv' from teams where name = 'Studio'
    returning id
), sheet as (
    select array['Day', 'Who', 'Job', 'Hrs'] as header,
           array[array[(current_date - 2)::text, 'Noor Bakker', 'Library annex', '3.5'],
                 array[(current_date - 1)::text, 'Noor Bakker', 'Library annex', '6']] as rows
), part as (
    insert into upload_parts (upload_id, number, bytes)
    select id, 0, convert_to(concat_ws(E'\n', array_to_string(header, ','), array_to_string(rows[1:1], ','),
                                       array_to_string(rows[2:2], ',')), 'UTF8')
    from upload, sheet
)
insert into upload_readings (upload_id, reading)
select id, jsonb_build_object(
    'stage', 'NeedsMapping',
    'options', '{}'::jsonb,
    'description', jsonb_build_object(
        'header', header, 'samples', rows, 'mapping', '["date", "person", "project", "hours"]'::jsonb))
from upload, sheet;

select act_as(null, null);
