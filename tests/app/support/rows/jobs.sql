with names (short, description) as (values
    ('marker', 'Sound stage fit-out'), ('completed', 'Loading bay drawings'), ('cancelled', 'Terrace awning'),
    ('filled', 'Mezzanine steelwork'), ('active', 'Daylight study'), ('rejected', 'Roof light replacement'),
    ('pending', 'Permit drawings'), ('draft', 'Repair specification'), ('foreign', 'Boundary survey'),
    ('foreign_active', 'Access road levels'), ('foreign_pending', 'Drainage plan'))
select short || '_proforma', id from proformas join names using (description)
union all select short || '_job', id from job_orders join names using (description)
union all select lower(split_part(name, ' ', 1)) || '_customer', id from customers
