select text || '_term', id from glossary_terms where text in ('casino', 'lottery')
union all
select 'foreign_term', id from glossary_terms where text = 'guaranteed returns' and severity = 'high'
