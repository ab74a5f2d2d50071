//! One route as OpenAPI describes it.

use schemars::JsonSchema;
use serde_json::{Map, Value, json};

use super::{Resource, Writes, changes::UPDATED_SINCE, handlers::LIMIT, members::schema_of};
use crate::{input::Field, list::SEARCH};

pub(super) const REFUSALS: [(u16, &str); 8] = [
    (401, "You are not signed in, or the token has ended."),
    (403, "The permission is missing, or the action is not allowed on this row."),
    (404, "There is no such row, or you may not see it."),
    (409, "The row has changed, or its status does not allow this."),
    (413, "The body is too large."),
    (422, "The input is invalid. `fields` has each field's own message."),
    (429, "The token has made too many requests. `Retry-After` says how long to wait."),
    (503, "The server is too busy, or something is stuck or full."),
];
const SORT: Field = Field::new("sort", "The order, as in the address of its page");
pub const AFTER: Field = Field::new("after", "The `next` of the page before").up_to(1000);

#[derive(Clone)]
pub struct Operation(pub(super) Value);

impl Operation {
    /// `id` is its name in a generated client, and `group` its heading in the reference.
    pub fn new(id: &str, group: &str, summary: &str) -> Self {
        let refusal = |(status, _): (u16, &str)| {
            (status.to_string(), json!({ "$ref": format!("#/components/responses/{status}") }))
        };
        let responses: Map<String, Value> = REFUSALS.into_iter().map(refusal).collect();
        Self(
            json!({ "operationId": id, "tags": [group], "summary": summary, "parameters": [], "responses": responses }),
        )
    }

    pub fn answering<T: JsonSchema>(self, status: u16) -> Self {
        self.answering_with(status, schema_of::<T>())
    }

    pub fn answering_with(mut self, status: u16, schema: Value) -> Self {
        self.0["responses"][status.to_string()] =
            json!({ "description": "Done.", "content": { "application/json": { "schema": schema } } });
        self
    }

    /// One more member of an answer with the status 200.
    pub fn also_answering<T: JsonSchema>(mut self, name: &str) -> Self {
        self.0["responses"]["200"]["content"]["application/json"]["schema"]["properties"][name] =
            schema_of::<T>();
        self
    }

    pub fn listing<T: JsonSchema>(self) -> Self {
        self.filtered_by(&[AFTER]).answering_with(200, page_schema(schema_of::<T>()))
    }

    pub fn filtered_by(mut self, fields: &[Field]) -> Self {
        for Field { name, label, max_length } in fields {
            let schema = json!({ "type": "string", "maxLength": max_length });
            self.add_parameter(
                json!({ "name": name, "in": "query", "description": label, "schema": schema }),
            );
        }
        self
    }

    pub fn requiring(mut self, field: Field, example: &str) -> Self {
        self.add_parameter(json!({
            "name": field.name, "in": "query", "required": true, "description": field.label,
            "schema": { "type": "string" }, "example": example,
        }));
        self
    }

    /// Each field is read as a form's is, so a number or a boolean may also be sent as text.
    pub fn taking(mut self, fields: &[Field], example: &str) -> Self {
        let member = |field: &Field| {
            let kinds = ["string", "number", "boolean", "array", "null"];
            (
                field.name.to_owned(),
                json!({ "type": kinds, "maxLength": field.max_length, "description": field.label }),
            )
        };
        let schema =
            json!({ "type": "object", "properties": fields.iter().map(member).collect::<Map<_, _>>() });
        let example: Value = serde_json::from_str(example).unwrap_or_default();
        self.0["requestBody"] = json!({ "required": true, "content": { "application/json": { "schema": schema, "example": example } } });
        self
    }

    /// The same fields may come as `multipart/form-data`, with a file.
    pub fn or_uploading(mut self, file: Field) -> Self {
        let content = &mut self.0["requestBody"]["content"];
        let mut schema = content["application/json"]["schema"].clone();
        schema["properties"][file.name] =
            json!({ "type": "string", "format": "binary", "description": file.label });
        content["multipart/form-data"] = json!({ "schema": schema });
        self
    }

    pub(super) fn add_parameter(&mut self, parameter: Value) {
        self.0["parameters"].as_array_mut().into_iter().for_each(|all| all.push(parameter.clone()));
    }
}

fn page_schema(item: Value) -> Value {
    json!({
        "type": "object",
        "required": ["items", "next"],
        "properties": {
            "items": { "type": "array", "items": item },
            "next": { "type": ["string", "null"], "description": "Send it as `after` for the next page." },
        },
    })
}

fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

impl Resource {
    fn operation(&self, verb: &str, subject: &str) -> Operation {
        let id: String = subject.split([' ', '_']).map(capitalized).collect();
        let summary = format!("{} {}", capitalized(verb), subject.replace('_', " "));
        Operation::new(&format!("{verb}{id}"), &capitalized(&self.name.replace('_', " ")), &summary)
    }

    pub(crate) fn describe_list(&self) -> Operation {
        let operation = self
            .operation("list", self.name)
            .filtered_by(self.filters)
            .filtered_by(&[SEARCH, SORT, AFTER, LIMIT]);
        let mut page = page_schema((self.schema)());
        if self.tracked.is_none() {
            return operation.answering_with(200, page);
        }
        page["properties"]["deleted"] = json!({
            "type": "array",
            "items": { "type": "string", "format": "uuid" },
            "description": "On the first page for an `updated_since`: the rows that have left this list since.",
        });
        page["properties"]["next_updated_since"] = json!({ "type": "string", "format": "date-time", "description": "With `deleted`: what to send next time." });
        operation.filtered_by(&[UPDATED_SINCE]).answering_with(200, page)
    }

    pub fn describe_row(&self) -> Operation {
        self.operation("get", self.noun).answering_with(200, (self.schema)())
    }

    pub fn describe_create(&self, fields: &[Field], example: &str) -> Operation {
        self.operation("create", self.noun).taking(fields, example).answering_with(201, self.written())
    }

    pub(crate) fn describe_update(&self, writes: Writes) -> Operation {
        let version = Field::new(
            "version",
            "The version that was read. If it is no longer the latest, the answer is 409",
        );
        let fields = [writes.fields, &[version]].concat();
        self.operation("update", self.noun).taking(&fields, "{}").answering_with(200, self.written())
    }

    pub(crate) fn describe_delete(&self) -> Operation {
        let mut operation = self.operation("delete", self.noun);
        operation.0["responses"]["204"] = json!({ "description": "Deleted." });
        operation
    }

    /// Someone who may not see the row that they wrote gets only its id.
    fn written(&self) -> Value {
        let mut schema = (self.schema)();
        schema["required"] = json!(["id"]);
        schema["properties"]["warnings"] = json!({ "type": "array", "items": { "type": "string" }, "description": "What a page would have asked about." });
        schema
    }
}
