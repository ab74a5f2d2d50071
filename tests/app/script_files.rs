//! The text that comes out of each kind of file, and the files that are refused.

use std::{
    collections::BTreeSet,
    fs::File,
    path::{Path, PathBuf},
    process::Command,
};

use encoding_rs::{SHIFT_JIS, WINDOWS_1252, WINDOWS_1256};
use vantage::{
    pdf::{BODY, Cell, Sheet, WIDTH},
    review::extract::{child, has_pdf_engine},
};

use crate::support::{TestApp, fixture, zipped};

const ARABIC: &str = "قال سالم: لا سلام في الميناء الآن.";

fn sample(name: &str) -> Vec<u8> {
    fixture(&format!("scripts/{name}"))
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
async fn pictures_and_broken_text_are_warned_of() {
    let app = TestApp::start().await;
    for (name, warning) in [
        ("partly-scanned.pdf", "only a picture on pages 2–3, 5."),
        ("nastaliq.pdf", "The text of page 1 came out broken"),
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

/// Uploads and analyzes a sample. Returns the term of each finding, sorted, and what `read` does.
async fn findings(app: &TestApp, name: &str) -> (Vec<String>, [String; 3]) {
    let read = read(app, name, sample(name)).await;
    let id = app.sql(&format!("select script_id from script_versions where file_name = '{name}'")).await;
    app.sign_in("admin").await.post("/api/scripts/analyze", &format!("id={id}")).await.ok();
    let terms = app
        .sql(&format!(
            "set vantage.org_id = '{{firm}}';
             select term from findings_here where script_id = '{id}' and category = 'Sampled'"
        ))
        .await;
    let mut terms: Vec<String> = terms.lines().map(str::to_owned).collect();
    terms.sort();
    (terms, read)
}

async fn with_terms(terms: &[&str]) -> TestApp {
    let app = TestApp::start().await;
    app.sql("delete from glossary_terms").await;
    let admin = app.sign_in("admin").await;
    for term in BTreeSet::from_iter(terms) {
        admin.post("/api/glossary/create", &format!("text={term}&category=Sampled&severity=high")).await.ok();
    }
    app
}

#[tokio::test]
async fn a_pdf_has_the_findings_of_its_docx_whatever_made_it() {
    let mut terms = [
        "shuffles",
        "whisky",
        "casino",
        "café",
        "казино",
        "καζίνο",
        "سلاح",
        "سلاح",
        "إعلان",
        "قمار",
        "خمر ممنوع",
        "Blue Star",
        "הימורים",
        "शराब",
        "किताब",
        "guaranteed returns",
        "jackpot",
    ];
    terms.sort();
    let app = with_terms(&terms).await;
    for name in [
        "ferry.docx",
        "ferry-libreoffice.pdf",
        "ferry-cairo.pdf",
        "ferry-chromium-dejavu.pdf",
        "ferry-chromium-sans.pdf",
        "ferry-chromium-serif.pdf",
    ] {
        let (found, [text, _, warnings]) = findings(&app, name).await;
        assert_eq!(found, terms, "{name}: {text}");
        assert_eq!(warnings, "", "{name}");
    }
}

#[tokio::test]
async fn words_stay_whole_in_any_layout_or_font_and_across_pages() {
    let samples: [(&str, &[&str]); 11] = [
        ("centred-cells.pdf", &["casino", "whisky"]),
        ("space-in-word.pdf", &["خمر", "قمار"]),
        ("inline-font.pdf", &["خمر", "قمار"]),
        ("columns.pdf", &[["guaranteed returns"; 8], ["miracle cure"; 8]].concat()),
        ("footnote-marks.pdf", &["casino", "casino", "guaranteed returns"]),
        ("type-3.pdf", &["casino", "damn"]),
        ("predefined-cjk.pdf", &["カジノ"]),
        ("form.pdf", &["casino", "never drawn"]),
        ("phrase-over-page-break.pdf", &["guaranteed returns", "last bet", "lumen", "miracle cure"]),
        ("continued.pdf", &["blue draft", "draft copy", "guaranteed returns", "miracle cure"]),
        ("refrain.pdf", &["damn"; 4]),
    ];
    let app = with_terms(&samples.map(|(_, terms)| terms).concat()).await;
    for (name, terms) in samples {
        let (found, [text, _, warnings]) = findings(&app, name).await;
        assert_eq!(found, terms, "{name}: {text}");
        assert_eq!(warnings, "", "{name}");
    }
}

#[tokio::test]
async fn a_raised_number_in_a_docx_is_no_part_of_its_word() {
    let raised = |text: &str| format!(r#"<r><rPr><vertAlign val="superscript"/></rPr><t>{text}</t></r>"#);
    let body = format!("<p><r><t>casino</t></r>{}<r><t> 1</t></r>{}</p>", raised("12"), raised("st"));
    let package = r#"<Relationship Type="a/officeDocument" Target="word/document.xml"/>"#;
    let file = zipped(&[("_rels/.rels", package), ("word/document.xml", &body)]);
    assert_eq!(read(&TestApp::start().await, "marks.docx", file).await[0], "casino¹² 1st\n");
}

#[tokio::test]
async fn a_pdf_with_a_faulty_index_is_read_with_its_fields() {
    let app = TestApp::start().await;
    let faulty = String::from_utf8(sample("form.pdf")).unwrap().replace("startxref", "");
    let [text, _, warnings] = read(&app, "faulty.pdf", faulty.into_bytes()).await;
    assert_eq!(text, "Title:\nCasino Night\nNever drawn\n");
    assert_eq!(warnings, "This PDF has faults, and was read as far as they allow. Check its text.");
}

fn write_script(path: &Path, script: &str) {
    // A file that this process had open for writing could still be open in another test's fork, and not run.
    let write = r#"printf '#!/bin/sh\n%s\n' "$1" >"$0" && chmod +x "$0""#;
    assert!(Command::new("sh").args(["-c", write]).arg(path).arg(script).status().unwrap().success());
}

fn open_sample(name: &str) -> File {
    File::open(format!("{}/tests/fixtures/scripts/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Makes a reader in `folder` whose `pdftotext` is that shell script, or is not installed.
fn reader_with(folder: &Path, engine: Option<&str>) -> PathBuf {
    if let Some(script) = engine {
        write_script(&folder.join("pdftotext"), &format!("PATH=/usr/bin:/bin\n{script}"));
    }
    let reader = folder.join("reader");
    write_script(
        &reader,
        &format!(r#"PATH='{}' exec '{}' "$@""#, folder.display(), env!("CARGO_BIN_EXE_vantage")),
    );
    reader
}

/// The text and warnings, or the refusal.
async fn read_with(engine: Option<&str>, name: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    match child::ask(Some(&reader_with(folder.path(), engine)), open_sample(name)).await.unwrap() {
        Ok(read) => read.text + &read.warnings.join(" "),
        Err(refusal) => format!("Refused: {refusal}"),
    }
}

#[tokio::test]
async fn without_poppler_or_its_data_a_pdf_is_read_with_a_warning_that_names_the_package() {
    assert!(has_pdf_engine());
    // What Poppler 22.12 prints for a page in such an encoding when poppler-data is missing.
    let no_data = r#"echo "Syntax Error: Missing language pack for 'Adobe-Japan1' mapping" >&2
        echo '<doc><page height="792"></page><page height="792"></page></doc>'"#;
    for (engine, name, expected) in [
        (None, "ferry-libreoffice.pdf", ["guaranteed\n\nreturns", "لا سلاح", "package poppler-utils"]),
        (None, "type-3.pdf", ["Damn it the casino", "simpler way", "package poppler-utils"]),
        (
            None,
            "predefined-cjk.pdf",
            ["The ferry leaves", "could be read on page 1", "package poppler-utils"],
        ),
        (Some(no_data), "predefined-cjk.pdf", ["The ferry leaves", "read on page 1", "package poppler-data"]),
        (Some("exit 1"), "form.pdf", ["Title:", "Casino Night", "only be read in a simpler way"]),
    ] {
        let read = read_with(engine, name).await;
        assert!(expected.iter().all(|part| read.contains(part)), "{name}: {read}");
    }
}

#[cfg(target_os = "linux")]
#[tokio::test]
async fn poppler_has_the_limits_of_the_reader_and_ends_with_it() {
    let tell_limits = r#"echo "<page><line><word>seconds $(ulimit -t) kilobytes $(ulimit -d)</word></page>""#;
    let read = read_with(Some(tell_limits), "form.pdf").await;
    assert!(read.starts_with("seconds 60 kilobytes 1048576\n"), "{read}");
    let read = read_with(Some("kill -KILL $$"), "form.pdf").await;
    assert!(read.contains("too much time or memory"), "{read}");

    // This one outlives its reader, and holds a pipe open for as long as it lives.
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("alive");
    nix::unistd::mkfifo(&pipe, nix::sys::stat::Mode::S_IRWXU).unwrap();
    let engine = format!("exec 3>'{}'; kill -KILL $PPID; sleep 30; echo survived >&3", pipe.display());
    let reader = reader_with(folder.path(), Some(&engine));
    let heard = tokio::task::spawn_blocking(|| std::fs::read_to_string(pipe));
    assert!(child::ask(Some(&reader), open_sample("form.pdf")).await.unwrap().is_err());
    assert_eq!(heard.await.unwrap().unwrap(), "");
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
