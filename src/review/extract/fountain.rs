//! Fountain is plain text but for its emphasis marks, which could hide a word: `d*am*n`.

pub fn without_emphasis(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for line in text.split_inclusive(['\n', '\r']) {
        let marks = marks_in(line);
        plain.extend(line.char_indices().filter(|(at, _)| !marks[*at]).map(|(_, character)| character));
    }
    plain
}

/// Says of each byte whether it is markup. A mark with no partner is text, as in `f***`.
fn marks_in(line: &str) -> Vec<bool> {
    let mut marks = vec![false; line.len()];
    // For each mark that waits for its partner: its place, the length of its run,
    // and whether it is inside a word.
    let mut stars = Vec::new();
    let mut underscores = Vec::new();
    let mut characters = line.char_indices().peekable();
    let mut before = ' ';
    let mut word_start = 0;
    while let Some((start, character)) = characters.next() {
        if character == '\\' && characters.next_if(|(_, next)| matches!(next, '*' | '_')).is_some() {
            marks[start] = true;
        } else if character == '/' {
            // The boneyard's `/*` and `*/` are not emphasis. In `and/*or*` the star is.
            characters.next_if(|(_, next)| *next == '*' && !before.is_alphanumeric());
        } else if matches!(character, '*' | '_') {
            let mut end = start + 1;
            while characters.next_if(|(_, next)| *next == character).is_some() {
                end += 1;
            }
            let length = end - start;
            let after = characters.peek().map_or(' ', |(_, next)| *next);
            let is_inside = before.is_alphanumeric() && after.is_alphanumeric();
            let open: &mut Vec<(usize, usize, bool)> =
                if character == '*' { &mut stars } else { &mut underscores };
            for at in (start..end).filter(|_| length <= 3) {
                // The stars of `f**k this s**t` stand for letters.
                let partner = open.pop_if(|(opened, run, was_inside)| {
                    *opened < start
                        && (*run == length || *run == 3 || length == 3)
                        && !before.is_whitespace()
                        && !(is_inside && *was_inside && *opened < word_start)
                });
                if let Some((opened, ..)) = partner {
                    (marks[opened], marks[at]) = (true, true);
                } else if !after.is_whitespace() && after != '/' {
                    open.push((at, length, is_inside));
                }
            }
        } else if character.is_whitespace() {
            word_start = start;
        }
        before = character;
    }
    marks
}

#[cfg(test)]
mod tests {
    use super::without_emphasis;

    #[test]
    fn emphasis_hides_no_word() {
        for marked in
            ["d*am*n it", "_damn_ it", "***damn*** it", "_**d**amn it_", "d*amn it*", "**d*am*n** it"]
        {
            assert_eq!(without_emphasis(marked), "damn it", "{marked}");
        }
        assert_eq!(without_emphasis(r"Dial \*69\*"), "Dial *69*");
    }

    #[test]
    fn other_stars_are_text() {
        for text in
            ["f*** it", "f**k this s**t", "2 * 3 * 4", "*one\ntwo*", "/*cut*/ /* é */ [[note]]", "a____b"]
        {
            assert_eq!(without_emphasis(text), text);
        }
    }
}
