//! Writes a stub program into the file as its author would have: in the file's style, touching nothing else.

mod containers;
mod expression;
mod layout;
mod literal;
mod mend;
mod names;
mod statement;
mod style;

use std::collections::BTreeMap;

use stub::{Program, SiteId, TestModel, Type};

use crate::splices::Splices;
use crate::syntax::Syntax;
use crate::{Plan, Readings, orphans};
use expression::Writer;

/// The versions of the language and of Mockito that the text must suit.
#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    pub release: u32,
    pub mockito: u32,
}

/// Ways to write the same program, for when the natural one does not compile or pass.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RenderOptions {
    /// The `do..when` form and typed matchers, which leave javac nothing to infer.
    pub explicit: bool,
    /// Every call gets a local, so that none is made while a stubbing is unfinished.
    pub hoisted: bool,
    /// No name relies on a wildcard import.
    pub exact_imports: bool,
    /// For a set-up method's stubs, which not every test uses.
    pub lenient: bool,
    /// Exceptions to add to the `throws` of the methods that hold these offsets of the original text.
    pub throws: Vec<(usize, Type)>,
}

pub struct Rendered {
    pub text: String,
    /// How many statements were written or mended.
    pub statements: usize,
}

impl Plan<'_> {
    /// The program must be normalised.
    pub fn render(
        &self,
        program: &Program,
        model: &TestModel,
        readings: &Readings,
        dialect: Dialect,
        options: &RenderOptions,
    ) -> Rendered {
        let source = self.source();
        let mut writer = Writer::new(self, program, readings, dialect, options);
        let mut splices = Splices::default();
        let mut inserted: BTreeMap<SiteId, Vec<String>> = BTreeMap::new();
        let mut statements = 0;
        let mut order: Vec<_> = program.stubs().collect();
        order.sort_by_key(|(_, stub)| stub.site);
        let mut holes = program.holes.iter().peekable();
        let mut mended = Vec::new();
        // Each turn fills the holes before its stub, and a last turn without a stub those that are left.
        for stub in order.into_iter().map(|(_, stub)| Some(stub)).chain([None]) {
            while let Some((id, filling)) = holes.next_if(|(_, it)| stub.is_none_or(|stub| it.site < stub.site)) {
                let node = self.holes[id.0 as usize].node;
                splices.replace(node.byte_range(), layout::unbroken(&writer.expression(&filling.expr)));
                inserted.entry(filling.site).or_default().append(&mut writer.prelude);
                statements += 1;
            }
            let Some(stub) = stub else { break };
            let in_place = stub.mends.filter(|id| model.existing(*id).site == stub.site && !mended.contains(id));
            let lines = inserted.entry(stub.site).or_default();
            if let Some(id) = in_place {
                writer.mend(stub, model.existing(id), &self.stubs[id.0 as usize].1, &mut splices);
                lines.append(&mut writer.prelude);
                mended.push(id);
                statements += 1;
            } else {
                let statement = writer.stub(stub, None);
                lines.append(&mut writer.prelude);
                lines.push(statement);
            }
        }
        for id in program.dropped.iter().filter(|id| !mended.contains(id)) {
            let statement = self.stubs[id.0 as usize].1.statement;
            if statement.parent().is_some_and(|parent| parent.kind() == "block") {
                splices.remove(source, statement.byte_range());
            } else {
                splices.replace(statement.byte_range(), "{}");
            }
        }
        for (site, lines) in inserted.iter().filter(|(_, lines)| !lines.is_empty()) {
            statements += lines.len();
            let tight = model.repairing && model.existing.iter().any(|existing| existing.site == *site);
            layout::insert(self, &self.sites[site.0 as usize], lines, tight, &writer.style, &mut splices);
        }
        self.declare_throws(options, &mut writer, &mut splices);
        writer.names.write_imports(&mut splices);
        Rendered { text: orphans::removed(self.file, splices.apply(source)), statements }
    }

    fn declare_throws(&self, options: &RenderOptions, writer: &mut Writer, splices: &mut Splices) {
        for (host, _) in &self.hosts {
            let thrown = options.throws.iter().filter(|(offset, _)| host.node.holds(*offset));
            let names: Vec<String> = thrown.map(|(_, exception)| writer.names.ty(exception)).collect();
            let clause = host.node.parts().into_iter().find(|part| part.kind() == "throws");
            match (clause, host.node.field("parameters")) {
                _ if names.is_empty() => {}
                (Some(clause), _) => splices.insert(clause.end_byte(), format!(", {}", names.join(", "))),
                (None, Some(parameters)) => {
                    splices.insert(parameters.end_byte(), format!(" throws {}", names.join(", ")))
                }
                (None, None) => {}
            }
        }
    }
}
