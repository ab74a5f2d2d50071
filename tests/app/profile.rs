use std::io::Cursor;

use image::{ImageEncoder, ImageFormat, Rgb, RgbImage, codecs::jpeg::JpegEncoder};

use crate::support::{Answer, PASSWORD, TestApp};

const UPLOAD: &str = "/api/profile/picture";
const END: &str = "/api/profile/end_sign_in";

/// White on the left and black on the right, marked as needing a quarter turn clockwise.
fn sideways_photo() -> Vec<u8> {
    let photo = RgbImage::from_fn(90, 60, |x, _| Rgb([if x < 45 { 255 } else { 0 }; 3]));
    let exif = b"MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    let mut bytes = Vec::new();
    let mut encoder = JpegEncoder::new(&mut bytes);
    encoder.set_exif_metadata(exif.to_vec()).unwrap();
    encoder.encode_image(&photo).unwrap();
    bytes
}

#[tokio::test]
async fn a_picture_is_made_small_and_upright_and_shown_only_within_reach() {
    let app = TestApp::start().await;
    let mei = app.sign_in("member").await;
    mei.upload(UPLOAD, "", "me.jpg", sideways_photo()).await.ok();
    let served = mei.get("/pictures/{member}").await.ok().lacks("Exif");
    assert_eq!(served.header("content-type"), "image/jpeg");
    let picture = image::load_from_memory(&served.bytes).unwrap().to_luma8();
    assert_eq!(picture.dimensions(), (192, 192));
    assert!(picture.get_pixel(170, 20).0[0] > 200 && picture.get_pixel(20, 170).0[0] < 50);

    let address = app.fill("/pictures/{member}");
    assert!(mei.get("/").await.body.contains(&address));
    assert_eq!(app.sign_in("adi").await.get("/people").await.attributes("src"), [address.as_str()]);
    assert_eq!(app.sql_as("manager", "select 1 from pictures").await.unwrap(), "");
    app.disable_row_security().await;
    for (account, status) in [("adi", 200), ("owner", 200), ("manager", 404), ("outsider", 404)] {
        app.sign_in(account).await.get(&address).await.is(status);
    }

    mei.post("/api/profile/remove_picture", "").await.ok();
    mei.get(&address).await.is(404);
    let log =
        app.sql("select action, before, after from audit_log where subject = 'pictures' order by id").await;
    assert_eq!(log, "insert||\ndelete||");
}

#[tokio::test]
async fn what_is_no_picture_or_too_large_is_refused() {
    let app = TestApp::start().await;
    let mei = app.sign_in("member").await;
    let mut png = Vec::new();
    RgbImage::new(1, 1).write_to(&mut Cursor::new(&mut png), ImageFormat::Png).unwrap();
    for bytes in [Vec::new(), b"<svg/>".to_vec(), png[..40].to_vec()] {
        mei.upload(UPLOAD, "", "me.png", bytes).await.is(422).says("can't be read as a picture");
    }
    // The frame header's height and width.
    let mut huge = sideways_photo();
    let frame = huge.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
    huge[frame + 5..frame + 9].fill(0x30);
    mei.upload(UPLOAD, "", "me.jpg", huge).await.is(422).says("too many pixels");
    mei.upload(UPLOAD, "", "me.png", vec![0; (5 << 20) + 1]).await.is(413).says("5 MB");
    mei.post(UPLOAD, "").await.is(422).says("Choose a file");
    mei.upload(UPLOAD, "", "wrongly-named.txt", png).await.ok();
}

#[tokio::test]
async fn sign_ins_are_listed_and_ended_by_their_holder_alone() {
    let app = TestApp::start().await;
    let (here, there) = (app.sign_in("adi").await, app.stranger());
    let sign_in = there.form("/api/sign_in", &format!("email=adi@example.com&password={PASSWORD}"));
    Answer::of(sign_in.header("user-agent", "Mozilla/5.0 (X11; Linux x86_64) Gecko/20100101 Firefox/140.0"))
        .await
        .ok();
    let page = here.get("/profile").await.says("Unknown browser This one").says("Firefox on Linux");
    let id = app.sql("select id from sessions where browser is not null").await;

    let viewed = app.view_as("adi").await;
    viewed.get("/profile").await.ok().lacks("Firefox").lacks(END);
    viewed.post(END, &format!("id={id}")).await.is(403);
    let in_view = "select act_as('{adi}', '{firm}', '{rian}', '{nothing}');";
    for call in ["select my_sign_ins()".to_owned(), format!("select end_my_sign_in('{id}')")] {
        assert!(app.sql_as("adi", &format!("{in_view} {call}")).await.is_err(), "{call}");
    }
    app.sign_in("owner").await.post(END, &format!("id={id}")).await.is(404);

    there.me().await;
    here.post(END, &format!("id={id}")).await.ok();
    there.get("/api/v1/me").await.is(401);
    here.proceed(&page, END, "").await.says("You are signed out");
    here.get("/api/v1/me").await.is(401);
}

#[tokio::test]
async fn the_profile_says_what_one_may_do() {
    let app = TestApp::start().await;
    app.set_override("member", "entries.edit", "all").await;
    let page = app.sign_in("member").await.get("/profile").await.lacks("manage teams");
    page.says("see time entries (your own)").says("delete time entries (your own, set for you)");
    app.sign_in("adi").await.get("/profile").await.says("see people (yours and your team's)");
}
