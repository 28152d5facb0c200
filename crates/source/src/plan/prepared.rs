//! The text that is compiled once for a whole search: the test with calls of the harness's hook, on the same lines.

use stub::TestModel;

use super::{Plan, Readings};
use crate::splices::{Splices, line_end};
use crate::syntax::{Syntax, is_comment, unescaped};

const HOOK: &str = "dev.stubcoder.harness.hook.Hook";
const TEXT_BLOCK: &str = "\"\"\"";

impl Plan<'_> {
    /// Without `extras`, the user's expressions that compile are left as they are, which javac may be less strict with.
    pub fn prepared(&self, readings: &Readings, model: &TestModel, extras: bool) -> String {
        let (source, mut splices) = (self.source(), Splices::default());
        let is_host = |method: &crate::Method| self.hosts.iter().any(|(host, _)| host.node == method.node);
        let is_sound = |method: &crate::Method| {
            readings.errors.iter().all(|at| !method.node.holds(*at) || self.is_repairable(*at))
        };
        self.file.quarantine(&readings.errors, &mut splices, |method| is_host(method) && is_sound(method));
        self.file.empty_tests(&mut splices, is_host);

        let offers = if extras { self.offers(readings) } else { Vec::new() };
        for (site, id) in self.sites.iter().zip(0..) {
            for (offer, (node, is_answer)) in
                offers.iter().enumerate().filter(|(_, (node, _))| self.site_before(*node).0 == id)
            {
                let cast = if *is_answer { "(org.mockito.stubbing.Answer<?>) " } else { "" };
                splices.insert(
                    site.offset,
                    format!("{HOOK}.offer({offer}, () -> {cast}({})); ", on_one_line(*node, source)),
                );
            }
            let locals: Vec<_> = site.locals.iter().map(|name| name.text(source)).collect();
            let names = locals.iter().map(|name| unescaped(name)).collect::<Vec<_>>().join(",");
            let (selves, locals) = (self.hosts[site.host].0.selves.join(", "), locals.join(", "));
            let values =
                format!("new java.lang.Object[] {{{selves}}}, \"{names}\", new java.lang.Object[] {{{locals}}}");
            splices.insert(site.offset, format!("{HOOK}.at({id}, {}, {values}); ", site.leads));
        }
        for ((_, stub), existing) in self.stubs.iter().zip(&model.existing) {
            splices.insert(stub.statement.start_byte(), format!("{{ if ({HOOK}.keep({})) {{ ", existing.id.0));
            if !existing.compiles {
                splices.blank(source, stub.statement.byte_range(), "");
            }
            // It takes the place of the semicolon, so it comes before the hook of a statement that follows at once.
            let end = stub.statement.end_byte();
            let close = format!(" {HOOK}.kept(); }} }}");
            if existing.compiles {
                splices.replace(end - 1..end, format!(";{close}"));
            } else {
                splices.insert(stub.statement.start_byte(), close);
            }
        }
        for broken in &model.broken_verifications {
            splices.blank(source, self.verifications[broken.call.id.0 as usize].statement.byte_range(), ";");
        }
        for hole in &model.holes {
            let node = self.holes[hole.id.0 as usize].node;
            if !hole.compiles {
                splices.blank(source, node.byte_range(), &format!("{HOOK}.hole({}, null)", hole.id.0));
            } else if extras {
                let cast = if hole.ty.is_primitive() { format!("({}) ", hole.ty) } else { String::new() };
                splices.insert(node.start_byte(), format!("{cast}{HOOK}.hole({}, ", hole.id.0));
                splices.insert(node.end_byte(), ")");
            }
        }
        splices.apply(source)
    }
}

/// A copy of the node's text that means the same and adds no line.
fn on_one_line(node: tree_sitter::Node, source: &str) -> String {
    let mut splices = Splices::default();
    for inner in node.descendants() {
        if is_comment(inner) {
            splices.replace(inner.byte_range(), " ");
        } else if inner.kind() == "string_literal" && inner.text(source).starts_with(TEXT_BLOCK) {
            splices.replace(inner.byte_range(), text_block_on_one_line(inner.text(source)));
        }
    }
    splices.apply_within(source, node.byte_range()).replace(['\n', '\r'], " ")
}

/// The block's raw content as a plain literal, with the two calls by which Java defines its value.
fn text_block_on_one_line(block: &str) -> String {
    let content = &block[line_end(block, 0).1..];
    let content = content.strip_suffix(TEXT_BLOCK).unwrap_or(content);
    // A Unicode escape is read before all else, unless its backslash is itself escaped.
    let pieces: Vec<_> = content.split(r"\\").map(unescaped).collect();
    let raw = pieces.join(r"\\").replace('\\', r"\\").replace('"', "\\\"").replace('\r', r"\r").replace('\n', r"\n");
    format!("\"{raw}\".stripIndent().translateEscapes()")
}
