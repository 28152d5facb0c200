//! Writes a stub program into the file as its author would have: in the file's style, touching nothing else.

pub(crate) mod arrangement;
pub(crate) mod case;
mod containers;
mod expression;
mod layout;
mod lenient;
mod literal;
mod mend;
pub(crate) mod names;
pub(crate) mod naming;
mod oracles;
mod order;
pub(crate) mod probe;
pub(crate) mod sharing;
pub(crate) mod skeleton;
mod statement;
mod style;
mod wrapping;

use std::collections::BTreeMap;
use std::ops::Range;

use stub::{BrokenVerification, Program, SiteId, StubCall, TestModel, Type};

use crate::splices::{Splices, indentation};
use crate::syntax::Syntax;
use crate::{Plan, Readings, orphans};
use expression::Writer;

/// The more general first.
const GENERAL_EXCEPTIONS: [&str; 2] = ["java.lang.Throwable", "java.lang.Exception"];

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
    /// The stubs of the methods of these names have the `do..when` form, in which javac does not check the value.
    pub unchecked: Vec<String>,
    /// Every call gets a local, so that none is made while a stubbing is unfinished.
    pub hoisted: bool,
    /// No name relies on a wildcard import.
    pub exact_imports: bool,
    /// For a set-up method's stubs, which not every test uses.
    pub lenient: bool,
    /// Shared stubs that strict stubs refuse in this test become lenient, and stay for the tests that use them.
    pub keeps_shared: bool,
    /// Exceptions to add to the `throws` of the methods that hold these offsets of the original text.
    pub throws: Vec<(usize, Type)>,
}

pub struct Rendered {
    pub text: String,
    /// How many statements were written or mended.
    pub statements: usize,
}

impl<'p> Plan<'p> {
    /// The program must be normalised.
    pub fn render(
        &self,
        program: &Program,
        model: &TestModel,
        readings: &Readings,
        dialect: Dialect,
        options: &RenderOptions,
    ) -> Rendered {
        let (mut splices, mut statements) = (Splices::default(), 0);
        for unit in self.file.units() {
            let writer = Writer::new(self, &unit, program, readings, dialect, options);
            statements += self.render_unit(&unit, program, model, writer, &mut splices);
        }
        Rendered { text: orphans::removed(self.file, splices.apply(self.source())), statements }
    }

    /// Aims each broken `verify` at the call that `mends` it. Its mode, such as `times(2)`, stays as it is.
    pub fn render_verifications(
        &self,
        calls: &[StubCall],
        model: &TestModel,
        readings: &Readings,
        dialect: Dialect,
    ) -> String {
        let (program, options, mut splices) = (Program::default(), RenderOptions::default(), Splices::default());
        for unit in self.file.units() {
            let mut writer = Writer::new(self, &unit, &program, readings, dialect, &options);
            for BrokenVerification { call: broken, stays, .. } in &model.broken_verifications {
                let syntax = &self.verifications[broken.id.0 as usize];
                let call = calls.iter().find(|call| call.mends == Some(broken.id));
                if let Some(call) = call.filter(|_| unit.contains(&syntax.statement.start_byte())) {
                    writer.mend(call, broken, syntax, &mut splices);
                    if *stays {
                        self.repeat(syntax.statement, &mut splices);
                    }
                }
            }
            writer.names.write_imports(&mut splices);
        }
        orphans::removed(self.file, splices.apply(self.source()))
    }

    /// Puts a copy of a statement, as it is, before it.
    fn repeat(&self, statement: tree_sitter::Node, splices: &mut Splices) {
        let (source, start) = (self.source(), statement.start_byte());
        let copy = statement.text(source);
        if statement.parent().is_some_and(|parent| parent.kind() == "block") {
            splices.insert(start, [copy, layout::newline(source, start), indentation(source, start)].concat());
        } else {
            splices.insert(start, format!("{{ {copy} "));
            splices.insert(statement.end_byte(), " }");
        }
    }

