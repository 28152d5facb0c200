package dev.stubcoder.harness.compile;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import dev.stubcoder.harness.protocol.ContainerKind;
import dev.stubcoder.harness.protocol.Expr;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Literal;
import dev.stubcoder.harness.protocol.Literals;
import dev.stubcoder.harness.protocol.Operator;
import dev.stubcoder.harness.protocol.Receiver;
import dev.stubcoder.harness.protocol.Typed;
import dev.stubcoder.harness.types.Members;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;

/** Turns javac's attributed expressions into those of a stub program. What has no counterpart is "unknown". */
final class ExpressionReader {
    private static final Expr UNKNOWN = new Expr.Unknown();
    private static final Receiver TEST = new Receiver.Test();
    /** Deeper expressions would pass the nesting limit of the server's JSON parser. */
    private static final int MAX_DEPTH = 20;

    private static final Map<Tree.Kind, Operator> OPERATORS = Map.of(
            Tree.Kind.PLUS,
            Operator.PLUS,
            Tree.Kind.MINUS,
            Operator.MINUS,
            Tree.Kind.MULTIPLY,
            Operator.TIMES,
            Tree.Kind.DIVIDE,
            Operator.DIVIDED);

    private final Trees trees;
    private final Mirrors mirrors;
    private final Set<Element> ownMembers;
    private final Types types;
    private int depth;

    ExpressionReader(Trees trees, Mirrors mirrors, List<Element> ownMembers, Types types) {
        this.trees = trees;
        this.mirrors = mirrors;
        this.ownMembers = new HashSet<>(ownMembers);
        this.types = types;
    }

    Typed typed(TreePath path) {
        Element element = trees.getElement(path);
        boolean declares = path.getLeaf() instanceof VariableTree;
        Object constant = element instanceof VariableElement ? ((VariableElement) element).getConstantValue() : null;
        return new Typed(
                mirrors.type(declares && element != null ? element.asType() : trees.getTypeMirror(path)),
                declares ? named(((VariableTree) path.getLeaf()).getName()) : read(path),
                constant == null ? null : Literals.of(constant));
    }

    private Expr read(TreePath parent, Tree child) {
        return read(new TreePath(parent, child));
    }

    private Expr read(TreePath path) {
        try {
            return ++depth > MAX_DEPTH ? UNKNOWN : byKind(path);
        } finally {
            depth--;
        }
    }

    private Expr byKind(TreePath path) {
        Tree tree = path.getLeaf();
        if (tree instanceof LiteralTree) {
            return literal(((LiteralTree) tree).getValue());
        } else if (OPERATORS.containsKey(tree.getKind())) {
            return binary(path, (BinaryTree) tree);
        }
        switch (tree.getKind()) {
            case PARENTHESIZED:
                return read(path, ((ParenthesizedTree) tree).getExpression());
            case UNARY_MINUS:
                return negated(((UnaryTree) tree).getExpression());
            case TYPE_CAST:
                Expr inner = read(path, ((TypeCastTree) tree).getExpression());
                return new Expr.Cast(type(path), inner);
            case IDENTIFIER:
            case MEMBER_SELECT:
                return variable(path);
            case METHOD_INVOCATION:
                return call(path, (MethodInvocationTree) tree);
            case NEW_CLASS:
                return creation(path, (NewClassTree) tree);
            case NEW_ARRAY:
                return array(path, (NewArrayTree) tree);
            default:
                return UNKNOWN;
        }
    }

    private Expr binary(TreePath path, BinaryTree tree) {
        return new Expr.Binary(
                OPERATORS.get(tree.getKind()),
                type(path),
                read(path, tree.getLeftOperand()),
                read(path, tree.getRightOperand()));
    }

    private static Expr negated(Tree operand) {
        Object value = operand instanceof LiteralTree ? ((LiteralTree) operand).getValue() : null;
        return value instanceof Double
                ? literal(-(Double) value)
                : value instanceof Float ? literal(-(Float) value) : UNKNOWN;
    }

    private Expr variable(TreePath path) {
        Tree tree = path.getLeaf();
        if (tree instanceof MemberSelectTree
                && ((MemberSelectTree) tree).getIdentifier().contentEquals("class")) {
            JavaType named = type(new TreePath(path, ((MemberSelectTree) tree).getExpression()));
            return isBroken(path)
                    ? UNKNOWN
                    : new Expr.Constant(new Literal.ClassLiteral(
                            JavaType.parse(named.toString().split("<")[0])));
        }
        Element element = trees.getElement(path);
        if (!(element instanceof VariableElement)
                || element.getSimpleName().toString().matches("this|super")) {
            return UNKNOWN;
        }
        Receiver receiver = element.getKind().isField() ? receiver(path, element) : TEST;
        return receiver == TEST
                ? named(element.getSimpleName())
                : new Expr.Field(receiver, element.getSimpleName().toString());
    }

