//! All that is known of a test before it runs: where stubs can stand, what they can name, and what is there already.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Expr, HoleId, Matcher, Method, Program, Reaction, SiteId, StatementId, Succession, Type, Typed};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct TestModel {
    /// In the order of their ids, which within a method is that of the source.
    pub sites: Vec<Site>,
    /// Where the user would like the stubs.
    pub preferred: Option<SiteId>,
    pub fields: Vec<Variable>,
    /// Expressions of the test that are free of the act: its literals, constants and expected values.
    pub expressions: Vec<Typed>,
    /// The string constants of the classes that the file names, and the strings and whole numbers that the class under
    /// test uses.
    pub constants: Vec<Typed>,
    /// The calls that the test verifies.
    pub verified: Vec<(Arc<Method>, Vec<Matcher>)>,
    /// Those of them that must be made, since their mode is not `never()`. A repair has none: it keeps to the user's
    /// stubs, whatever the oracles want.
    pub awaited: Vec<(Arc<Method>, Vec<Matcher>)>,
    /// The exceptions that the test expects or catches.
    pub exceptions: Vec<Type>,
    /// The test class's methods that build a value.
    pub helpers: Vec<Arc<Method>>,
    /// The class and the name of each method of the file that is no test and has an annotation for the code to find.
    pub annotated: Vec<(Type, String)>,
    /// The stub code of the file's other methods, the most alike first.
    pub neighbours: Vec<Program>,
    /// For a string that names a resource, the names of the resources beside it, the most relevant first.
    pub resources: BTreeMap<String, Vec<String>>,
    /// The paths of the resources that hold what the test expects, the most relevant first, if a helper could read them.
    pub fixture_files: Vec<String>,
    /// The test resources nearest to the top: each by its name on the classpath, and its path from the working folder.
    pub files: Vec<(String, String)>,
    /// The file makes its own objects with builders.
    pub uses_builders: bool,
    /// The user's stubs and holes may be changed.
    pub repairing: bool,
    pub existing: Vec<ExistingStub>,
    /// In a generation every program fills them all.
    pub holes: Vec<Hole>,
    /// Of a class that a generation has mocked statically, only these may be stubbed.
    pub open_statics: Vec<Arc<Method>>,
    pub broken_verifications: Vec<BrokenVerification>,
    /// The lines of each callback that holds an oracle. A pass counts only if one oracle of each ran.
    pub callbacks: Vec<RangeInclusive<u32>>,
    /// The lines of `fail()`, `assertTrue(false)` and the like, which an exception is meant to pass by.
    pub sure_failures: Vec<u32>,
    /// How many oracles the test has, by its syntax.
    pub oracles: usize,
    /// The test's name, which often says whether something is meant to fail.
    pub title: String,
    /// The time, in milliseconds since 1970. A value near it will not stay right, and must not become a literal.
    pub clock: i64,
    /// Methods that earlier repairs of this request replaced: the old name, and the new one.
    pub renames: Vec<(String, String)>,
    /// What became of the constructors that the values of stubs call in vain, as far as earlier code shows it.
    pub constructors: Vec<Succession>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Site {
    /// Tells the methods apart.
    pub host: usize,
    /// The blocks around it, outermost first. A definition at one site is seen at a later one whose path extends its.
    pub path: Vec<usize>,
    pub locals: Vec<Variable>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub usage: Usage,
    /// The test makes its object and hands it to nothing, so only a stub could change it.
    #[serde(default)]
    pub is_unshared: bool,
    #[serde(default)]
    pub is_reassigned: bool,
}

impl Variable {
    /// Whether each act assigns it, for the oracles to read.
    pub fn holds_results(&self) -> bool {
        self.is_reassigned && self.usage == Usage::Expected && self.ty.unboxed().is_some()
    }
}

/// How the test uses a variable, from the likeliest value of a stub to the least likely.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Usage {
    /// It declares it and never reads it, except to set it up or to stub it.
    Idle,
    /// Only oracles read it.
    Expected,
    Used,
    /// A field that the test does not mention.
    Unmentioned,
}

/// A stub that the user wrote, as far as it can be modelled.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ExistingStub {
    pub id: StatementId,
    pub site: SiteId,
    /// It stands in a set-up method or a helper, so other tests may rely on it.
    pub shared: bool,
    /// It stands in a base class or a class of fixtures, so the tests of other files may rely on it too.
    #[serde(default)]
    pub in_other_file: bool,
    pub selected: bool,
    /// Javac accepts it, Mockito has not refused it, and its method has not made way for a new overload.
    pub compiles: bool,
    pub mock: Option<Typed>,
    pub name: String,
    /// Nothing, if javac finds no such method.
    pub method: Option<Arc<Method>>,
    pub arguments: Vec<(Matcher, Type)>,
    /// The positions of the arguments that name a constant which the code no longer has.
    #[serde(default)]
    pub lost_constants: Vec<usize>,
    pub reactions: Vec<(Reaction, Type)>,
    /// What became of its method, if that has changed and earlier code shows how.
    #[serde(default)]
    pub succession: Option<Succession>,
}

