use leptos::prelude::*;
use qrcodegen::{QrCode, QrCodeEcc};

/// In modules. A reader needs this much white around the code.
const MARGIN: i32 = 4;

/// `None` for a text that is too long.
pub fn qr_code(text: &str, label: &'static str) -> Option<AnyView> {
    let code = QrCode::encode_text(text, QrCodeEcc::Medium).ok()?;
    let modules = (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y)));
    let dark = modules.filter(|(x, y)| code.get_module(*x, *y));
    let path: String = dark.map(|(x, y)| format!("M{} {}h1v1h-1z", x + MARGIN, y + MARGIN)).collect();
    let side = code.size() + 2 * MARGIN;
    let view_box = format!("0 0 {side} {side}");
    Some(
        view! { <svg class="qr" viewBox=view_box role="img" aria-label=label><path d=path /></svg> }
            .into_any(),
    )
}
