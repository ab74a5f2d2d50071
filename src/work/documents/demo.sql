-- Makes the document, or a new version of the one with this name.
create function pg_temp.upload_document(account text, project text, called text, days_ago integer,
                                        content text)
returns void language plpgsql as $$
declare
    at constant timestamptz :=
        current_date - days_ago + time '09:00' + pg_temp.pick(called, 480) * interval '1 min';
    bytes constant bytea := convert_to(content, 'UTF8');
    document uuid := (select id from documents where (project_id, name) = (pg_temp.project(project), called));
    stored uuid;
begin
    perform pg_temp.be(account);
    if document is null then
        insert into documents (id, project_id, name) values (new_id(at), pg_temp.project(project), called)
        returning id into document;
    end if;
    insert into document_versions (document_id, file_name, size, uploaded_at)
    values (document, called, length(bytes), at)
    returning id into stored;
    insert into document_parts (version_id, number, bytes) values (stored, 0, bytes);
end $$;

select pg_temp.upload_document('adi', 'Library annex', 'Brief.txt', 66,
    E'A reading room for 40, and an archive.\n');
select pg_temp.upload_document('member', 'Library annex', 'Brief.txt', 12,
    E'A reading room for 56, and an archive with its own door.\n');
select pg_temp.upload_document('member', 'Library annex', 'Daylight readings.csv', 5,
    E'Point,Lux\n' || (select string_agg(n || ',' || (200 + pg_temp.pick('lux' || n, 600)), E'\n')
                       from generate_series(1, 900) n));
select pg_temp.upload_document('adi', 'Library annex', 'Site plan.svg', 30,
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 90 60"><path d="M5 5h50v20h30v30H5z" fill="none" stroke="#333"/></svg>');
select pg_temp.upload_document('member', 'Library annex', 'Σημειώσεις αναγνωστηρίου.txt', 2,
    E'Μεγαλύτερα παράθυρα στον βορρά.\n');
select pg_temp.upload_document('executive', 'Studio B acoustics', 'Reverberation.csv', 8,
    E'Hz,Seconds\n125,1.9\n500,1.4\n2000,1.1\n');
select pg_temp.upload_document('member', 'Drawing standards', 'Layer names.txt', 1,
    E'A-WALL\nA-DOOR\nA-GLAZ\n');
select pg_temp.upload_document('ops', 'Warehouse refit', 'Loading bay sizes.csv', 20,
    E'Bay,Width,Height\n1,3.0,4.2\n2,3.5,4.2\n');
select pg_temp.upload_document('manager', 'Façade survey', 'Relevé de façade.txt', 35,
    E'The north wall leans 14 mm over its height.\n');
select pg_temp.upload_document('admin', 'Office move', 'Moving checklist.txt', 3,
    E'Give notice.\nBook the movers.\n');
select pg_temp.upload_document('viewer', 'Reading list', 'First week.txt', 10,
    E'Start with the drawing standards.\n');
select pg_temp.upload_document('outsider', 'Ridge boundary', 'Marker positions.csv', 6,
    E'Marker,East,North\n1,4410,9022\n');
