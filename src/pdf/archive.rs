//! PDF/A-3, the kind of PDF that archives take, and the Factur-X invoice inside one.

use chrono::{Datelike, NaiveDate};
use krilla::{
    Document, SerializeSettings,
    configure::{Archival, ConfigurationBuilder},
    embed::{AssociationKind, EmbeddedFile, MimeType},
    metadata::{DateTime, Metadata},
};

use crate::error::{AppError, Result};

const FILE_NAME: &str = "factur-x.xml";
const NAMESPACE: &str = "urn:factur-x:pdfa:CrossIndustryDocument:invoice:1p0#";
/// Each property of the metadata that Factur-X asks for: its name, its value and what it is.
const PROPERTIES: [(&str, &str, &str); 4] = [
    ("DocumentType", "INVOICE", "The kind of document"),
    ("DocumentFileName", FILE_NAME, "The name of the embedded XML file"),
    ("Version", "1.0", "The version of the Factur-X schema"),
    ("ConformanceLevel", "EN 16931", "The Factur-X profile"),
];

pub struct Archive {
    /// The document's own date, so that it is the same whenever it is downloaded.
    pub date: NaiveDate,
    /// An invoice in EN 16931's XML.
    pub invoice: Option<String>,
}

impl Archive {
    pub(super) fn start(&self, metadata: Metadata) -> Result<Document> {
        let configuration = ConfigurationBuilder::new().with_archival_validator(Archival::A3_B).finish();
        let configuration = configuration.map_err(|error| AppError::internal(format!("{error:?}")))?;
        let mut document =
            Document::new_with(SerializeSettings { configuration, ..SerializeSettings::default() });
        let date =
            DateTime::new(self.date.year() as u16).month(self.date.month() as u8).day(self.date.day() as u8);
        let date = date.hour(0).minute(0).second(0).utc_offset_hour(0);
        document.set_metadata(metadata.creation_date(date).language("en".to_owned()));
        if let Some(xml) = &self.invoice {
            document.embed_file(EmbeddedFile {
                path: FILE_NAME.to_owned(),
                mime_type: MimeType::new("text/xml"),
                description: Some("Factur-X invoice".to_owned()),
                association_kind: AssociationKind::Alternative,
                data: xml.clone().into_bytes().into(),
                modification_date: Some(date),
                compress: Some(true),
                location: None,
            });
        }
        Ok(document)
    }

    pub(super) fn finish(&self, pdf: Vec<u8>) -> Result<Vec<u8>> {
        if self.invoice.is_some() { declare_factur_x(&pdf).map_err(AppError::internal) } else { Ok(pdf) }
    }
}

/// krilla takes no metadata of another's making, so it is added to the finished file.
fn declare_factur_x(pdf: &[u8]) -> anyhow::Result<Vec<u8>> {
    let mut document = lopdf::Document::load_mem(pdf)?;
    let id = document.catalog()?.get(b"Metadata")?.as_reference()?;
    let stream = document.get_object_mut(id)?.as_stream_mut()?;
    let mut xmp = String::from_utf8(stream.content.clone())?;
    // PDF/A takes a property of another standard only if the file describes it.
    let schemas = "<pdfaExtension:schemas><rdf:Bag>";
    let at = xmp.find(schemas).ok_or_else(|| anyhow::anyhow!("the PDF's metadata lists no schemas"))?;
    xmp.insert_str(at + schemas.len(), &schema());
    let values: String =
        PROPERTIES.iter().map(|(name, value, _)| format!("<fx:{name}>{value}</fx:{name}>")).collect();
    let description =
        format!(r#"<rdf:Description rdf:about="" xmlns:fx="{NAMESPACE}">{values}</rdf:Description>"#);
    stream.set_content(xmp.replace("</rdf:RDF>", &format!("{description}</rdf:RDF>")).into_bytes());
    let mut bytes = Vec::new();
    document.save_to(&mut bytes)?;
    Ok(bytes)
}

fn schema() -> String {
    let property = |(name, _, meaning): &(&str, &str, &str)| {
        format!(
            "<rdf:li rdf:parseType=\"Resource\"><pdfaProperty:name>{name}</pdfaProperty:name>\
             <pdfaProperty:valueType>Text</pdfaProperty:valueType>\
             <pdfaProperty:category>external</pdfaProperty:category>\
             <pdfaProperty:description>{meaning}</pdfaProperty:description></rdf:li>"
        )
    };
    let properties: String = PROPERTIES.iter().map(property).collect();
    format!(
        "<rdf:li rdf:parseType=\"Resource\"><pdfaSchema:schema>Factur-X PDFA Extension Schema</pdfaSchema:schema>\
         <pdfaSchema:namespaceURI>{NAMESPACE}</pdfaSchema:namespaceURI><pdfaSchema:prefix>fx</pdfaSchema:prefix>\
         <pdfaSchema:property><rdf:Seq>{properties}</rdf:Seq></pdfaSchema:property></rdf:li>"
    )
}
