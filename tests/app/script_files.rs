//! The text that comes out of each kind of file, and the files that are refused.

use std::io::{Cursor, Write};

use encoding_rs::{SHIFT_JIS, WINDOWS_1252, WINDOWS_1256};
use vantage::pdf::{BODY, Cell, Sheet, WIDTH};

use crate::support::{TestApp, fixture};

const ARABIC: &str = "قال سالم: لا سلام في الميناء الآن.";

fn sample(name: &str) -> Vec<u8> {
    fixture(&format!("scripts/{name}"))
}

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Uploads a file, checks that the original is kept, and returns its text, format and warnings.
async fn read(app: &TestApp, name: &str, bytes: Vec<u8>) -> [String; 3] {
    let original = hex::encode(&bytes);
    app.sign_in("admin").await.upload("/api/scripts/upload", "", name, bytes).await.ok();
    let row = app
        .sql(&format!(
            "select (select string_agg(body, '' order by number) from script_sections where version_id = v.id),
                    format, array_to_string(warnings, ' '),
                    (select string_agg(encode(bytes, 'hex'), '' order by number) from script_parts where version_id = v.id)
             from script_versions v where file_name = '{name}'"
        ))
        .await;
    let cells: Vec<&str> = row.split('|').collect();
    assert!(cells[3] == original, "the original of {name} changed");
    [0, 1, 2].map(|index| cells[index].to_owned())
}

#[tokio::test]
async fn text_is_read_in_any_common_encoding() {
    let app = TestApp::start().await;
    let french = "Le café est fermé, et la dernière navette est déjà partie.";
    let japanese = "フェリーはまた遅れています。港の事務所は閉まっています。";
    let marked = format!("\u{FEFF}{french}");
    for (name, bytes, text, encoding, is_guessed) in [
        ("marked.txt", format!("{marked}\r\n\u{1A}").into_bytes(), french, "UTF-8", false),
        ("be.txt", marked.encode_utf16().flat_map(u16::to_be_bytes).collect(), french, "UTF-16BE", false),
        ("le.txt", ARABIC.encode_utf16().flat_map(u16::to_le_bytes).collect(), ARABIC, "UTF-16LE", false),
        ("fr.txt", WINDOWS_1252.encode(french).0.into(), french, "windows-1252", true),
        ("ar.txt", WINDOWS_1256.encode(ARABIC).0.into(), ARABIC, "windows-1256", true),
        ("ja.txt", SHIFT_JIS.encode(japanese).0.into(), japanese, "Shift_JIS", true),
    ] {
        let [read, format, warnings] = read(&app, name, bytes).await;
        assert_eq!((read, format), (format!("{text}\n"), format!("Text ({encoding})")));
        assert_eq!(warnings.contains("guessed"), is_guessed, "{name}");
    }
    let [text, _, warnings] = read(&app, "stray.txt", b"caf\xC3\xA9\r\nd\xFFmn\0\rend".into()).await;
    assert_eq!(text, "café\nd�mn\nend\n");
    assert!(warnings.contains("line 2"), "{warnings}");
}

#[tokio::test]
async fn documents_give_their_text_in_reading_order() {
    let app = TestApp::start().await;
    let drawn = "First line\nSecond line\nThird line\nInside a form\nTwice\n\nSideways\nTyped on top\n";
    for (name, expected) in [
        (
            "screenplay.fountain",
            "Title: Night Ferry\n\nINT. HARBOUR CAFÉ - NIGHT\n\nMARA\n\
             That damn ferry. Damn it. [[Too strong?]]\n\n/* She slams the door. */\n",
        ),
        (
            "screenplay.docx",
            "INT. HARBOUR OFFICE - NIGHT\nThat damn ferry & its crew.\nIt is late\nJoined together\n\
             In a box\nOutside\nSALEM\nمع السلامة\n\nThe footnote\n\nThe endnote\n\nSecond draft\n",
        ),
        (
            "screenplay.pdf",
            "INT. HARBOUR OFFICE - NIGHT\n\nMARA\nThat damn ferry is late again,\nand the café is shut.\n\n\
             The officer shuffles the final files.\n\nCUT TO:\n\nEXT. PIER - DAWN\n",
        ),
        (
            "arabic.pdf",
            &[
                ARABIC,
                "تصل السفينة Blue Star في الساعة 10:45 ومعها ٢٥ راكبا",
                "هَذَا كَلَامٌ مَمْنُوعٌ",
                "ليلى (بصوت منخفض) والله لن أعود",
                "שלום עולם 12 פעמים",
                "She whispers مع السلامة and leaves.\n",
            ]
            .join("\n\n"),
        ),
        ("joining-forms.pdf", "قال سالم (بهدوء): لا سلام قبل 2030\n"),
        ("operators.pdf", drawn),
        // Encrypted, with an empty password.
        ("restricted.pdf", drawn),
    ] {
        let [text, _, warnings] = read(&app, name, sample(name)).await;
        assert_eq!((text.as_str(), warnings.as_str()), (expected, ""), "{name}");
    }
}

