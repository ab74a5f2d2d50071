//! Reads the Rust source to learn which strings an expression can stand for.
//!
//! It follows literals, constants, `let`s, branches, and calls of functions that return one of those. That
//! covers how the stores put statements together, and a store that does something else fails the test.

use std::collections::BTreeSet;

use syn::{
    Block, Expr, FnArg, Lit, Pat, Signature, Stmt,
    spanned::Spanned,
    visit::{self, Visit},
};

use crate::support::source;

pub type Strings = BTreeSet<String>;

/// A function or a constant.
pub struct Item {
    pub file: String,
    name: String,
    parameters: Vec<String>,
    body: Expr,
    lets: Vec<(String, Expr)>,
    pub calls: Vec<Call>,
}

/// A method's `name` starts with a dot. A function's is its last two segments, such as `Picker::new`.
pub struct Call {
    pub name: String,
    pub arguments: Vec<Expr>,
    pub line: usize,
}

pub struct Source {
    pub items: Vec<Item>,
}

impl Source {
    pub fn read() -> Self {
        let mut items = Vec::new();
        for (file, code) in source::files("src", ".rs") {
            ItemFinder { file: &file, items: &mut items }.visit_file(&syn::parse_file(&code).unwrap());
        }
        Self { items }
    }

    /// Every string that `expression`, written inside `item`, can be. `None` if that can't be worked out.
    pub fn strings(&self, item: &Item, expression: &Expr) -> Option<Strings> {
        let strings = |expression: &Expr| self.strings(item, expression);
        match expression {
            Expr::Lit(literal) => match &literal.lit {
                Lit::Str(text) => Some([text.value()].into()),
                _ => None,
            },
            Expr::Path(path) => self.named(item, &path.path.segments.last()?.ident.to_string()),
            Expr::Reference(reference) => strings(&reference.expr),
            Expr::Try(attempt) => strings(&attempt.expr),
            Expr::Block(block) => strings(last_of(&block.block)?),
            Expr::If(choice) => {
                union([strings(last_of(&choice.then_branch)?), strings(&choice.else_branch.as_ref()?.1)])
            }
            Expr::Match(choice) => union(choice.arms.iter().map(|arm| strings(&arm.body))),
            // A table of choices, as `parse::one_of` takes it. The SQL is last in each row.
            Expr::Array(rows) => union(rows.elems.iter().map(strings)),
            Expr::Tuple(row) => strings(row.elems.last()?),
            Expr::MethodCall(call) => match call.method.to_string().as_str() {
                "unwrap_or" => union([strings(&call.receiver), strings(&call.args[0])]),
                "iter" | "map" | "collect" => strings(&call.receiver),
                "optional" => strings(&call.args[1]),
                method => self.named(item, method),
            },
            Expr::Call(call) => match name_of(&call.func)?.rsplit("::").next()? {
                "Ok" | "Some" | "one_of" => strings(&call.args[0]),
                // It picks one of a pair of column lists.
                "columns_for" => strings(&call.args[1]),
                function => {
                    let called = self.nearest(item, function)?;
                    self.strings(called, &called.body)
                }
            },
            _ => None,
        }
    }

    /// Each way of joining one string of every piece.
    pub fn joined<'a>(&self, item: &Item, pieces: impl IntoIterator<Item = &'a Expr>) -> Option<Strings> {
        pieces.into_iter().try_fold(Strings::from([String::new()]), |starts, piece| {
            let ends = self.strings(item, piece)?;
            Some(
                starts
                    .iter()
                    .flat_map(|start| ends.iter().map(move |end| format!("{start} {end}")))
                    .collect(),
            )
        })
    }

    fn named(&self, item: &Item, name: &str) -> Option<Strings> {
        if let Some((_, value)) = item.lets.iter().find(|(bound, _)| bound == name) {
            return self.strings(item, value);
        }
        if let Some(position) = item.parameters.iter().position(|parameter| parameter == name) {
            return self.passed_to(item, position);
        }
        let constant = self.nearest(item, name)?;
        self.strings(constant, &constant.body)
    }

    fn passed_to(&self, function: &Item, position: usize) -> Option<Strings> {
        let mut passed = Vec::new();
        for caller in self.items.iter().filter(|caller| caller.file == function.file) {
            let calls = caller.calls.iter().filter(|call| call.name == function.name);
            passed.extend(calls.map(|call| self.strings(caller, &call.arguments[position])));
        }
        union(passed).filter(|strings| !strings.is_empty())
    }

    /// The item of that name whose file shares the most of its path with that of `from`.
    fn nearest(&self, from: &Item, name: &str) -> Option<&Item> {
        let shared =
            |item: &&Item| item.file.split('/').zip(from.file.split('/')).take_while(|(a, b)| a == b).count();
        self.items.iter().filter(|item| item.name == name).max_by_key(shared)
    }
}

