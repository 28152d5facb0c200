package dev.stubcoder.harness.compile;

import com.sun.source.util.JavacTask;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Member;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.IntersectionType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Turns javac's types and methods into those of the protocol. */
final class Mirrors {
    private static final int MAX_DEPTH = 6;

    private final Elements elements;
    private final Types types;

    Mirrors(JavacTask task) {
        elements = task.getElements();
        types = task.getTypes();
    }

    /** What javac could not resolve is {@code Object}. */
    JavaType type(TypeMirror type) {
        return type(type, MAX_DEPTH).bound();
    }

    JavaType name(Element type) {
        return JavaType.named(elements.getBinaryName((TypeElement) type).toString());
    }

    Member method(ExecutableElement method, TypeMirror use) {
        ExecutableType signature = (ExecutableType) (use instanceof ExecutableType ? use : method.asType());
        List<JavaType> erased = new ArrayList<>();
        List<String> names = new ArrayList<>();
        for (VariableElement parameter : method.getParameters()) {
            erased.add(type(types.erasure(parameter.asType())));
            if (!parameter.getSimpleName().toString().matches("arg\\d+")) {
                names.add(parameter.getSimpleName().toString());
            }
        }
        List<JavaType> parameters = new ArrayList<>();
        signature.getParameterTypes().forEach(parameter -> parameters.add(type(parameter)));
        List<JavaType> checked = new ArrayList<>();
        for (TypeMirror thrown : signature.getThrownTypes()) {
            if (!isA(thrown, "java.lang.RuntimeException") && !isA(thrown, "java.lang.Error")) {
                checked.add(type(thrown));
            }
        }
        JavaType owner = name(method.getEnclosingElement());
        boolean constructs = method.getKind() == ElementKind.CONSTRUCTOR;
        Member member = new Member();
        member.owner = owner;
        member.name = method.getSimpleName().toString();
        member.erased = erased;
        member.parameters = parameters;
        member.parameterNames = names;
        member.returns = constructs ? owner : type(signature.getReturnType(), MAX_DEPTH);
        member.checkedExceptions = checked;
        member.varargs = method.isVarArgs();
        member.overloaded = isOverloaded(method);
        return member;
    }

    /** Whether a call passes its variable arguments one by one. */
    boolean spreads(ExecutableElement method, int count, TypeMirror last) {
        List<? extends VariableElement> parameters = method.getParameters();
        return method.isVarArgs()
                && (count != parameters.size()
                        || last == null
                        || !types.isAssignable(
                                last, types.erasure(parameters.get(count - 1).asType())));
    }

    private boolean isA(TypeMirror type, String parent) {
        return types.isSubtype(type, elements.getTypeElement(parent).asType());
    }

    private static boolean isOverloaded(ExecutableElement method) {
        for (Element other : method.getEnclosingElement().getEnclosedElements()) {
            if (other != method
                    && other instanceof ExecutableElement
                    && other.getSimpleName().equals(method.getSimpleName())
                    && ((ExecutableElement) other).getParameters().size()
                            == method.getParameters().size()) {
                return true;
            }
        }
        return false;
    }

    private JavaType type(TypeMirror type, int depth) {
        if (type == null) {
            return JavaType.OBJECT;
        } else if (type.getKind().isPrimitive() || type.getKind() == TypeKind.VOID) {
            return JavaType.named(type.getKind().name().toLowerCase(java.util.Locale.ROOT));
        }
        switch (depth == 0 ? TypeKind.NONE : type.getKind()) {
            case ARRAY:
                return JavaType.arrayOf(type(((ArrayType) type).getComponentType(), depth));
            case DECLARED:
                List<JavaType> arguments = new ArrayList<>();
                ((DeclaredType) type).getTypeArguments().forEach(argument -> arguments.add(type(argument, depth - 1)));
                return new JavaType(name(((DeclaredType) type).asElement()).toString(), arguments);
            case WILDCARD:
                WildcardType wildcard = (WildcardType) type;
                TypeMirror bound =
                        wildcard.getSuperBound() == null ? wildcard.getExtendsBound() : wildcard.getSuperBound();
                return JavaType.wildcard(type(bound, depth - 1));
            case TYPEVAR:
                return JavaType.wildcard(type(types.erasure(((TypeVariable) type).getUpperBound()), depth - 1));
            case INTERSECTION:
                return type(((IntersectionType) type).getBounds().get(0), depth - 1);
            default:
                return JavaType.OBJECT;
        }
    }
}