#[tokio::test]
async fn a_pdf_of_our_own_reads_back() {
    let app = TestApp::start().await;
    let lines = ["The officer shuffles the final files.", ARABIC, "هَذَا كَلَامٌ مَمْنُوعٌ"];
    let mut sheet = Sheet::new("Night ferry").unwrap();
    for line in lines {
        sheet.row(&[Cell::left(line, BODY, (0.0, WIDTH))]);
    }
    let [text, format, _] = read(&app, "own.pdf", sheet.finish().unwrap()).await;
    assert_eq!(text.lines().filter(|line| !line.is_empty()).take(3).collect::<Vec<_>>(), lines);
    assert_eq!(format, "PDF");
}

#[tokio::test]
async fn pictures_among_the_text_are_warned_of() {
    let app = TestApp::start().await;
    for (name, warning) in [
        ("partly-scanned.pdf", "only a picture on pages 2–3, 5."),
        ("pictures.docx", "pictures and little text"),
    ] {
        let [_, _, warnings] = read(&app, name, sample(name)).await;
        assert!(warnings.contains(warning), "{name}: {warnings}");
    }
}

#[tokio::test]
async fn a_file_without_trustworthy_text_is_refused_with_the_reason() {
    let app = TestApp::start().await;
    let admin = app.sign_in("admin").await;
    let before = app.sql("select count(*) from scripts").await;
    let old_office = |entry: &str| {
        let mut bytes = b"\xD0\xCF\x11\xE0".to_vec();
        bytes.resize(1024, 0);
        bytes.extend(entry.encode_utf16().flat_map(u16::to_le_bytes));
        bytes
    };
    let package =
        r#"<Relationships><Relationship Type="/officeDocument" Target="word/document.xml"/></Relationships>"#;
    let samples = [
        ("scanned.pdf", "is scanned"),
        ("scanned.docx", "is scanned"),
        ("locked.pdf", "locked with a password"),
        ("garbled.pdf", "comes out garbled"),
        ("blank.pdf", "has no text"),
    ];
    let made = [
        ("cut.pdf", sample("screenplay.pdf")[..9000].to_vec(), "damaged"),
        ("cut.docx", sample("screenplay.docx")[..4000].to_vec(), "damaged"),
        ("open.docx", zipped(&[("_rels/.rels", package), ("word/document.xml", "<p><t>Cut")]), "damaged"),
        ("download.pdf", b"Access denied".into(), "damaged"),
        ("locked.docx", old_office("EncryptedPackage"), "locked with a password"),
        ("old.doc", old_office("WordDocument"), "old Word document"),
        ("rich.txt", br"{\rtf1 Late again}".into(), "rich-text document"),
        ("photo.txt", b"\x89PNG\r\n".into(), "an image"),
        ("noise.txt", (0..=255).cycle().take(4000).collect(), "a binary file"),
        ("script.odt", zipped(&[("content.xml", "<a/>")]), "OpenDocument"),
        ("scripts.zip", zipped(&[("one.txt", "Late again")]), "a zip archive"),
        ("empty.txt", Vec::new(), "has no text"),
        ("blank.txt", b" \r\n\t".into(), "has no text"),
    ];
    for (name, bytes, reason) in
        samples.map(|(name, reason)| (name, sample(name), reason)).into_iter().chain(made)
    {
        println!("{name}");
        admin.upload("/api/scripts/upload", "", name, bytes).await.is(422).says(reason);
    }
    assert_eq!(app.sql("select count(*) from scripts").await, before);
}

#[cfg(target_os = "linux")]
#[tokio::test]
async fn a_pdf_that_takes_too_much_memory_costs_only_its_own_process() {
    let app = TestApp::start().await;
    let admin = app.sign_in("admin").await;
    // Its font lists widths for millions of glyphs.
    admin
        .upload("/api/scripts/upload", "", "greedy.pdf", sample("greedy.pdf"))
        .await
        .is(422)
        .says("time or memory");
    read(&app, "screenplay.pdf", sample("screenplay.pdf")).await;
}