    /** The receiver of the member that an identifier or a selection names. The member may be null. */
    private Receiver receiver(TreePath path, Element member) {
        ExpressionTree from =
                path.getLeaf() instanceof MemberSelectTree ? ((MemberSelectTree) path.getLeaf()).getExpression() : null;
        if (from == null
                || from instanceof IdentifierTree
                        && ((IdentifierTree) from).getName().contentEquals("this")) {
            boolean imported =
                    member != null && member.getModifiers().contains(Modifier.STATIC) && !ownMembers.contains(member);
            return imported ? new Receiver.Static(mirrors.name(member.getEnclosingElement())) : TEST;
        }
        Element named = trees.getElement(new TreePath(path, from));
        return named instanceof TypeElement && !isBroken(new TreePath(path, from))
                ? new Receiver.Static(mirrors.name(named))
                : new Receiver.Instance(read(path, from));
    }

    private Expr call(TreePath path, MethodInvocationTree tree) {
        TreePath select = new TreePath(path, tree.getMethodSelect());
        Element element = trees.getElement(select);
        if (!(element instanceof ExecutableElement)
                || isBroken(select)
                || !accepts(path, element, tree.getArguments())) {
            if (!(select.getLeaf() instanceof MemberSelectTree)) {
                return UNKNOWN;
            }
            MemberSelectTree selection = (MemberSelectTree) select.getLeaf();
            JavaType owner = type(new TreePath(select, selection.getExpression()));
            return unresolved(path, owner, receiver(select, null), selection.getIdentifier(), tree.getArguments());
        }
        ExecutableElement method = (ExecutableElement) element;
        return new Expr.Call(
                receiver(select, element),
                mirrors.method(method, trees.getTypeMirror(select)),
                all(path, tree.getArguments()),
                spreads(path, method, tree.getArguments()));
    }

    private Expr creation(TreePath path, NewClassTree tree) {
        Element element = trees.getElement(path);
        if (tree.getClassBody() != null || tree.getEnclosingExpression() != null) {
            return UNKNOWN;
        } else if (!(element instanceof ExecutableElement)
                || isBroken(path)
                || !accepts(path, element, tree.getArguments())) {
            JavaType owner = type(new TreePath(path, tree.getIdentifier()));
            return unresolved(path, owner, new Receiver.Static(owner), Members.CONSTRUCTOR, tree.getArguments());
        }
        TypeMirror signature =
                types.asMemberOf((javax.lang.model.type.DeclaredType) trees.getTypeMirror(path), element);
        ExecutableElement constructor = (ExecutableElement) element;
        return new Expr.New(
                type(path),
                mirrors.method(constructor, signature),
                all(path, tree.getArguments()),
                spreads(path, constructor, tree.getArguments()));
    }

    /** javac recovers from a wrong call by taking the only method of that name, so its choice is checked here. */
    private boolean accepts(TreePath path, Element element, List<? extends ExpressionTree> arguments) {
        ExecutableElement method = (ExecutableElement) element;
        if (method.isVarArgs() || method.getParameters().size() != arguments.size()) {
            return method.isVarArgs()
                    && arguments.size() >= method.getParameters().size() - 1;
        }
        for (int i = 0; i < arguments.size(); i++) {
            TypeMirror given = trees.getTypeMirror(new TreePath(path, arguments.get(i)));
            boolean known = given != null && (given.getKind().isPrimitive() || given.getKind() == TypeKind.DECLARED);
            if (known
                    && !types.isAssignable(
                            given, types.erasure(method.getParameters().get(i).asType()))) {
                return false;
            }
        }
        return true;
    }

    private boolean spreads(TreePath path, ExecutableElement method, List<? extends ExpressionTree> arguments) {
        TypeMirror last = arguments.isEmpty()
                ? null
                : trees.getTypeMirror(new TreePath(path, arguments.get(arguments.size() - 1)));
        return mirrors.spreads(method, arguments.size(), last);
    }

    private Expr unresolved(
            TreePath path,
            JavaType owner,
            Receiver receiver,
            CharSequence name,
            List<? extends ExpressionTree> arguments) {
        List<Typed> typed = new ArrayList<>();
        arguments.forEach(argument -> typed.add(typed(new TreePath(path, argument))));
        return new Expr.Unresolved(owner, receiver, name.toString(), typed);
    }

    private Expr array(TreePath path, NewArrayTree tree) {
        TypeMirror type = trees.getTypeMirror(path);
        boolean empty = tree.getDimensions().size() == 1
                && tree.getDimensions().get(0).toString().equals("0");
        if (!(type instanceof ArrayType) || tree.getInitializers() == null && !empty) {
            return UNKNOWN;
        }
        JavaType element = mirrors.type(((ArrayType) type).getComponentType());
        return new Expr.Container(
                ContainerKind.ARRAY, element, empty ? List.of() : all(path, tree.getInitializers()), true);
    }

    private List<Expr> all(TreePath path, List<? extends ExpressionTree> children) {
        List<Expr> read = new ArrayList<>();
        children.forEach(child -> read.add(read(path, child)));
        return read;
    }

    private boolean isBroken(TreePath path) {
        TypeMirror type = trees.getTypeMirror(path);
        return type == null || type.getKind() == TypeKind.ERROR;
    }

    private JavaType type(TreePath path) {
        return mirrors.type(trees.getTypeMirror(path));
    }

    private static Expr literal(Object value) {
        return new Expr.Constant(Literals.of(value));
    }

    private static Expr named(CharSequence name) {
        return new Expr.Named(name.toString());
    }
}
