package dev.stubcoder.harness.compile;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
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
import dev.stubcoder.harness.types.JavaType;
import dev.stubcoder.harness.types.Members;
import dev.stubcoder.harness.wire.Json;
import dev.stubcoder.harness.wire.Literals;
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
    private static final JsonElement UNKNOWN = Json.of("unknown");
    private static final JsonElement TEST = Json.of("test");
    /** Deeper expressions would pass the nesting limit of the server's JSON parser. */
    private static final int MAX_DEPTH = 20;

    private static final Map<Tree.Kind, String> OPERATORS =
            Map.of(Tree.Kind.PLUS, "+", Tree.Kind.MINUS, "-", Tree.Kind.MULTIPLY, "*", Tree.Kind.DIVIDE, "/");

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

    JsonObject typed(TreePath path) {
        Element element = trees.getElement(path);
        boolean declares = path.getLeaf() instanceof VariableTree;
        Object constant = element instanceof VariableElement ? ((VariableElement) element).getConstantValue() : null;
        return Json.object(
                "ty", mirrors.type(declares && element != null ? element.asType() : trees.getTypeMirror(path)),
                "expr", declares ? named(((VariableTree) path.getLeaf()).getName()) : read(path),
                "constant", constant == null ? null : Literals.encode(constant));
    }

    private JsonElement read(TreePath parent, Tree child) {
        return read(new TreePath(parent, child));
    }

    private JsonElement read(TreePath path) {
        try {
            return ++depth > MAX_DEPTH ? UNKNOWN : byKind(path);
        } finally {
            depth--;
        }
    }

    private JsonElement byKind(TreePath path) {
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
                JsonElement inner = read(path, ((TypeCastTree) tree).getExpression());
                return Json.object("cast", Json.object("ty", type(path), "inner", inner));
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

    private JsonElement binary(TreePath path, BinaryTree tree) {
        return Json.object(
                "binary",
                Json.object(
                        "operator", OPERATORS.get(tree.getKind()),
                        "ty", type(path),
                        "left", read(path, tree.getLeftOperand()),
                        "right", read(path, tree.getRightOperand())));
    }

    private static JsonElement negated(Tree operand) {
        Object value = operand instanceof LiteralTree ? ((LiteralTree) operand).getValue() : null;
        return value instanceof Double
                ? literal(-(Double) value)
                : value instanceof Float ? literal(-(Float) value) : UNKNOWN;
    }

    private JsonElement variable(TreePath path) {
        Tree tree = path.getLeaf();
        if (tree instanceof MemberSelectTree
                && ((MemberSelectTree) tree).getIdentifier().contentEquals("class")) {
            JavaType named = type(new TreePath(path, ((MemberSelectTree) tree).getExpression()));
            return isBroken(path)
                    ? UNKNOWN
                    : Json.object(
                            "literal",
                            Json.object("class", JavaType.parse(named.toString().split("<")[0])));
        }
        Element element = trees.getElement(path);
        if (!(element instanceof VariableElement)
                || element.getSimpleName().toString().matches("this|super")) {
            return UNKNOWN;
        }
        JsonElement receiver = element.getKind().isField() ? receiver(path, element) : TEST;
        return receiver == TEST
                ? named(element.getSimpleName())
                : Json.object(
                        "field",
                        Json.object(
                                "receiver",
                                receiver,
                                "name",
                                element.getSimpleName().toString()));
    }

    /** The receiver of the member that an identifier or a selection names. The member may be null. */
    private JsonElement receiver(TreePath path, Element member) {
        ExpressionTree from =
                path.getLeaf() instanceof MemberSelectTree ? ((MemberSelectTree) path.getLeaf()).getExpression() : null;
        if (from == null
                || from instanceof IdentifierTree
                        && ((IdentifierTree) from).getName().contentEquals("this")) {
            boolean imported =
                    member != null && member.getModifiers().contains(Modifier.STATIC) && !ownMembers.contains(member);
            return imported ? Json.object("static", mirrors.name(member.getEnclosingElement())) : TEST;
        }
        Element named = trees.getElement(new TreePath(path, from));
        return named instanceof TypeElement && !isBroken(new TreePath(path, from))
                ? Json.object("static", mirrors.name(named))
                : Json.object("value", read(path, from));
    }

    private JsonElement call(TreePath path, MethodInvocationTree tree) {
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
        JsonObject call =
                invocation(path, (ExecutableElement) element, trees.getTypeMirror(select), tree.getArguments());
        call.add("receiver", receiver(select, element));
        return Json.object("call", call);
    }

    private JsonElement creation(TreePath path, NewClassTree tree) {
        Element element = trees.getElement(path);
        if (tree.getClassBody() != null || tree.getEnclosingExpression() != null) {
            return UNKNOWN;
        } else if (!(element instanceof ExecutableElement)
                || isBroken(path)
                || !accepts(path, element, tree.getArguments())) {
            JavaType owner = type(new TreePath(path, tree.getIdentifier()));
            return unresolved(path, owner, Json.object("static", owner), Members.CONSTRUCTOR, tree.getArguments());
        }
        TypeMirror signature =
                types.asMemberOf((javax.lang.model.type.DeclaredType) trees.getTypeMirror(path), element);
        JsonObject creation = invocation(path, (ExecutableElement) element, signature, tree.getArguments());
        creation.add("ty", Json.of(type(path)));
        return Json.object("new", creation);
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

    private JsonObject invocation(
            TreePath path, ExecutableElement method, TypeMirror use, List<? extends ExpressionTree> arguments) {
        TypeMirror last = arguments.isEmpty()
                ? null
                : trees.getTypeMirror(new TreePath(path, arguments.get(arguments.size() - 1)));
        return Json.object(
                "method", mirrors.method(method, use),
                "arguments", all(path, arguments),
                "spread", mirrors.spreads(method, arguments.size(), last));
    }

    private JsonElement unresolved(
            TreePath path,
            JavaType owner,
            JsonElement receiver,
            CharSequence name,
            List<? extends ExpressionTree> arguments) {
        List<JsonObject> typed = new ArrayList<>();
        arguments.forEach(argument -> typed.add(typed(new TreePath(path, argument))));
        return Json.object(
                "unresolved",
                Json.object("owner", owner, "receiver", receiver, "name", name.toString(), "arguments", typed));
    }

    private JsonElement array(TreePath path, NewArrayTree tree) {
        TypeMirror type = trees.getTypeMirror(path);
        boolean empty = tree.getDimensions().size() == 1
                && tree.getDimensions().get(0).toString().equals("0");
        if (!(type instanceof ArrayType) || tree.getInitializers() == null && !empty) {
            return UNKNOWN;
        }
        return Json.object(
                "container",
                Json.object(
                        "kind",
                        "array",
                        "element",
                        mirrors.type(((ArrayType) type).getComponentType()),
                        "items",
                        empty ? List.of() : all(path, tree.getInitializers()),
                        "mutable",
                        true));
    }

    private List<JsonElement> all(TreePath path, List<? extends ExpressionTree> children) {
        List<JsonElement> read = new ArrayList<>();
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

    private static JsonElement literal(Object value) {
        return Json.object("literal", Literals.encode(value));
    }

    private static JsonElement named(CharSequence name) {
        return Json.object("named", name.toString());
    }
}
