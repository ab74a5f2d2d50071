with names (short, title) as (values
    ('ferry', 'Night Ferry, episode 3'), ('approved', 'The Lighthouse Keeper'), ('rejected', 'Lucky Star radio spot'),
    ('arabic', 'رحلة الصحراء'), ('uploaded', 'Safety at the docks'), ('draft', 'Library opening trailer'),
    ('foreign', 'Ridge homes advert'))
select short || '_script', id from scripts join names using (title)
union all select short || '_report', id from review_reports join names using (title)
union all select short || '_review_task', t.id from tasks t join scripts s on s.id = t.script_id join names n on n.title = s.title
union all select short || '_' || split_part(term, ' ', 1) || '_finding', f.id
          from findings f join scripts s on s.id = f.script_id join names using (title)
