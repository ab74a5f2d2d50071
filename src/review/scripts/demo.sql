-- `terms` are what an analysis would find, by their exact spelling in `body`. Null leaves it unanalyzed.
create function pg_temp.add_script_version(
    script uuid, file_name text, days_ago integer, body text, terms text[])
returns void language plpgsql as $$
declare
    version script_versions;
    uploader constant uuid := current_user_id();
begin
    insert into script_versions (script_id, file_name, size, format, uploaded_at)
    values (script, file_name, octet_length(body), 'Text (UTF-8)', current_date - days_ago + time '11:05')
    returning * into version;
    insert into script_parts (version_id, number, bytes) values (version.id, 0, convert_to(body, 'UTF8'));
    insert into script_sections (version_id, number, start, first_line, body)
    values (version.id, 1, 0, 1, body);
    if terms is null then
        return;
    end if;
    perform pg_temp.be(case when uploader = pg_temp.person('outsider') then 'outsider' else 'admin' end);
    perform store_analysis(
        script, version.number, (select count(*) from glossary_for_analysis(script))::integer,
        array_agg(at), array_agg(at + length(words)),
        array_agg(1 + length(regexp_replace(left(body, at), '[^\n]', '', 'g'))),
        array_agg(words), array_agg(t.text), array_agg(t.category), array_agg(t.severity),
        array_agg(t.note), array_agg(t.id))
    from unnest(terms) pair,
         split_part(pair, '=', 1) words,
         lateral (select strpos(body, words) - 1 as at) place,
         glossary_terms t
    where t.org_id = current_org_id()
      and t.text = coalesce(nullif(split_part(pair, '=', 2), ''), lower(words));
end $$;

create function pg_temp.make_script(
    uploader text, title text, customer text, assignee text, days_ago integer, body text, terms text[])
returns uuid language plpgsql as $$
declare
    at constant timestamptz := current_date - days_ago + time '11:05';
    script constant uuid := new_id(at);
begin
    perform pg_temp.be(uploader);
    insert into scripts (id, created_at, title, customer_id, assignee_id)
    values (script, at, title, pg_temp.customer(customer), pg_temp.person(assignee));
    perform pg_temp.add_script_version(script, title || '.txt', days_ago, body, terms);
    return script;
end $$;

do $demo$
declare
    script uuid;
begin
    script := pg_temp.make_script('admin', 'The Lighthouse Keeper', 'Lumen Pictures', 'regulator', 21,
        $$EXT. LIGHTHOUSE - DUSK

Waves on black rock. INGA, 60s, hauls a crate up the steps.

INGA
Forty years, and the damn door still sticks.

She shoulders it open. Inside, the lamp begins to turn.
$$, '{damn}');
    perform pg_temp.be('regulator');
    perform decide_script(script, 1, 'approved', 'One mild word, which is fine after seven.');
    perform pg_temp.be('admin');
    perform generate_report(script, 1);

    script := pg_temp.make_script('admin', 'Lucky Star radio spot', 'Harbor & Sons', 'owner', 16, $$ANNOUNCER
Tonight at the Lucky Star casino: guaranteed returns on every spin!
$$, '{casino, guaranteed returns}');
    perform pg_temp.be('owner');
    perform decide_script(script, 1, 'rejected', 'No advert may promise winnings.');
    perform generate_report(script, 1);

    script := pg_temp.make_script('admin', 'Morning show promo', 'Café Nord', 'regulator', 9, $$HOST
Tired? Our new roast is a miracle cure for Mondays.
$$, '{miracle cure}');
    perform pg_temp.be('regulator');
    perform decide_script(script, 1, 'changes_requested', 'Please drop the health claim.');

    script := pg_temp.make_script('admin', 'Night Ferry, episode 3', 'Lumen Pictures', 'regulator', 6,
        $$INT. FERRY BAR - NIGHT

A first draft of the scene.
$$, null);
    perform pg_temp.add_script_version(script, 'Night Ferry, episode 3, revised.txt', 3,
        $$INT. FERRY BAR - NIGHT

Rain streaks the windows. MARLOWE, 40s, nurses a whisky. The
barman, TEO, dries the same glass again and again.

TEO
She left at Calais. Said she had a seat
waiting in the casino.

MARLOWE
Damn. With my money?

TEO
With your boat. The one you call Whisky Galore.

A STRANGER slides a card across the bar.

STRANGER
Invest with me, friend. Guaranteed
returns, and nobody asks questions.

Marlowe reads the card, and drops it in his drink.

CUT TO:

EXT. DECK - CONTINUOUS

The lights of Dover come out of the fog.
$$, array['whisky', 'casino', 'Damn', E'Guaranteed\nreturns=guaranteed returns']);
    perform override_finding((select id from findings where script_id = script and term = 'casino'),
                             0, 'dismissed', null, 'A passing mention, and no promotion.');

    perform pg_temp.make_script('admin', 'رحلة الصحراء', 'Al Noor Broadcasting', 'regulator', 2,
        $$مشهد ١ - الصحراء - ليل

يجلس سالم قرب النار وينظر إلى النجوم.

سالم
خسر أخي كل ماله في القِمَار، ولن أسير في طريقه.

ليلى
إذن نرحل مع الفجر.
$$, '{القِمَار=قمار}');
    perform pg_temp.make_script('regulator', 'Safety at the docks', 'Harbor & Sons', null, 1, $$NARRATOR
Every shift starts with a helmet, a vest and a look at the tide table.
$$, null);
    perform pg_temp.make_script('admin', 'Library opening trailer', 'Tidewater Council', null, 1, $$NARRATOR
Forty thousand books, and room for all of you.
$$, null);
    script := pg_temp.make_script('outsider', 'Ridge homes advert', 'Ridge Estates', 'outsider', 4, $$VOICE
A home on the ridge: guaranteed returns.
$$, '{guaranteed returns}');
    perform generate_report(script, 1);
end $demo$;
