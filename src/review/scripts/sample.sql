-- One short script for every five hundred entries. All but the latest twenty are decided.
create temporary table new_scripts on commit drop as
select n, new_id(at) as id, new_id(at) as version_id, at
from generate_series((select count(*) from scripts where org_id = current_org_id()),
                     (select count(*) from entries where org_id = current_org_id()) / 500 - 1) n,
     lateral (select now() - n * interval '8 hours' as at) made;

insert into scripts (id, created_at, title) select id, at, 'Episode ' || n from new_scripts;
insert into script_versions (id, script_id, file_name, size, format)
select version_id, id, 'episode.txt', 8, 'Text (UTF-8)' from new_scripts;
insert into script_parts (version_id, number, bytes) select version_id, 0, 'FADE IN.' from new_scripts;
insert into script_sections (version_id, number, start, first_line, body)
select version_id, 1, 0, 1, 'FADE IN.' from new_scripts;
insert into script_decisions (script_id, number, status)
select id, 1, 'approved' from new_scripts where n >= 20;
update scripts s
set assignee_id = pg_temp.person('regulator'), status = case when n >= 20 then 'approved' else status end
from new_scripts where (s.org_id, s.id) = (current_org_id(), new_scripts.id);
