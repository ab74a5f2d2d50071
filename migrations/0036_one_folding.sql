-- `unaccented` follows `src/folding`, so that "احلام" finds "أحلام" and "strasse" finds "Straße". It leaves
-- case to `ilike`. A test compares the two, character by character.
create or replace function unaccented(words text) returns text language sql immutable parallel safe
return case when octet_length(words) = length(words) then words else
    replace(replace(replace(replace(replace(replace(
        translate(
            regexp_replace(
                normalize(replace(words, '´', ''''), nfkd),
                -- Accents, and the marks of Cyrillic, Hebrew and Arabic.
                '[\u0300-\u036f\u0483-\u0489\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u0610-\u061a'
                '\u0640\u064b-\u065f\u0670\u06d6-\u06dc\u06df-\u06e4\u06e7\u06e8\u06ea-\u06ed\u0898-\u089f'
                '\u08ca-\u08e1\u08e3-\u08ff\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\ufb1e\ufe00-\ufe0f'
                '\ufe20-\ufe2f\ufe73\U000e0100-\U000e01ef'
                -- What can't be seen.
                '\u00ad\u061c\u180e\u200b-\u200f\u202a-\u202e\u2060-\u206f\ufeff\U000e0001-\U000e007f]',
                '', 'g'),
            'øØłŁđĐħĦıςΣ‘’‛ʼ′“”‐' || U&'\0671\0672\0673\06a9\06cc',
            'oOlLdDhHiσσ''''''''''""-' || U&'\0627\0627\0627\0643\064a'),
        'ß', 'ss'), 'ẞ', 'SS'), 'æ', 'ae'), 'Æ', 'AE'), 'œ', 'oe'), 'Œ', 'OE')
end;

reindex index users_search;