    /// Writes what belongs in one compilation unit, and returns the number of statements.
    fn render_unit(
        &self,
        unit: &Range<usize>,
        program: &Program,
        model: &TestModel,
        mut writer: Writer<'_, 'p>,
        splices: &mut Splices,
    ) -> usize {
        let (source, options) = (self.source(), writer.options);
        let is_here = |site: SiteId| unit.contains(&self.sites[site.0 as usize].offset);
        let mut inserted: BTreeMap<SiteId, Vec<String>> = BTreeMap::new();
        let mut statements = 0;
        let order = order::as_read(program).into_iter().filter(|stub| is_here(stub.site));
        let mut holes = program.holes.iter().filter(|(_, it)| is_here(it.site)).peekable();
        let mut mended = Vec::new();
        // Each turn fills the holes before its stub, and a last turn without a stub those that are left.
        for stub in order.map(Some).chain([None]) {
            while let Some((id, filling)) = holes.next_if(|(_, it)| stub.is_none_or(|stub| it.site < stub.site)) {
                let node = self.holes[id.0 as usize].node;
                let mut edits = Splices::default();
                edits.replace(node.byte_range(), writer.expression(&filling.expr));
                layout::replace_fitted(source, node.byte_range(), edits, &writer.style, splices);
                inserted.entry(filling.site).or_default().append(&mut writer.prelude);
                statements += 1;
            }
            let Some(stub) = stub else { break };
            let in_place = stub.mends.filter(|id| model.existing(*id).site == stub.site && !mended.contains(id));
            let lines = inserted.entry(stub.site).or_default();
            if let Some(id) = in_place {
                writer.mend(stub, model.existing(id), &self.stubs[id.0 as usize].1, splices);
                lines.append(&mut writer.prelude);
                mended.push(id);
                statements += 1;
            } else {
                let statement = writer.stub(stub, None);
                lines.append(&mut writer.prelude);
                lines.push(statement);
            }
        }
        for id in program.dropped.iter().filter(|id| !mended.contains(id) && is_here(model.existing(**id).site)) {
            let (existing, syntax) = (model.existing(*id), &self.stubs[id.0 as usize].1);
            let statement = syntax.statement;
            if options.keeps_shared
                && existing.is_shared_and_left_out_of(program)
                && !syntax.lenient
                && !syntax.is_static
            {
                writer.make_lenient(syntax, splices);
                statements += 1;
            } else if statement.parent().is_some_and(|parent| parent.kind() == "block") {
                splices.remove(source, statement.byte_range());
            } else {
                splices.replace(statement.byte_range(), "{}");
            }
        }
        for (site, lines) in inserted.iter().filter(|(_, lines)| !lines.is_empty()) {
            statements += lines.len();
            let tight = model.repairing && model.existing.iter().any(|existing| existing.site == *site);
            layout::insert(self, &self.sites[site.0 as usize], lines, tight, &writer.style, splices);
        }
        self.declare_throws(unit, &mut writer, splices);
        writer.names.write_imports(splices);
        statements
    }

    fn declare_throws(&self, unit: &Range<usize>, writer: &mut Writer, splices: &mut Splices) {
        for (host, _) in self.hosts.iter().filter(|(host, _)| unit.contains(&host.range().start)) {
            let thrown = writer.options.throws.iter().filter(|(offset, _)| host.node.holds(*offset));
            let thrown: Vec<_> = thrown.map(|(_, exception)| exception).collect();
            // It covers the others, which would only be noise beside it.
            let general = GENERAL_EXCEPTIONS.iter().find_map(|name| thrown.iter().find(|it| it.is(name)).copied());
            let names: Vec<String> =
                general.map_or(thrown, |it| vec![it]).iter().map(|it| writer.names.ty(it)).collect();
            let clause = host.node.parts().into_iter().find(|part| part.kind() == "throws");
            match (clause, host.node.field("parameters")) {
                _ if names.is_empty() => {}
                (Some(clause), _) if general.is_some() && !clause.text(self.source()).contains('/') => {
                    splices.replace(clause.byte_range(), format!("throws {}", names[0]))
                }
                (Some(clause), _) => splices.insert(clause.end_byte(), format!(", {}", names.join(", "))),
                (None, Some(parameters)) => {
                    splices.insert(parameters.end_byte(), format!(" throws {}", names.join(", ")))
                }
                (None, None) => {}
            }
        }
    }
}
