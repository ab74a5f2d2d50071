with named (handle, name) as (values
    ('annex', 'Brief.txt'), ('warehouse', 'Loading bay sizes.csv'), ('foreign', 'Marker positions.csv'))
select handle || '_document', id from documents join named using (name)
union all select handle || '_documents', project_id from documents join named using (name)
