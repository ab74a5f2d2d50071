with names (short, description, status) as (values
    ('marker', 'Sound stage fit-out', 'sent'), ('foreign', 'Boundary survey', 'sent'),
    ('paid', 'Measured survey, phase 1', 'paid'), ('void', 'Measured survey, phase 2', 'void'),
    ('part_paid', 'Structural check, phase 2', 'sent'), ('bounced', 'Feasibility study, phase 2', 'sent'),
    ('overdue', 'Measured survey, phase 3', 'sent'), ('draft', 'Feasibility study, phase 3', 'draft')),
named as (
    select short, i.id from invoices i join job_orders j on j.id = i.job_id
    join names n on (n.description, n.status) = (j.description, i.status::text))
select short || '_invoice', id from named
union all select case when credited_id is null then 'retainer_invoice' else 'credit_note' end, id
from invoices where subject = 'Monthly inspection retainer'
union all select 'vat_rate', id from tax_rates where name = 'VAT'
union all select short || '_payment', p.id from payments p join named on named.id = p.invoice_id