impl ExistingStub {
    /// Shared stubs that the user left out of a selection stay as they are, as long as they compile.
    pub fn may_change(&self) -> bool {
        !self.shared || self.selected || !self.compiles
    }

    /// Whether it is a sound shared stub that the program does without, though other tests may not.
    pub fn is_shared_and_left_out_of(&self, program: &Program) -> bool {
        self.shared && self.compiles && program.dropped.contains(&self.id) && program.mending(self.id).is_none()
    }
}

/// A `verify` that does not compile, or whose method has made way for a new overload.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BrokenVerification {
    /// It has no reactions, and its id counts verifications.
    pub call: ExistingStub,
    /// Its mode is not `never()`.
    pub expects_call: bool,
    /// It also holds if there is no such call, as with `never()` or `atMost(2)`.
    #[serde(default)]
    pub is_upper_bound: bool,
    /// The code may still call the old overload, so it stays beside the one that follows.
    #[serde(default)]
    pub stays: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Hole {
    pub id: HoleId,
    pub site: SiteId,
    pub ty: Type,
    /// What it is for, if it is a value of an arrangement that a generation has written.
    #[serde(default)]
    pub label: String,
    pub written: Typed,
    pub compiles: bool,
}

impl TestModel {
    pub fn site(&self, id: SiteId) -> &Site {
        &self.sites[id.0 as usize]
    }

    pub fn site_ids(&self) -> impl DoubleEndedIterator<Item = SiteId> + use<> {
        (0..self.sites.len() as u32).map(SiteId)
    }

    /// The variables in scope, locals first.
    pub fn variables(&self, site: SiteId) -> impl Iterator<Item = &Variable> {
        let locals = &self.site(site).locals;
        locals.iter().chain(self.fields.iter().filter(|field| locals.iter().all(|local| local.name != field.name)))
    }

    pub fn variable(&self, site: SiteId, name: &str) -> Option<&Variable> {
        self.site(site).locals.iter().chain(&self.fields).find(|variable| variable.name == name)
    }

    /// Whether a generation has written an arrangement whose values are still to be found.
    pub fn has_open_values(&self) -> bool {
        !self.repairing && !self.holes.is_empty()
    }

    /// Whether the test itself has this expression.
    pub fn spells(&self, expr: &Expr) -> bool {
        self.expressions.iter().any(|own| own.expr == *expr)
    }

    /// Whether all that an expression names is in scope.
    pub fn can_name(&self, site: SiteId, expr: &Expr) -> bool {
        !expr.contains(|inner| matches!(inner, Expr::Named(name) if self.variable(site, name).is_none()))
    }

    /// Whether the program could be written here: within the limit, with all that it names in scope.
    pub fn admits(&self, program: &Program) -> bool {
        let sites: Vec<SiteId> = (0..program.elements.len()).map(|index| program.site_of(index)).collect();
        let sees = |user: SiteId, var| {
            let definer =
                program.elements.iter().position(|it| matches!(it, crate::Element::Define(d) if d.var == var));
            definer.map(|index| self.site(sites[index])).is_some_and(|defined| {
                defined.host == self.site(user).host && self.site(user).path.starts_with(&defined.path)
            })
        };
        let stays_real = |method: &Arc<Method>| {
            self.open_statics.iter().any(|it| it.owner == method.owner) && !self.open_statics.contains(method)
        };
        program.elements.len() <= Program::LIMIT + program.dropped.len()
            && program.stubs().all(|(_, stub)| stub.kind != crate::MockKind::Static || !stays_real(&stub.method))
            && program.holes.values().all(|it| it.expr.can_be_evaluated() && self.can_name(it.site, &it.expr))
            && program.elements.iter().zip(&sites).all(|(element, site)| {
                element.exprs().iter().all(|expr| expr.can_be_evaluated() && self.can_name(*site, expr))
                    && element.uses().into_iter().all(|var| sees(*site, var))
            })
    }

    pub fn constructor(&self, class: &Type, arguments: usize) -> Option<&Succession> {
        self.constructors.iter().find(|it| it.was.class == class.simple_name() && it.was.parameters.len() == arguments)
    }

    pub fn existing(&self, id: StatementId) -> &ExistingStub {
        &self.existing[id.0 as usize]
    }
}
