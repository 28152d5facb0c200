//! Java source for collections, maps and wrappers, in the idiom of the file and of its language level.

use stub::{Container, Expr, Type};

use super::expression::Writer;

impl Writer<'_, '_> {
    pub fn container(&mut self, kind: Container, element: &Type, items: &[Expr], mutable: bool) -> String {
        let list = Self::list(items.iter().map(|item| self.expression(item)).collect());
        let modern = self.dialect.release >= 9
            && !self.style.classic_lists
            && !self.options.explicit
            && !items.contains(&Expr::NULL);
        let names = &mut self.names;
        let mut call = |owner: &str, name: &str| format!("{}({list})", names.member(owner, name));
        let fixed = match (kind, items.len()) {
            (Container::Array, _) => return format!("new {}[] {{{list}}}", self.names.ty(&element.erased())),
            (Container::Optional, 0) => return call("java.util.Optional", "empty"),
            (Container::Optional, _) => return call("java.util.Optional", "of"),
            (Container::Future, 0) => {
                return format!("new {}<>()", self.names.class("java.util.concurrent.CompletableFuture"));
            }
            (Container::Future, _) => return call("java.util.concurrent.CompletableFuture", "completedFuture"),
            (Container::Stream, count) => {
                return call("java.util.stream.Stream", if count == 0 { "empty" } else { "of" });
            }
            (Container::Mono | Container::Flux, count) => {
                return call(&format!("reactor.core.publisher.{kind:?}"), if count == 0 { "empty" } else { "just" });
            }
            (Container::Iterator, 0) => return call("java.util.Collections", "emptyIterator"),
            (Container::List, 1..) if self.style.guava_lists && !items.contains(&Expr::NULL) => {
                return call("com.google.common.collect.Lists", "newArrayList");
            }
            (Container::Set, count @ (0 | 1)) if !mutable => {
                return if modern {
                    call("java.util.Set", "of")
                } else {
                    call("java.util.Collections", ["emptySet", "singleton"][count])
                };
            }
            (Container::List | Container::Set, 0) if mutable => String::new(),
            _ if modern => call("java.util.List", "of"),
            (_, count @ (0 | 1)) => call("java.util.Collections", ["emptyList", "singletonList"][count]),
            _ => call("java.util.Arrays", "asList"),
        };
        match kind {
            Container::Iterator => fixed + ".iterator()",
            Container::Enumeration => format!("{}({fixed})", self.names.member("java.util.Collections", "enumeration")),
            // The order of a plain set differs between runs, and a proof must hold in all of them.
            Container::Set => format!(
                "new {}<>({fixed})",
                self.names.class(if items.len() > 1 { "java.util.LinkedHashSet" } else { "java.util.HashSet" })
            ),
            _ if mutable => format!("new {}<>({fixed})", self.names.class("java.util.ArrayList")),
            _ => fixed,
        }
    }

    pub fn map(
        &mut self,
        key: &Type,
        value: &Type,
        entries: &[(Expr, Expr)],
        mutable: bool,
        wish: Option<&str>,
    ) -> String {
        let pairs: Vec<_> =
            entries.iter().map(|(k, v)| Self::list(vec![self.expression(k), self.expression(v)])).collect();
        if !mutable && pairs.len() <= 1 {
            let modern = self.dialect.release >= 9
                && !self.options.explicit
                && entries.iter().all(|(k, v)| ![k, v].contains(&&Expr::NULL));
            let (owner, name) = if modern {
                ("java.util.Map", "of")
            } else {
                ("java.util.Collections", ["emptyMap", "singletonMap"][pairs.len()])
            };
            return format!("{}({})", self.names.member(owner, name), pairs.concat());
        }
        let creation = format!("new {}<>()", self.names.class("java.util.HashMap"));
        if pairs.is_empty() {
            return creation;
        }
        let name =
            self.declare(&Type::Class("java.util.Map".into(), vec![key.clone(), value.clone()]), wish, &creation);
        self.prelude.extend(pairs.iter().map(|pair| format!("{name}.put({pair});")));
        name
    }
}
