//! International bank account numbers. An account may be any text, so these only tell whether it is one.

/// `account` has no spaces.
pub fn is_valid(account: &str) -> bool {
    let Some((head, rest)) = account.split_at_checked(4).filter(|_| (15..=34).contains(&account.len()))
    else {
        return false;
    };
    let remainder = rest.chars().chain(head.chars()).try_fold(0, |sum, c| {
        c.to_digit(36).map(|digit| (sum * if digit < 10 { 10 } else { 100 } + digit) % 97)
    });
    remainder == Some(1)
}

/// Whether it has the shape of one, and the wrong check digits.
pub fn is_mistyped(typed: &str) -> bool {
    let account = typed.replace(' ', "");
    let [a, b, c, d, ..] = *account.as_bytes() else { return false };
    [a, b].iter().all(u8::is_ascii_alphabetic)
        && [c, d].iter().all(u8::is_ascii_digit)
        && account.bytes().all(|byte| byte.is_ascii_alphanumeric())
        && !is_valid(&account)
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_looks_like_an_iban_is_doubted() {
        let typed = ["DE89 3704 0044 0532 0130 00", "DE89 3704 0044 0532 0130 01", "12-34-56 12345678"];
        assert_eq!(typed.map(super::is_mistyped), [false, true, false]);
    }
}