fn union(sets: impl IntoIterator<Item = Option<Strings>>) -> Option<Strings> {
    Some(sets.into_iter().collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
}

fn last_of(block: &Block) -> Option<&Expr> {
    match block.stmts.last()? {
        Stmt::Expr(expression, None) => Some(expression),
        _ => None,
    }
}

fn name_of(function: &Expr) -> Option<String> {
    let Expr::Path(path) = function else { return None };
    let names: Vec<String> = path.path.segments.iter().map(|segment| segment.ident.to_string()).collect();
    Some(names[names.len().saturating_sub(2)..].join("::"))
}

fn bound_name(pattern: &Pat) -> Option<String> {
    match pattern {
        Pat::Ident(name) => Some(name.ident.to_string()),
        Pat::Type(typed) => bound_name(&typed.pat),
        _ => None,
    }
}

struct ItemFinder<'a> {
    file: &'a str,
    items: &'a mut Vec<Item>,
}

impl ItemFinder<'_> {
    fn add(&mut self, name: &syn::Ident, parameters: Vec<String>, body: Expr) {
        let mut item = Item {
            file: self.file.to_owned(),
            name: name.to_string(),
            parameters,
            body: body.clone(),
            lets: Vec::new(),
            calls: Vec::new(),
        };
        item.visit_expr(&body);
        self.items.push(item);
    }

    fn add_function(&mut self, signature: &Signature, block: &Block) {
        let parameters = signature.inputs.iter().filter_map(|input| match input {
            FnArg::Typed(typed) => Some(bound_name(&typed.pat).unwrap_or_default()),
            FnArg::Receiver(_) => None,
        });
        self.add(&signature.ident, parameters.collect(), syn::parse_quote!(#block));
    }
}

impl Visit<'_> for ItemFinder<'_> {
    fn visit_item_fn(&mut self, function: &syn::ItemFn) {
        self.add_function(&function.sig, &function.block);
    }

    fn visit_impl_item_fn(&mut self, function: &syn::ImplItemFn) {
        self.add_function(&function.sig, &function.block);
    }

    fn visit_item_const(&mut self, constant: &syn::ItemConst) {
        self.add(&constant.ident, Vec::new(), (*constant.expr).clone());
    }

    fn visit_impl_item_const(&mut self, constant: &syn::ImplItemConst) {
        self.add(&constant.ident, Vec::new(), constant.expr.clone());
    }
}

impl Visit<'_> for Item {
    fn visit_local(&mut self, local: &syn::Local) {
        self.lets.extend(bound_name(&local.pat).zip(local.init.as_ref().map(|init| (*init.expr).clone())));
        visit::visit_local(self, local);
    }

    fn visit_item_const(&mut self, constant: &syn::ItemConst) {
        self.lets.push((constant.ident.to_string(), (*constant.expr).clone()));
    }

    fn visit_expr_call(&mut self, call: &syn::ExprCall) {
        let arguments = call.args.iter().cloned().collect();
        let line = call.span().start().line;
        self.calls.extend(name_of(&call.func).map(|name| Call { name, arguments, line }));
        visit::visit_expr_call(self, call);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        let arguments = call.args.iter().cloned().collect();
        self.calls.push(Call {
            name: format!(".{}", call.method),
            arguments,
            line: call.method.span().start().line,
        });
        visit::visit_expr_method_call(self, call);
    }
}
