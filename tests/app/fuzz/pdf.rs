//! A PDF's streams are packed and its offsets exact, so damage to a sample seldom reaches a page's text. These
//! are sound files around a page that is not.

use super::damage;
use crate::support::Dice;

const PAGE: &str = "q 1 0 0 1 0 0 cm BT /F1 12 Tf 14 TL 72 720 Td
(The casino closes at 12.) Tj T*
[(Guaran) -20 (teed) -300 (returns)] TJ 0 -28 Td
/Span << /ActualText (whisky) >> BDC <77 68> Tj EMC
2 Tc 100 Tz 0 1 -1 0 300 300 Tm (sideways) ' 3 Tr (unseen) Tj
ET Q
";

pub fn with_a_damaged_page(dice: &mut Dice) -> Vec<u8> {
    let page = damage::bytes(PAGE.as_bytes(), dice);
    let objects: [Vec<u8>; 5] = [
        "<< /Type /Catalog /Pages 2 0 R >>".into(),
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>".into(),
        "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Contents 5 0 R
            /Resources << /Font << /F1 4 0 R >> >> >>"
            .into(),
        "<< /Type /Font /Subtype /Type1 /BaseFont /Courier >>".into(),
        [format!("<< /Length {} >>\nstream\n", page.len()).as_bytes(), &page, b"\nendstream"].concat(),
    ];
    let mut file = b"%PDF-1.7\n".to_vec();
    let mut table = "xref\n0 6\n0000000000 65535 f \n".to_owned();
    for (number, object) in (1..).zip(objects) {
        table += &format!("{:010} 00000 n \n", file.len());
        file.extend([format!("{number} 0 obj\n").as_bytes(), &object, b"\nendobj\n"].concat());
    }
    let end = format!("{table}trailer\n<< /Size 6 /Root 1 0 R >>\nstartxref\n{}\n%%EOF\n", file.len());
    [file, end.into()].concat()
}
