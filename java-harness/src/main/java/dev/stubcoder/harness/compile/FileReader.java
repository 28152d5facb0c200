package dev.stubcoder.harness.compile;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import dev.stubcoder.harness.protocol.Expr;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Member;
import dev.stubcoder.harness.protocol.Reply;
import dev.stubcoder.harness.protocol.Request;
import dev.stubcoder.harness.protocol.Typed;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;

/** Answers questions about an attributed test file: what stands at a span, and what a class in it can name. */
final class FileReader {
    private final JavacTask task;
    private final Trees trees;
    private final Mirrors mirrors;
    private final Map<List<Long>, TreePath> expressions = new HashMap<>();
    private final Map<String, List<TreePath>> variables = new HashMap<>();
    private final Map<String, TypeElement> classes = new HashMap<>();
    private final SourcePositions positions;
    private final CompilationUnitTree unit;

    FileReader(JavacTask task, CompilationUnitTree unit) {
        this.task = task;
        this.unit = unit;
        trees = Trees.instance(task);
        mirrors = new Mirrors(task);
        positions = trees.getSourcePositions();
        new TreePathScanner<Void, Void>() {
            @Override
            public Void scan(Tree tree, Void nothing) {
                if (tree != null) {
                    index(new TreePath(getCurrentPath(), tree));
                }
                return super.scan(tree, nothing);
            }
        }.scan(new TreePath(unit), null);
    }

    Reply.Reading read(Request.Read request, List<Reply.CompileError> errors) {
        TypeElement test = classes.get(request.className);
        List<TypeElement> around = new ArrayList<>();
        for (Element type = test; type instanceof TypeElement; type = type.getEnclosingElement()) {
            around.add((TypeElement) type);
        }
        Map<String, Typed> fields = new LinkedHashMap<>();
        List<Element> members = new ArrayList<>();
        List<Member> helpers = new ArrayList<>();
        for (TypeElement type : around) {
            for (Element member : task.getElements().getAllMembers(type)) {
                members.add(member);
                if (member.getKind() == ElementKind.FIELD) {
                    fields.putIfAbsent(member.getSimpleName().toString(), field(type, (VariableElement) member));
                } else if (isHelper(member)) {
                    helpers.add(mirrors.method((ExecutableElement) member, null));
                }
            }
        }
        ExpressionReader reader = new ExpressionReader(trees, mirrors, members, task.getTypes());
        List<Typed> readings = new ArrayList<>();
        for (Request.Span span : request.spans) {
            TreePath path = find(span.start, span.end, span.text);
            readings.add(path == null ? null : reader.typed(path));
        }
        List<Typed> constants = new NamedConstants(task.getElements(), mirrors).of(unit, request.constants);
        return new Reply.Reading(errors, readings, new ArrayList<>(fields.values()), constants, helpers);
    }

    private Typed field(TypeElement holder, VariableElement field) {
        JavaType type = mirrors.type(task.getTypes().asMemberOf((DeclaredType) holder.asType(), field));
        return new Typed(type, new Expr.Named(field.getSimpleName().toString()), null);
    }

    private static boolean isHelper(Element member) {
        return member.getKind() == ElementKind.METHOD
                && ((ExecutableElement) member).getReturnType().getKind() != TypeKind.VOID
                && !((TypeElement) member.getEnclosingElement())
                        .getQualifiedName()
                        .toString()
                        .matches("(java|junit|org\\.(junit|mockito|testng|assertj))\\..*");
    }

    private TreePath find(long start, long end, String name) {
        TreePath found = expressions.get(List.of(start, end));
        for (TreePath declaration : found == null ? variables.getOrDefault(name, List.of()) : List.<TreePath>of()) {
            Tree tree = declaration.getLeaf();
            if (positions.getStartPosition(unit, tree) <= start && end <= positions.getEndPosition(unit, tree)) {
                found = declaration;
            }
        }
        return found;
    }

    private void index(TreePath path) {
        Tree tree = path.getLeaf();
        if (tree instanceof ExpressionTree) {
            expressions.putIfAbsent(
                    List.of(positions.getStartPosition(unit, tree), positions.getEndPosition(unit, tree)), path);
        } else if (tree instanceof VariableTree) {
            variables
                    .computeIfAbsent(((VariableTree) tree).getName().toString(), name -> new ArrayList<>())
                    .add(path);
        } else if (tree instanceof ClassTree && trees.getElement(path) instanceof TypeElement) {
            classes.put(mirrors.name(trees.getElement(path)).toString(), (TypeElement) trees.getElement(path));
        }
    }
}
